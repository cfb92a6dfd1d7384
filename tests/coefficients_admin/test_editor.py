import pytest
from django.urls import reverse

from coefficients_admin import services
from coefficients_admin.models import AuditEntry, Edition
from reliability.engine.authoring.tables import TABLE_NAMES
from reliability.engine.editions.bundled import bundled_edition
from tests.coefficients_admin.workbench import TESTER, cell, press_publish
from tests.marks import slow
from tests.pages import text_of

LEAD = {
    "~new:key": "lead",
    "~new:value": "0,5",
    "~new:label_en": "Team lead",
    "~new:label_ru": "Руководитель",
    "~new:source": "Our data",
}


def keys(draft, table):
    return [row.key for row in draft.content().rows_of(table)]


@pytest.fixture
def colleague(client_of, make_methodologist):
    return client_of(make_methodologist("oleg"))


@pytest.mark.parametrize("language", [slow("en"), "ru"])
def test_saving_any_table_untouched_changes_nothing(bench, draft, open_table, language):
    bench.cookies["relicast_language"] = language
    for table in TABLE_NAMES:
        assert open_table(table).save().redirect_chain

    assert draft.content().id == bundled_edition().id
    assert not AuditEntry.objects.filter(action="edited").exists()


def test_a_number_is_read_in_the_language_of_the_page_that_it_was_typed_on(bench, draft, open_table):
    bench.cookies["relicast_language"] = "ru"
    page = open_table("constant")
    bench.cookies["relicast_language"] = "en"

    assert "was 10" in text_of(page.save({"mips:value": "1,250"}))
    assert cell(draft, "constant", "mips").value == 1.25
    assert len(AuditEntry.objects.first().changes) == 1


def test_bad_cells_are_named_and_nothing_typed_is_lost(draft, open_table):
    page = open_table("team")

    text = text_of(page.save({"junior:value": "1000", "senior:label_ru": "", "middle:value": "1,1", "reason": "Why"}))

    assert "Junior developer: Value . Must be a number from 0.01 to 100." in text
    assert "Senior developer: Russian label . Must not be empty." in text
    assert draft.content().id == bundled_edition().id
    page.save({"junior:value": "1.3", "senior:label_ru": "Старший"})
    assert (cell(draft, "team", "middle").value, AuditEntry.objects.first().reason) == (1.1, "Why")


def test_rows_are_added_reordered_and_retired_and_reach_the_wizard(bench, draft, open_table, owner_client, estimate):
    page = open_table("team")
    page.save(LEAD | {"student:retired": "on"})
    page.save({"do": "up:lead"})
    press_publish(bench, draft)

    wizard = text_of(owner_client.get("/new/team/"))
    assert (
        wizard.index("Middle developer") < wizard.index("Team lead provisional 0.5") < wizard.index("Senior developer")
    )
    assert "Student" not in wizard
    assert "Student" in text_of(owner_client.get(reverse("wizard-edit", args=[estimate.pk, "team"])))


def test_only_a_row_that_was_never_published_can_be_removed(draft, open_table):
    page = open_table("team")
    page.save(LEAD)
    page.save({"do": "remove:lead"})
    page.save({"do": "remove:senior"})

    assert keys(draft, "team") == ["student", "junior", "middle", "senior"]


@pytest.mark.parametrize(
    ("table", "key", "message"),
    [
        ("team", "Senior", "appears twice"),
        ("team", "value", "A key takes Latin letters"),
        ("team", "ведущий", "A key takes Latin letters"),
        ("complexity.extra", "portability", "appears twice"),
        ("complexity.trait_count", "five", "is a whole number"),
        ("constant", "mipz", "Did you mean “mips”?"),
        ("tools", "python", "Must not be empty"),
    ],
)
def test_a_row_that_cannot_join_its_table(draft, open_table, table, key, message):
    assert message in text_of(open_table(table).save(LEAD | {"~new:key": key}))
    assert draft.content().id == bundled_edition().id


def test_a_line_of_a_grid_is_added_and_moved_whole(draft, open_table):
    page = open_table("tools")
    page.save(LEAD | {"~new:key": "python", "~new:label_en": "Python", "~new:value:pc": "0.5", "~new:value:wan": "0.7"})
    page.save({"do": "up:python"})

    assert keys(draft, "tools")[-5:-2] == ["python/pc", "python/wan", "design-tools/pc"]
    added = cell(draft, "tools", "python/wan")
    assert (added.value, added.label_en, added.label_ru) == (
        0.7,
        "Python; wide network",
        "Руководитель; глобальная сеть",
    )


def test_two_peoples_edits_to_different_cells_are_both_kept(draft, open_table, colleague):
    mine, theirs = open_table("team"), open_table("team", colleague)
    theirs.save(LEAD | {"junior:value": "1.4", "student:retired": "on"})
    mine.save({"senior:value": "0.6"})

    rows = {row.key: row.value for row in draft.content().table("team").values()}
    assert rows == {"junior": 1.4, "middle": 1, "senior": 0.6, "lead": 0.5}


@pytest.mark.parametrize("slip", [{}, {"middle:value": "x"}])
def test_nobody_overwrites_a_cell_unawares(draft, open_table, colleague, slip):
    mine, theirs = open_table("team"), open_table("team", colleague)
    theirs.save({"senior:value": "0.65"})

    assert "Somebody has just saved “0.65” here." in text_of(mine.save({"senior:value": "0.6"} | slip))
    assert (cell(draft, "team", "senior").value, mine.fields["senior:value"]) == (0.65, "0.6")
    mine.save({"middle:value": "1"})
    assert cell(draft, "team", "senior").value == 0.6


def test_an_edit_to_a_row_that_somebody_removed(open_table, colleague):
    mine = open_table("team")
    mine.save(LEAD)
    open_table("team", colleague).save({"do": "remove:lead"})

    assert "removed this row. You had typed “0.4”" in text_of(mine.save({"lead:value": "0.4"}))


def test_edits_to_a_draft_published_meanwhile_go_to_a_new_one(draft, open_table, colleague):
    mine = open_table("team")
    open_table("novelty", colleague).save({"C:value": "0.5"})
    press_publish(colleague, draft)

    assert mine.save({"senior:value": "0.6"}).status_code == 409
    mine.save()

    assert cell(draft, "team", "senior").value == 0.7
    assert cell(Edition.objects.get(digest=None), "team", "senior").value == 0.6


def test_edits_outlive_an_expired_sign_in(open_table, bench, password):
    page = open_table("team")
    bench.logout()
    page.save({"senior:value": "0.65"})

    back = bench.post(reverse("sign-in"), {"username": "maria", "password": password, "next": page.url}, follow=True)

    assert 'value="0.65"' in back.text
    assert "not saved yet" in text_of(back)


def test_edits_to_a_deleted_draft_are_read_back(open_table, draft):
    page = open_table("team")
    services.delete_draft(draft=draft, by=TESTER)

    assert "You had typed: senior:value = 0.65" in text_of(page.save({"senior:value": "0.65"}))
