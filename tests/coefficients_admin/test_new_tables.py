"""The second bundled edition reaches every installation, and moves nothing that is stored."""

from dataclasses import replace

import pytest
from django.db.models import QuerySet
from django.urls import reverse

from coefficients_admin import services
from coefficients_admin.models import AuditEntry, Edition
from coefficients_admin.selectors import current_edition, edition_to_edit
from estimates.pages.projects.reports import edition_notice
from estimates.services import create_estimate
from reliability.engine.authoring.additions import only_extends
from reliability.engine.authoring.checks import edition_problems
from reliability.engine.comparison import compare
from reliability.engine.editions.bundled import bundled_editions
from reliability.engine.editions.edition import Edition as Content
from reliability.engine.editions.features import has_languages
from reliability.engine.program.methods import EMPIRICAL
from tests.coefficients_admin.workbench import TESTER
from tests.helpers import edition_with, result_of
from tests.pages import text_of

pytestmark = pytest.mark.django_db

FIRST, SECOND = bundled_editions()
LIST, OFFER = "admin:coefficients_admin_edition_changelist", "admin:edition-new-tables"


def choose(content):
    services.make_current(edition=Edition.objects.get(digest=content.id), by=TESTER)


def publish_own():
    """On the first edition, with a value changed and a row retired."""
    changes = {("team", "senior"): {"value": 0.6}, ("reuse", "60-plus"): {"retired": True}}
    own = Content("Ours", (replace(row, **changes.get((row.table, row.key), {})) for row in FIRST.rows))
    services.publish(draft=services.import_draft(content=own, by=TESTER)[0], note="Ours", by=TESTER)
    return own


def upgrade():
    """Takes the second edition out, as the first release had none, and installs this release."""
    QuerySet(Edition).filter(digest=SECOND.id).update(digest=None, name="Not shipped yet")
    services.load_bundled_editions()


def test_it_follows_the_first_even_where_somebody_chose_that():
    choose(FIRST)

    upgrade()

    assert current_edition().id == SECOND.id


def test_it_leaves_an_installations_own_edition_current():
    own = publish_own()

    upgrade()

    assert current_edition().id == own.id
    assert Edition.objects.filter(digest=SECOND.id).exists()


def test_an_estimate_that_it_would_not_change_gets_no_notice_and_is_edited_with_it(project, owner):
    estimate = create_estimate(project=project, author=owner, document={"lines": 9000}, edition=FIRST)

    assert edition_notice(estimate) == {}
    assert edition_to_edit(estimate.revision.edition_id).id == SECOND.id
    assert compare([result_of({"lines": 9}, edition) for edition in (FIRST, SECOND)]).warnings == ()

    publish_own()
    assert edition_notice(estimate)["new_edition"] == "Ours"
    assert edition_to_edit(estimate.revision.edition_id).id == FIRST.id


def test_an_edition_that_changes_or_drops_a_part_does_not_only_extend():
    assert only_extends(SECOND, FIRST)
    assert not only_extends(FIRST, SECOND)
    assert not only_extends(edition_with("language", "java", value=50), SECOND)
    assert not only_extends(edition_with("team", "senior", value=0.6), FIRST)


def test_an_own_edition_is_offered_a_draft_that_adds_just_the_new_tables(bench):
    assert reverse(OFFER) not in bench.get(reverse(LIST)).text
    own = publish_own()
    assert reverse(OFFER) in bench.get(reverse(LIST)).text
    assert "Lines per function point" in text_of(bench.get(reverse(OFFER)))

    page = bench.post(reverse(OFFER), {"name": "Ours 2"}, follow=True)

    draft = Edition.objects.get(name="Ours 2")
    added = set(draft.content().rows) - set(own.rows)
    assert set(own.rows) <= set(draft.content().rows)
    assert {(row.table, row.key) for row in set(SECOND.rows) - set(FIRST.rows) - added} == {
        ("reuse@empirical", "60-plus")
    }
    assert edition_problems(draft.content()) == []
    assert len(AuditEntry.objects.get(edition_name="Ours 2").changes) == len(added) == 22
    assert "Constants, empirical method" in text_of(page)
    assert current_edition().id == own.id

    services.publish(draft=draft, note="New tables", by=TESTER)
    assert EMPIRICAL.is_offered_by(current_edition())
    assert has_languages(current_edition())
    assert reverse(OFFER) not in bench.get(reverse(LIST)).text


@pytest.mark.parametrize(
    ("table", "key", "change", "code", "place"),
    [
        ("language", "other", {"retired": True}, "missing_row", "language:other"),
        ("language", "java", {"value": 0.5}, "out_of_range", "language:java"),
        ("constant@empirical", "rate_error", {"retired": True}, "missing_row", "constant@empirical:rate_error"),
        ("constant@empirical", "reused_weight", {"value": 10}, "out_of_range", "constant@empirical:reused_weight"),
        ("reuse", "20-40", {"retired": True}, "override_without_row", "reuse@empirical:20-40"),
    ],
)
def test_the_new_tables_are_checked(table, key, change, code, place):
    assert [(one.code, one.field) for one in edition_problems(edition_with(table, key, **change))] == [(code, place)]
