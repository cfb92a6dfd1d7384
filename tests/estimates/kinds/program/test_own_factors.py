"""A manager's own factors and a methodologist's own questions, from the wizard to every place that shows them."""

import html
import io
import json
import re
import uuid
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.kinds.program.past_projects import add_past_projects
from estimates.kinds.program.wizard.form import WizardForm, answers_for
from estimates.models import Estimate, PastProject
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import OwnQuestion
from reliability.engine.problems import Refusal
from reliability.reading.observations import read_grouped
from reliability.wording.language import use_language
from reliability.wording.warnings import warning_message
from tests.coefficients_admin.workbench import press_move
from tests.helpers import result_of
from tests.own_questions import ANSWERS, OURS, REVIEW, asking, publish
from tests.pages import charts_of, text_of, value_of

pytestmark = pytest.mark.django_db
PLAN = {"method": "empirical", "area": "management", "lines": 50_000}
# 0.004 faults a line.
FAULTS = 200
CI = {"CI": {"low": 0.6, "value": 0.7, "high": 0.9}}
MARKED = "CI (own judgement)"


def row(place=0, **boxes):
    return {f"own.{place}.{name}": text for name, text in boxes.items()}


def edit_url(estimate, step="plan"):
    return reverse("wizard-edit", args=[estimate.pk, step])


def every_tab(client, url):
    first = client.get(url)
    tabs = set(re.findall(r"\?tab=(\w+)", first.text))
    return " ".join(map(text_of, (first, *(client.get(url, {"tab": tab}) for tab in tabs))))


@pytest.fixture
def add(project, owner):
    publish(OURS)
    return lambda **answers: services.create_estimate(
        project=project, author=owner, document=PLAN | answers, edition=current_edition()
    )


@pytest.mark.parametrize(("start", "step"), [("plan", "plan"), ("program", "design")])
def test_both_paths_ask_the_questions_and_take_factors(owner_client, add, start, step):
    owner_client.post(f"/new/{start}/", {"area": "management", "lines": "50k"})
    assert "Is code reviewed? By a colleague. Never" in text_of(owner_client.get(f"/new/{step}/"))
    russian = text_of(owner_client.get(f"/new/{step}/", headers={"Accept-Language": "ru"}))
    assert "Код рецензируют? Коллегой. Никогда" in russian

    answers = {"factors.code_review": "all", "factors.rushed": "~own", "factors.rushed~own": "1.5"}
    answers |= row(name="CI", share="10..30..40%", reason="Our pilot") | row(2, name="AI", multiplier="1.1")
    owner_client.post(f"/new/{step}/", answers)
    review = text_of(owner_client.get("/new/check/"))
    owner_client.post("/new/check/")

    saved = Estimate.objects.get().revision
    assert saved.document["factors"] == CI | {"AI": 1.1, "code_review": "all", "rushed": 1.5}
    assert saved.document["reasons"] == {"factors.CI": "Our pilot"}
    assert saved.result["D"] == pytest.approx(0.7 * 1.1 * 0.5 * 1.5)
    assert all(said in review for said in (MARKED, "Our pilot", "Is code reviewed?", "Always"))


@pytest.mark.parametrize(
    ("boxes", "box", "code"),
    [
        (row(name="Team experience", share="5%"), "own.0.name", "factor_is_asked"),
        (row(name="новизна", share="5%"), "own.0.name", "factor_is_asked"),
        (row(name="Code review", share="5%"), "own.0.name", "factor_is_asked"),
        (row(name="Срок жёсткий?", share="5%"), "own.0.name", "factor_is_asked"),
        (row(name="value", share="5%"), "own.0.name", "reserved_name"),
        (row(name="CI", share="5%") | row(1, name="ci", share="5%"), "own.1.name", "factor_repeated"),
        (row(share="5%"), "own.0.name", "factor_needs_name"),
        (row(name="CI"), "own.0.share", "factor_needs_value"),
        (row(name="CI", share="100%"), "own.0.share", "out_of_range"),
        (row(name="CI", share="30"), "own.0.share", "percent_meant"),
        (row(name="CI", share="5%", multiplier="2"), "own.0.multiplier", "share_or_multiplier"),
    ],
)
def test_a_bad_factor_is_told_at_its_box(boxes, box, code):
    form = WizardForm.read({"lines": "9"} | boxes, OURS)

    assert {name: problem.code for name, problem in form.problems.items()} == {box: code}
    assert form.result is None


def test_twenty_factors_count_the_answered_questions():
    boxes = {"lines": "9"} | {k: v for at in range(20) for k, v in row(at, name=f"f{at}", share="1%").items()}

    assert pytest.approx(0.99**20) == WizardForm.read(boxes, OURS).result.D
    problems = WizardForm.read(boxes | {"factors.rushed": "no"}, OURS).problems
    assert {name: one.code for name, one in problems.items()} == {"own.19.name": "too_many_factors"}


def test_an_error_loses_nothing_and_rows_are_added_without_a_script(client):
    typed = {"lines": "50k"} | row(name="Novelty", share="30%", reason="<b>Ours</b>")

    refused = client.post("/new/plan/", typed, follow=True)
    more = client.post("/new/plan/", typed | {"go": "more-factors"}, follow=True)

    assert "“Novelty” already has a question of its own" in text_of(refused)
    assert (value_of(refused, "own.0.share"), "<b>Ours" in refused.text) == ("30%", False)
    assert ('name="own.1.name"' in more.text, 'name="own.2.name"' in more.text) == (True, False)
    assert "Novelty" in text_of(client.get("/new/check/?errors"))


@pytest.mark.parametrize("value", [0.7, 0.01, 1 / 3, 1, 100, CI["CI"], {"low": 0.5, "value": 1, "high": 2}])
def test_a_saved_factor_reopens_as_it_was(value):
    document = PLAN | {"factors": {"CI": value, "code_review": value, "rushed": "no"}}

    assert WizardForm.read(answers_for(document, OURS), OURS).document["factors"] == document["factors"]


def test_a_reason_and_a_factor_can_be_taken_away(owner_client, add):
    estimate = add(factors={"AI": 2} | CI, reasons={"factors.AI": "Old", "factors.CI": "Old"})

    owner_client.post(edit_url(estimate), row(name="", multiplier="", reason="") | row(1, reason="") | {"go": "report"})

    saved = Estimate.objects.get().revision.document
    assert (saved["factors"], "reasons" in saved) == (CI, False)
    assert MARKED in text_of(owner_client.get(reverse("estimate-history", args=[estimate.pk])))


def test_an_unanswered_question_swings_over_its_table_and_moves_nothing():
    result, plain = result_of(PLAN, OURS), result_of(PLAN)
    swing = next(one for one in result.sensitivity if one.name == "factors.code_review")

    assert (result.rate, result.interval) == (plain.rate, plain.interval)
    assert (swing.low, swing.high, swing.answered) == (
        pytest.approx(plain.rate * 0.5),
        pytest.approx(plain.rate * 1.2),
        False,
    )
    assert not any(name.startswith("factors.") for name in plain.factors)


def test_a_warning_names_a_question_by_its_title():
    result = result_of(PLAN | {"factors": {"code_review": "all"}}, asking(status="provisional"))

    with use_language("ru"):
        assert any("Код рецензируют?" in warning_message(one) for one in result.warnings)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["empirical", "2021"])
def test_reports_give_titles_and_mark_judgement(owner_client, client, project, add, method):
    baseline = add(method=method)
    estimate = add(method=method, factors=CI | {"code_review": "all"}, reasons={"factors.CI": "Our pilot"})
    owner_client.post(reverse("links", args=[project.pk]) + f"?e={baseline.pk}&e={estimate.pk}")
    shared = reverse("shared", args=[project.shares.get().token])

    for reader, url in (
        (owner_client, estimate.get_absolute_url()),
        (owner_client, reverse("comparison", args=[project.pk])),
        (client, shared),
    ):
        text = every_tab(reader, url)
        assert all(said in text for said in (MARKED, "Is code reviewed?", "Always", "Our pilot"))
        assert re.findall(".{60}(?:code_review|rushed).{60}", text) == []
    assert "Is the date fixed? not answered" in every_tab(owner_client, estimate.get_absolute_url())

    both = owner_client.get(reverse("download-comparison", args=[project.pk, "docx"]))
    assert MARKED in zipfile.ZipFile(io.BytesIO(both.getvalue())).read("word/document.xml").decode()
    book = owner_client.get(reverse("download-estimate", args=[estimate.pk, "xlsx"]))
    lines = {one[0].value: one for one in openpyxl.load_workbook(io.BytesIO(book.getvalue())).worksheets[0].rows}
    formula = lines["Development environment"][2].value.replace("$", "")
    assert all(lines[name][2].coordinate in formula for name in (MARKED, "Is code reviewed?"))


def test_ways_change_only_what_a_team_can():
    limit = result_of(PLAN).rate * 0.65
    document = PLAN | {"factors": CI | {"code_review": "never"}, "requirement": {"lambda": limit}}

    found = result_of(document | {"ways": {"factors": {"code_review": True}}}, OURS).ways.found

    # 0.7 × 0.8 is enough, so the mildest change stands.
    assert [way.changes for way in found] == [{"factors": CI | {"code_review": "some"}}]
    assert found[0].rate == pytest.approx(limit / 0.65 * 0.56)
    for name, code in (("rushed", "cannot_change"), ("CI", "unknown_field")):
        with pytest.raises(Refusal) as refusal:
            result_of(document | {"ways": {"factors": {name: True}}}, OURS)
        assert [(one.field, one.code) for one in refusal.value.problems] == [(f"ways.factors.{name}", code)]


def test_a_search_of_too_many_questions_is_refused():
    many = {OwnQuestion(f"q{at}", "Q", "В", can_change=True): ANSWERS[REVIEW] for at in range(20)}
    ways = {"factors": {question.name: True for question in many}}

    with pytest.raises(Refusal) as refusal:
        result_of(PLAN | {"requirement": {"lambda": 1e-9}, "ways": ways}, asking(many))

    assert refusal.value.problems[0].code == "too_many_combinations"


def test_a_way_becomes_an_alternative(owner_client, add):
    reasons = {"factors.CI": "Our pilot", "factors.code_review": "A guess"}
    limit = {"lambda": result_of(PLAN).rate * 0.4}
    url = reverse("ways", args=[add(factors=CI | {"code_review": 1.1}, reasons=reasons, requirement=limit).pk])

    page = owner_client.get(url, {"search": "", "factors.code_review": "on"})
    changes = html.unescape(re.search(r'name="changes" value="([^"]*)"', page.text)[1])
    owner_client.post(url, {"base": 1, "changes": changes})

    assert "Is the date fixed?" not in text_of(page)
    alternative = Estimate.objects.get(name="Is code reviewed? — Always").revision
    assert alternative.document["reasons"] == {"factors.CI": "Our pilot"}
    assert alternative.result["faults_initial"] == pytest.approx(FAULTS * 0.7 * 0.5)


@pytest.mark.parametrize("is_retired", [lambda one: one.key == "all", lambda one: one.table == REVIEW.table])
def test_a_retired_answer_is_asked_again(owner_client, add, is_retired):
    estimate = add(factors=CI | {"code_review": "all"})
    publish(Edition("Later", [replace(one, retired=True) if is_retired(one) else one for one in OURS.rows]))

    offer = text_of(owner_client.get(reverse("move-estimate", args=[estimate.pk])))
    asked = text_of(press_move(owner_client, estimate))
    owner_client.post(edit_url(estimate), {"factors.code_review": "", "go": "report"})

    assert "Always" in offer
    assert re.search(r"Is code reviewed\?:? .*Always", asked)
    saved = Estimate.objects.get().revision
    assert (saved.document["factors"], saved.edition_id) == (CI, current_edition().id)


LACKING = {
    "own": {"factors": {"rushed": "yes"}},
    "history": {"history": [{"program": PLAN | {"name": "Old", "factors": {"rushed": "yes"}}, "faults": 100}]},
    "ways": {"requirement": {"per_month": 1}, "ways": {"factors": {"code_review": True}}},
}


@pytest.mark.parametrize("place", LACKING)
def test_an_answer_to_a_question_that_the_edition_lacks_is_passed_over(owner_client, add, place):
    estimate = add(**LACKING[place])
    publish(Edition("Plain", [replace(one, source="Ours") for one in bundled_edition().rows]))

    offer = text_of(owner_client.get(reverse("move-estimate", args=[estimate.pk])))
    report = text_of(press_move(owner_client, estimate))

    moved = Estimate.objects.get().revision
    assert (moved.edition_id, moved.document) == (current_edition().id, estimate.revision.document)
    # One project that had half its predicted faults, beside the tables' own weight.
    prior = current_edition().table("constant", "empirical")["history_prior"].value
    assert moved.result["faults_initial"] == pytest.approx(
        FAULTS * (0.5 ** (1 / (1 + prior)) if place == "history" else 1)
    )
    assert all("are passed over" in page and "history.0" not in page for page in (offer, report))

    owner_client.post(edit_url(estimate, "program"), {"lines": "60k", "go": "report"})
    assert Estimate.objects.get().revision.document["lines"] == 60_000


def test_the_track_record_scores_a_project_without_the_answers_that_the_edition_lacks(owner, owner_client):
    add_past_projects(owner=owner, entries=[LACKING["history"]["history"][0] | {"id": uuid.uuid4()}])

    page = owner_client.get(reverse("history"))

    assert charts_of(page)[0]["data"][0]["x"] == pytest.approx([FAULTS])
    assert "passed over: rushed" in text_of(page)


def test_a_column_that_became_a_question_calibrates_at_once(owner, owner_client, add):
    estimate, tags = add(), {REVIEW.label_en: "Always"}
    entry = {"id": uuid.uuid4(), "program": {"name": "Old", "lines": 9000}, "faults": 20, "tags": tags}
    add_past_projects(owner=owner, entries=[entry])

    owner_client.post(reverse("calibrate", args=[estimate.pk]), {"base": 1, "past": entry["id"]})

    assert Estimate.objects.get().revision.document["history"][0]["program"]["factors"] == {"code_review": "all"}


def test_the_api_and_a_project_file_carry_a_question(owner_client, client, project, add):
    estimate = add(factors={"code_review": "all"})

    rows = client.get("/api/v1/editions/current").json()["rows"]
    exported = owner_client.get(reverse("export-project", args=[project.pk])).getvalue()
    owner_client.post(reverse("delete-project", args=[project.pk]))
    owner_client.post(reverse("import-project"), {"file": SimpleUploadedFile("p.json", exported)})
    result = client.post("/api/v1/evaluate", json.dumps(estimate.revision.document), "application/json").json()

    assert {one["key"] for one in rows if one["table"] == REVIEW.table} == {"never", "some", "all"}
    assert Estimate.objects.exclude(pk=estimate.pk).get().revision.result == estimate.revision.result
    asked = next(one for one in result["trace"] if one["name"] == "factors.code_review")
    assert asked["title"] == {"label_en": REVIEW.label_en, "label_ru": REVIEW.label_ru}


def test_the_track_record_asks_and_exports_them(owner_client, owner, add):
    tagged = {"program": {"name": "Old", "lines": 900, "factors": {"CI": 0.8}}, "faults": 4, "tags": {"Rushed": "да"}}
    add_past_projects(owner=owner, entries=[tagged | {"id": (old := "0" * 32)}])
    owner_client.post(reverse("add-past"), {"name": "New", "lines": 9, "faults": 1, "factors.code_review": "some"})

    exported = owner_client.get(reverse("export-past", args=["csv"])).getvalue()
    form = owner_client.get(reverse("edit-past", args=[PastProject.objects.get(pk=old).pk]))

    read = {one.project.program.name: one.project.program.factors for one in read_grouped(exported, OURS, ".")[1]}
    assert read == {"Old": {"CI": 0.8, "rushed": "yes"}, "New": {"code_review": "some"}}
    assert ('<option value="yes" selected>It is' in form.text, "tag.Rushed" in form.text) == (True, False)
    assert value_of(form, "factors.CI") == "0.8"
