import pytest
from django.urls import reverse

from coefficients_admin import services
from coefficients_admin.models import Edition, PublishedEditionError, Row
from coefficients_admin.selectors import current_edition
from estimates.models import Estimate
from reliability.engine.bundled import bundled_edition
from tests.pages import text_of

pytestmark = pytest.mark.django_db
EDITIONS = "/admin/coefficients_admin/edition/"


def test_the_bundled_edition_is_loaded_whole_and_once():
    services.load_bundled_edition()

    assert Edition.objects.get().rows.count() == len(bundled_edition().rows) == 130
    assert current_edition().id == Edition.objects.get().digest == bundled_edition().id


def test_the_bundled_editions_id_is_the_released_one():
    """Stored results carry this id. A change to the tables is a new edition, with a new name."""
    assert (bundled_edition().name, bundled_edition().id[:12]) == ("relicast 1", "c401a25d7df1")


@pytest.mark.parametrize(
    "change",
    [
        lambda edition, row: edition.save(),
        lambda edition, row: edition.delete(),
        lambda edition, row: Edition.objects.update(digest=None),
        lambda edition, row: Edition.objects.all().delete(),
        lambda edition, row: row.save(),
        lambda edition, row: row.delete(),
        lambda edition, row: edition.rows.update(value=2),
        lambda edition, row: edition.rows.all().delete(),
        lambda edition, row: edition.rows.create(table="team", key="x", value=1),
        lambda edition, row: Row.objects.bulk_update([row], ["value"]),
        lambda edition, row: Row.objects.bulk_create([Row(edition=edition, table="team", key="x", value=1)]),
    ],
)
def test_a_published_edition_never_changes(change):
    with pytest.raises(PublishedEditionError):
        change(Edition.objects.get(), Row.objects.first())


def test_a_new_row_reaches_the_wizard_and_old_estimates_stay(admin_client, owner_client, make_estimate):
    old = make_estimate(team="senior")
    admin_client.post(EDITIONS, {"action": "copy_to_draft", "_selected_action": Edition.objects.get().pk})
    draft = Edition.objects.get(digest=None)
    fields = {"edition": draft.pk, "table": "team", "status": "measured", "source": "Our data"}
    lead = fields | {"key": "lead", "value": "0,5", "label_en": "Team lead", "label_ru": "Руководитель"}
    admin_client.post(reverse("admin:coefficients_admin_row_add"), lead)
    senior = reverse("admin:coefficients_admin_row_change", args=[draft.rows.get(key="senior").pk])
    admin_client.post(senior, fields | {"value": "0.6", "label_en": "Senior", "label_ru": "Ведущий"})
    admin_client.post(EDITIONS, {"action": "publish", "_selected_action": draft.pk})

    assert "Senior 0.6 Team lead 0.5" in text_of(owner_client.get("/new/team/"))
    assert make_estimate(team="lead").revision.result["D"] == 0.5
    assert Estimate.objects.get(pk=old.pk).revision.result["D"] == 0.7
    assert "Senior developer 0.7" in text_of(owner_client.get(reverse("wizard-edit", args=[old.pk, "team"])))
    assert admin_client.post(senior, lead).status_code == 403


def test_a_draft_that_would_break_the_engine_is_not_published(admin_client):
    draft = services.copy_to_draft(edition=Edition.objects.get(), name="Broken")
    draft.rows.filter(table="area.load", key="telecom").delete()

    page = admin_client.post(EDITIONS, {"action": "publish", "_selected_action": draft.pk}, follow=True)

    assert "load:telecom: The calculation needs this row" in text_of(page)
    assert current_edition().id == bundled_edition().id
