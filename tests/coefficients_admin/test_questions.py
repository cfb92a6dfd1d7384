"""A methodologist's own question goes through the workbench like any table."""

import pytest
from django.urls import reverse

from coefficients_admin import services
from coefficients_admin.models import AuditEntry, CurrentEdition
from reliability.engine.authoring.checks import edition_problems
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.editions.own_questions import OwnQuestion, own_questions
from reliability.files.edition_files import read_edition, write_edition
from reliability.wording.language import use_language
from tests.coefficients_admin.workbench import TESTER, press_publish
from tests.pages import text_of, value_of

WORDING = {"label_en": "Is code reviewed?", "label_ru": "Код рецензируют?", "can_change": "on"}
FORM = {
    **WORDING,
    **{"name": "Code review", "hint_en": "By a colleague.", "hint_ru": "Коллегой."},
    **{"source": "Our audit", "status": "provisional"},
    **{"0.label_en": "Never", "0.label_ru": "Никогда", "0.value": "1"},
    **{"2.label_en": "Every change", "2.label_ru": "Каждую правку", "2.value": "0,6"},
}


@pytest.fixture
def draft(db):
    return services.copy_to_draft(edition=CurrentEdition.objects.get().edition, name="Ours", by=TESTER)


def send(bench, draft, form, name=None):
    url = reverse(
        "admin:edition-question" if name else "admin:edition-new-question", args=filter(None, [draft.pk, name])
    )
    return bench.post(url, form | {"seen": value_of(bench.get(url), "seen")}, follow=True)


def test_a_question_is_checked_compared_audited_exported_and_published(bench, draft):
    assert "Is code reviewed?" in text_of(send(bench, draft, FORM))

    content = draft.content()
    assert {key: row.value for key, row in content.table("factor.code_review").items()} == {
        "never": 1,
        "every-change": 0.6,
    }
    assert own_questions(content) == {
        "code_review": OwnQuestion(
            "code_review", "Is code reviewed?", "Код рецензируют?", "By a colleague.", "Коллегой.", True
        )
    }
    assert len(AuditEntry.objects.first().changes) == 4
    assert "Every change" in text_of(bench.get(reverse("admin:edition-changes", args=[draft.pk])))
    for language in ("en", "ru"):
        with use_language(language):
            assert read_edition(write_edition(content, "csv"), "Ours").id == content.id
    assert "is the current edition" in text_of(press_publish(bench, draft))
    assert "By a colleague." in text_of(bench.get(reverse("current-reference")))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        *(
            ({"name": name}, "is the name of a built-in factor")
            for name in ("Reuse", "team experience", "low", "faults")
        ),
        ({"2.value": ""}, "This answer has no value"),
        ({"2.value": "0"}, "0.01"),
        ({"2.label_ru": " "}, "in both languages"),
        ({"hint_ru": ""}, "in both languages"),
        (dict.fromkeys(("2.label_en", "2.label_ru", "2.value"), ""), "at least two answers"),
    ],
)
def test_a_bad_question_is_refused_and_what_was_typed_stays(bench, draft, changes, message):
    page = send(bench, draft, FORM | changes)

    assert message in text_of(page)
    assert 'value="Никогда"' in page.text
    assert draft.content().id == bundled_edition().id


def test_a_name_is_not_taken_twice_and_removing_the_question_restores_the_hash(bench, draft):
    send(bench, draft, FORM)
    assert "such a question already" in text_of(send(bench, draft, FORM | {"name": "code-review"}))

    send(bench, draft, WORDING | {"label_en": "Reviews?", "can_change": ""}, "code_review")
    assert own_questions(draft.content())["code_review"] == OwnQuestion("code_review", "Reviews?", "Код рецензируют?")

    send(bench, draft, {"remove": ""}, "code_review")
    assert draft.content().id == bundled_edition().id


def test_the_impact_follows_a_changed_answer_and_a_retired_question(bench, draft, make_estimate):
    send(bench, draft, FORM)
    press_publish(bench, draft)
    make_estimate(factors={"code_review": "every-change"})
    draft.refresh_from_db()
    later = services.copy_to_draft(edition=draft, name="Later", by=TESTER)
    impact = reverse("edition-impact", args=[later.pk])

    later.rows.filter(key="every-change").update(value=0.2)
    assert "falls by more than half 1 100%" in text_of(bench.get(impact))
    later.rows.filter(table="factor.code_review").update(retired=True)
    assert "Every change" in text_of(bench.get(impact))
    send(bench, later, {"remove": ""}, "code_review")
    assert len(later.content().rows_of("factor.code_review")) == 2


@pytest.mark.parametrize(
    ("table", "retired", "codes"),
    [
        ("factor.ci", (False, False), set()),
        ("factor.ci", (True, True), set()),
        ("factor.ci", (False, True), {"too_few_answers"}),
        ("factor.team", (False, False), {"built_in_name"}),
        ("factor.a/b", (False, False), {"unknown_table"}),
    ],
)
def test_the_check_of_an_imported_table(table, retired, codes):
    rows = [
        Row(table, key, 1, "measured", "Ours", key, key, is_retired)
        for key, is_retired in zip("ab", retired, strict=True)
    ]

    assert {problem.code for problem in edition_problems(Edition("Ours", [*bundled_edition().rows, *rows]))} == codes
