"""Who may make each write, through each entrance. `test_routes.py` covers the first request to every address."""

import inspect
from contextlib import suppress
from copy import deepcopy

import pytest
from django.db import transaction
from django.urls import reverse

from coefficients_admin import services as editions
from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.access import Forbidden
from estimates.models import Estimate, Invitation, Membership, Project, Revision, Share
from estimates.pages.sharing import services as sharing
from estimates.pages.teams import services as teams
from estimates.pages.transfer.exporting import export_project
from reliability.engine.editions.bundled import bundled_edition
from tests.access.table import EDITORS, NOBODY, OWNER
from tests.access.world import PEOPLE, PROGRAM, World
from tests.estimates.pages.transfer.projects import send
from tests.forms import choose
from tests.helpers import edition_with

CHANGED = PROGRAM | {"lines": 11}


def publish_newer():
    draft, _changes = editions.import_draft(content=edition_with("team", "senior", value=0.5), by=editions.RELEASE)
    editions.publish(draft=draft, name="Newer", note="", by=editions.RELEASE)
    return current_edition()


def save(world, author, edition=None, document=CHANGED):
    estimate = Estimate.objects.get(pk=world.estimate.pk)
    given = {"base": estimate.revision.number, "document": document, "edition": edition or bundled_edition()}
    return services.save_estimate(estimate=estimate, author=author, **given)


def computed(world, author):
    return services.first_revision(project=world.project, author=author, document=CHANGED, edition=bundled_edition())


def a_file(world, edition=None):
    """Exports the project as it would be after one more save."""
    with transaction.atomic():
        save(world, world.owner, edition)
        content = export_project(world.project)
        transaction.set_rollback(True)
    return content


def by_file(world, client, edition=None):
    content = a_file(world, edition)
    return lambda: send(client, content, choice="update")


def by_table(world, client):
    def update():
        url = client.post("/batches/", {"pasted": f"name,lines\n{world.estimate.name},11"}).url
        question = client.post(url + "add/", {"project": world.project.pk, "row": ["2"]}, follow=True)
        if "matches-seen" in question.text:
            choose(client, question, "update")

    return update


def by_api(world, client, **more):
    body = {"revision": 2, "document": CHANGED, **more}
    return lambda: client.put(f"/api/v1/estimates/{world.estimate.pk}", body, content_type="application/json")


def by_restoring(world, client, base):
    return lambda: client.post(reverse("restore-revision", args=[world.estimate.pk, 1]), {"base": base})


def post(client, route, world, *steps, **fields):
    return lambda: client.post(reverse(route, args=[world.estimate.pk, *steps]), fields)


def call(service, **arguments):
    return lambda: service(**arguments)


# Each entrance prepares the world, and returns the write itself. Its name is its service's, where it is one.
WRITES = {
    "save an estimate": (
        EDITORS,
        {
            "save_estimate": lambda w, who, _: lambda: save(w, who),
            "restore_revision": lambda w, who, _: call(
                services.restore_revision, earlier=w.estimate.revisions.get(number=1), base=2, author=who
            ),
            "the wizard": lambda w, _, client: post(client, "wizard-edit", w, "program", lines="11", go="report"),
            "the history": lambda w, _, client: by_restoring(w, client, 2),
            "the API": lambda w, _, client: by_api(w, client),
            "a table": lambda w, _, client: by_table(w, client),
            "a project file": lambda w, _, client: by_file(w, client),
        },
    ),
    "move an estimate to another edition": (
        OWNER,
        {
            "save_estimate": lambda w, who, _: (lambda edition: lambda: save(w, who, edition))(publish_newer()),
            "its page": lambda w, _, client: post(client, "move-estimate", w, shown=f"2:{publish_newer().id}"),
            "the history": lambda w, _, client: by_restoring(
                w, client, save(w, w.owner, publish_newer()).revision.number
            ),
            "the API": lambda w, _, client: by_api(w, client, edition=publish_newer().id),
            "a project file": lambda w, _, client: by_file(w, client, publish_newer()),
        },
    ),
    "add an estimate": (
        EDITORS,
        {
            "store": lambda w, who, _: call(
                services.store, project=w.project, author=who, revisions=[computed(w, who)]
            ),
            "create_estimate": lambda w, who, _: call(
                services.create_estimate, project=w.project, author=who, document=CHANGED, edition=bundled_edition()
            ),
            "copy_estimate": lambda w, who, _: call(services.copy_estimate, estimate=w.estimate, author=who),
        },
    ),
    "change an estimate's details": (
        EDITORS,
        {
            "rename": lambda w, who, _: call(services.rename, item=w.estimate, name="New", author=who),
            "set_deleted": lambda w, who, _: call(services.set_deleted, item=w.estimate, deleted=True, author=who),
            "set_report_title": lambda w, who, _: call(
                services.set_report_title, estimate=w.estimate, title="New", author=who
            ),
            "set_title_page": lambda w, who, _: call(
                services.set_title_page, project=w.project, title_page={"city": "Minsk"}, author=who
            ),
        },
    ),
    "manage the project": (
        OWNER,
        {
            "rename": lambda w, who, _: call(services.rename, item=w.project, name="New", author=who),
            "set_deleted": lambda w, who, _: call(services.set_deleted, item=w.project, deleted=True, author=who),
            "copy_project": lambda w, who, _: call(services.copy_project, project=w.project, owner=who),
            "delete_for_good": lambda w, who, _: call(services.delete_for_good, item=w.deleted(w.estimate), author=who),
        },
    ),
    "delete for good what is not deleted": (
        NOBODY,
        {"delete_for_good": lambda w, who, _: call(services.delete_for_good, item=w.project, author=who)},
    ),
    "share": (
        EDITORS,
        {
            "create_share": lambda w, who, _: call(
                sharing.create_share, project=w.project, estimates=[w.estimate], author=who
            ),
            "revoke_share": lambda w, who, _: call(sharing.revoke_share, share=w.share, author=who),
        },
    ),
    "manage the team": (
        OWNER,
        {
            "invite": lambda w, who, _: call(teams.invite, issuer=who, project=w.project, role="viewer"),
            "withdraw": lambda w, who, _: call(teams.withdraw, invitation=w.invitation, author=who),
            "set_role": lambda w, who, _: call(teams.set_role, member=w.member, role="editor", author=who),
            "remove": lambda w, who, _: call(teams.remove, member=w.member, author=who),
            "hand_over": lambda w, who, _: call(teams.hand_over, member=w.member, owner=w.owner, author=who),
        },
    ),
}
CASES = [(write, entrance) for write, (_who, entrances) in WRITES.items() for entrance in entrances]


def stored(world):
    """Returns all that the project holds, and how many projects hold its name, as a copy would."""
    held = {Project: "pk", Estimate: "project", Revision: "estimate__project"}
    held |= dict.fromkeys((Share, Membership, Invitation), "project")
    rows = [
        list(model.objects.filter(**{path: world.project.pk}).order_by("pk").values()) for model, path in held.items()
    ]
    return rows, Project.objects.filter(name=services.copy_name(world.project)).count()


@pytest.mark.parametrize(("write", "entrance"), CASES)
def test_who_may_write(write, entrance, db):
    allowed, entrances = WRITES[write]
    world, wrote = World(), set()
    for person in set(PEOPLE) - {"visitor"}:
        with transaction.atomic():
            act = entrances[entrance](deepcopy(world), world.users[person], world.client(person))
            before = stored(world)
            with suppress(Forbidden):
                act()
            if stored(world) != before:
                wrote.add(person)
            transaction.set_rollback(True)

    assert wrote == allowed


def test_the_table_names_every_service_that_takes_an_author():
    writers = {
        name
        for module in (services, sharing, teams)
        for name, function in inspect.getmembers(module, inspect.isfunction)
        if function.__module__ == module.__name__
        and not name.startswith("_")
        and {"author", "issuer"} & set(inspect.signature(function).parameters)
    }

    # These two compute a revision, and store nothing.
    assert writers - {entrance for _write, entrance in CASES} == {"first_revision", "next_revision"}
