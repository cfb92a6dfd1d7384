"""Many revisions are written in short transactions, and nobody sees them until all are there."""

from datetime import timedelta

import pytest
from django.db import connection
from django.db.models import F

from coefficients_admin.selectors import current_edition
from estimates import access, bulk, services
from estimates.access import Action
from estimates.models import Estimate, Project, Revision
from estimates.pages.sharing.services import create_share
from estimates.storage import usage_of
from reliability.engine.editions.bundled import bundled_editions
from reliability.models import Submission
from reliability.server.once import FormKey, SentBefore


@pytest.fixture(autouse=True)
def _small_parts(monkeypatch):
    monkeypatch.setattr(bulk, "PART_REVISIONS", 2)


def revisions_of(estimate, author, sizes, edition=None):
    base = estimate.revision.number if estimate.current_id else 0
    for number, lines in enumerate(sizes, base):
        yield services.next_revision(
            estimate=estimate,
            base=number,
            author=author,
            document={"lines": lines},
            edition=edition or current_edition(),
        )


def contents(project):
    listed = project.estimates.order_by("position")
    return [
        (one.name, one.position, one.revision.number, [r.document["lines"] for r in one.revisions.order_by("number")])
        for one in listed
    ]


def counts():
    return [model.objects.count() for model in (Project, Estimate, Revision)]


def test_an_update_continues_old_estimates_and_adds_new_ones_unseen_until_the_end(project, estimate, owner):
    before, seen = contents(project), []

    def revisions():
        yield from revisions_of(estimate, owner, [1, 2, 3])
        yield from revisions_of(Estimate(name="New"), owner, [4, 5, 6])
        yield from revisions_of(Estimate(), owner, [7])
        seen.extend([Revision.objects.count(), contents(project), access.estimates(owner, Action.VIEW).count()])

    services.store(project=project, author=owner, revisions=revisions())

    assert seen == [1 + 6, before, 1]
    assert contents(project) == [
        ("Baseline", 1, 4, [77231, 1, 2, 3]),
        ("New", 2, 3, [4, 5, 6]),
        ("Alternative 3", 3, 1, [7]),
    ]
    assert counts() == [1, 3, 8]


@pytest.mark.django_db(transaction=True)
def test_a_copy_is_written_in_parts_and_appears_whole(project, estimate, owner, monkeypatch):
    services.store(project=project, author=owner, revisions=revisions_of(estimate, owner, range(1, 7)))
    copy_of, between = services._copy_of, []

    def watched(*arguments, **changes):
        reachable = [access.projects(owner, Action.VIEW, deleted).count() for deleted in (False, True)]
        between.append((connection.in_atomic_block, reachable, Revision.objects.count()))
        return copy_of(*arguments, **changes)

    monkeypatch.setattr(services, "_copy_of", watched)
    copy = services.copy_project(project=project, owner=owner)

    assert between == [(False, [1, 0], 7 + written) for written in (0, 0, 0, 0, 4, 4, 6)]
    assert contents(copy) == contents(project)
    assert counts() == [2, 2, 14]


@pytest.mark.parametrize("error", [services.Conflict, access.MoveForbidden, SentBefore, ZeroDivisionError])
def test_a_write_that_is_refused_at_the_end_leaves_nothing(error, project, estimate, owner, make_user):
    editor = project.memberships.create(user=make_user("editor"), role="editor").user
    edition = bundled_editions()[0] if error is access.MoveForbidden else None

    def revisions():
        yield from revisions_of(estimate, editor, range(1, 6), edition)
        yield from revisions_of(Estimate(name="New"), editor, range(1, 4))
        if error is services.Conflict:
            services.store(project=project, author=owner, revisions=revisions_of(estimate, owner, [9]))
        if error is SentBefore:
            Submission.objects.create(digest="same", location="/")
        if error is ZeroDivisionError:
            raise error

    with pytest.raises(error):
        services.store(project=project, author=editor, revisions=revisions(), key=FormKey("same"))

    assert counts() == [1, 1, 1 + (error is services.Conflict)]


def test_what_a_stopped_worker_left_goes_after_an_hour_and_a_deleted_project_stays(project, estimate, owner):
    bulk.BulkWrite(()).prepare(revisions_of(Estimate(name="Half"), owner, range(1, 6)), lambda: usage_of(owner))
    services.set_deleted(item=project, deleted=True, author=owner)
    bulk.purge_abandoned()
    assert counts() == [2, 2, 6]

    Project.objects.update(deleted_at=F("deleted_at") - timedelta(hours=2))
    bulk.purge_abandoned()

    assert counts() == [1, 1, 1]


def test_purging_removes_a_project_with_all_that_hangs_on_it(project, estimate, owner):
    services.store(project=project, author=owner, revisions=revisions_of(estimate, owner, range(1, 6)))
    services.rename(item=estimate, name="Renamed", author=owner)
    create_share(project=project, estimates=[estimate], author=owner)
    services.copy_project(project=project, owner=owner)

    bulk.purge(project)

    assert counts() == [1, 1, 6]
