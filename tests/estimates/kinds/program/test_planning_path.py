"""The wizard's planning path, and what it shares with the published one."""

import re
from dataclasses import replace

import pytest
from django.urls import reverse

from coefficients_admin.services import keep_private
from estimates import services
from estimates.kinds.program.wizard.controls.catalogue import functions
from estimates.kinds.program.wizard.form import WizardForm, answers_for
from estimates.kinds.program.wizard.questions import PLANNING, PUBLISHED
from estimates.models import Draft, Estimate, PastProject, Project
from reliability.engine.editions.bundled import bundled_edition, bundled_editions
from reliability.engine.editions.edition import Edition
from tests.helpers import result_of
from tests.pages import signed_state, text_of

pytestmark = pytest.mark.django_db
PLAN = {"area": "management", "function_points": "420"}
PLANNED = {"method": "empirical", "area": "management", "function_points": 420}
LAST_YEAR = {"similar.failures": "26", "similar.hours": "1 year"}


def read(**answers):
    return WizardForm.read({"method": "empirical"} | answers, bundled_edition())


def edit_url(estimate, step):
    return reverse("wizard-edit", args=[estimate.pk, step])


def stored():
    return Estimate.objects.get().revision


@pytest.fixture
def add(project, owner):
    return lambda document, edition=None: services.create_estimate(
        project=project, author=owner, document=document, edition=edition or bundled_edition()
    )


def test_both_paths_read_every_field():
    planning, published = ({name for one in path.questions for name in one.fields} for path in (PLANNING, PUBLISHED))

    assert planning - {"reuse~scope"} == published


def test_two_steps_build_the_document(owner_client):
    goal = {"requirement.availability": "99.9%", "critical_share": "5%", "mttr": "30 min", "testing": "~length"}
    goal |= {"testing.length": "1.5x", "cost": "40k", "fault_cost": "2,000"}

    assert owner_client.post("/new/plan/", PLAN | {"language~code": "csharp"}).url == "/new/goal/"
    assert owner_client.post("/new/goal/", goal).url == "/new/check/"
    review = text_of(owner_client.get("/new/check/"))
    owner_client.post("/new/check/")

    assert stored().document == PLANNED | {
        **{"format": 1, "language": "csharp", "critical_share": 0.05, "mttr": 0.5, "testing": {"length": 1.5}},
        **{"requirement": {"availability": 0.999}, "cost": 40_000, "fault_cost": 2000},
    }
    assert stored().result["faults_remaining"] == pytest.approx(420 * 59 * 0.004 / (1 + 9 * 1.5))
    assert all(said in review for said in ("Test 1.5 times as long as usual", "30 min", "Only new and changed code"))


def test_it_speaks_in_todays_words(client):
    client.post("/new/plan/", PLAN | {"organisation": "organic", "tools": "high-level/wan"})

    for step in PLANNING.steps:
        assert not re.search(
            r"\bQ\b|λ|MIPS|the processor|Processor|[а-я]", text_of(client.get(f"/new/{step}/")).replace("Русский", "")
        )
    before, folded = client.get("/new/plan/").text.split("Older families of tools")
    assert "FoxPro" in folded
    assert "FoxPro" not in before


@pytest.mark.parametrize("start", ["plan", "program"])
def test_the_panel_has_no_figure_before_the_first_answer(client, start):
    fragment = client.post(f"/panel/{start}/", {"signed_state": signed_state(client.get(f"/new/{start}/"))})

    assert set(re.findall(r"<dd[^>]*>(.*?)</dd>", fragment.text)) == {"—"}


def test_the_panel_counts_the_years_incidents(client):
    client.post("/new/plan/", PLAN)
    typed = {"signed_state": signed_state(client.get("/new/goal/")), "critical_share": "50%", "mttr": "2"}

    text = text_of(client.post("/panel/goal/", typed))

    # 420 × 53 × 0.004 / 10 = 8.9 bugs, each with 0.00068 × 730.5 incidents a first month, and 6.7 times that a year.
    assert "Incidents in the year 30" in text
    assert re.search(r"Downtime in the year 2\d\sh", text)


def test_each_start_opens_its_own_method_and_continuing_keeps_the_drafts(client):
    client.post("/new/plan/", PLAN)

    assert client.get("/new/continue/").url == "/new/plan/"
    assert client.get("/new/testing/?check").url == "/new/goal/?check="
    assert "Time to failure" in text_of(client.get("/new/program/"))
    assert Draft.objects.get().answers["method"] == "empirical"
    assert client.post("/new/program/").url == "/new/team/"
    assert client.get("/new/continue/").url == "/new/program/"


def test_switching_there_and_back_keeps_every_answer(owner_client, add):
    document = {"lines": 9000, "team": {"junior": 2}, "reuse": "20-40", "mips": 50, "cpu_share": 0.5, "testing": 20}
    document |= {"requirement": {"mttf": 100}, "test_rigs": 2, "reasons": {"testing": "ours"}}
    estimate = add(document)

    assert owner_client.post(edit_url(estimate, "testing"), {"go": "switch"}).url == edit_url(estimate, "goal")
    owner_client.post(edit_url(estimate, "check"), {"go": "report"})
    assert stored().document == document | {"format": 1, "method": "empirical"}
    assert owner_client.get(edit_url(estimate, "program")).url == edit_url(estimate, "plan")

    owner_client.post(edit_url(estimate, "check"), {"go": "switch"})
    owner_client.post(edit_url(estimate, "check"), {"go": "report"})
    assert stored().document == document | {"format": 1}


def test_signing_in_from_an_untouched_plan_makes_no_project(client, owner, password):
    client.post("/new/plan/", {"reuse~scope": "~new", "go": "goal"})

    client.post(reverse("sign-in"), {"username": "owner", "password": password})

    assert not Project.objects.exists()


@pytest.mark.parametrize("method", [{"method": "empirical"}, {}], ids=["planning", "published"])
@pytest.mark.parametrize(
    "fields",
    [
        {"function_points": {"low": 300, "value": 420.5, "high": 600}, "language": "c"},
        {"function_points": 9, "reasons": {"function_points": "counted"}, "testing": {"length": 0}},
        {"lines": 9, "reused_share": 0.4, "reuse": "none", "base_density": 0.002, "cost": 0, "fault_cost": 1.25},
        {"lines": 9, "factors": {"ci": 0.8, "ai": {"low": 1, "value": 2, "high": 3}}, "reasons": {"factors.ci": "x"}},
        {"lines": 9, "requirement": {"per_month": 3}},
        {"lines": 9, "critical_share": 0.1, "requirement": {"per_month": 3}},
        {"lines": 9, "critical_share": 0.1, "requirement": {"per_month": 3, "counts": "failures"}},
        {"lines": 9, "critical_share": 0.1, "requirement": {"per_month": 3, "lambda": 1, "counts": "failures"}},
        {"lines": 9, "critical_share": 0.1, "mttr": 1, "requirement": {"availability": 0.9, "counts": "failures"}},
    ],
)
def test_a_document_from_elsewhere_survives_editing(owner_client, add, method, fields):
    estimate = add(document := {"format": 1} | method | fields)
    start = "plan" if method else "program"

    assert (
        WizardForm.read(answers_for(document, bundled_edition()), bundled_edition()).result.rate
        == result_of(document).rate
    )
    owner_client.post(edit_url(estimate, start), {"area": "telecom", "go": "report"})
    assert stored().document == document | {"area": "telecom"}


@pytest.mark.parametrize(
    ("answers", "points"),
    [
        ({"lines": "420 function points"}, 420),
        ({"lines": "420 функциональных точек"}, 420),
        ({"size~helper": "points_indicative", "indicative.kept": "6", "indicative.read": "14", "lines": "old"}, 420),
        (
            {"size~helper": "points_estimated"}
            | {f"estimated.{kind}": str(10**place) for place, kind in enumerate(["kept", "read", "inputs", "outputs"])}
            | {"estimated.queries": "2"},
            7 + 50 + 400 + 5000 + 8,
        ),
    ],
)
def test_ways_to_give_function_points(answers, points):
    assert read(**answers, **{"language~code": "sql"}).result.lines == points * 21


def test_ticked_functions_become_parts():
    answers = {"size~helper": "catalogue", "catalogue~ticks": ["101", "709"], "catalogue~environment": "delphi"}

    document = read(**answers).document

    assert (document["lines"], document["size_parts"][0]) == (750, {"name": "101 Data input", "lines": 100})
    assert len(functions()) == 54


def test_a_size_in_points_is_offered_as_an_earlier_project(owner_client, add):
    add(PLANNED)

    assert "(22,260)" in owner_client.get("/new/plan/").text


@pytest.mark.parametrize(("scope", "factor"), [("~new", 1), ("~all", 1 - 0.9 * 0.4)])
def test_reuse_is_discounted_once(scope, factor):
    form = read(lines="1000", reused_share="40%", reuse="60-plus", **{"reuse~scope": scope})

    assert pytest.approx(factor) == form.result.S


def test_a_goal_of_incidents_counts_them_all_and_a_later_availability_does_not():
    monthly = read(lines="9", critical_share="5%", **{"requirement.per_month": "3"})
    changed = answers_for(monthly.document, bundled_edition()) | {"requirement.per_month": "", "mttr": "1"}

    assert monthly.result.requirement.counts == "failures"
    assert read(**changed | {"requirement.availability": "99%"}).result.requirement.counts == "outages"


@pytest.mark.parametrize(
    ("step", "answers", "field", "says"),
    [
        ("plan", {"lines": "5k", "function_points": "420"}, "function_points", "not both"),
        ("plan", {"function_points": "lots"}, "function_points", "not a number"),
        ("plan", {"lines": "5", "reuse~scope": "~all"}, "reused_share", "needs an answer"),
        ("plan", {"size~helper": "points_indicative"}, "indicative.kept", "needs an answer"),
        ("plan", {"size~helper": "catalogue"}, "catalogue~ticks", "needs an answer"),
        ("plan", PLAN | {"language~code": "lisp"}, "language~code", "not one of the choices"),
        ("goal", {"testing": "~budget", "testing.hours": "700"}, "testing.hours", "multiple of the usual"),
        ("goal", {"testing": "~length", "testing.length": "+50%"}, "testing.length", "not a number"),
        ("goal", {"requirement.availability": "99.9%"}, "mttr", "how long recovery takes"),
        ("goal", {"requirement.availability": "99%", "mttr": "soon"}, "mttr", "not a number"),
        ("goal", LAST_YEAR, "similar.counts", "only outages, or all failures"),
        (
            "goal",
            {"requirement.per_month": "1", "requirement.per_month~unit": "outages"},
            "critical_share",
            "this share",
        ),
        (
            "goal",
            {"requirement.per_month": "1", "requirement.mttf": "99", "critical_share": "5%"},
            "requirement.per_month",
            "Keep one",
        ),
    ],
)
def test_an_error_stands_at_its_field_and_nothing_is_lost(client, step, answers, field, says):
    client.post("/new/plan/", PLAN if step == "goal" else {})

    page = client.post(f"/new/{step}/", answers, follow=True)

    assert says in re.search(rf'id="note-{field}"[^>]*>([^<]*)', page.text)[1]
    assert answers.items() <= Draft.objects.get().answers.items()
    assert says in text_of(client.get("/new/check/"))


def test_a_similar_systems_outages_are_not_taken_for_all_its_failures(owner_client):
    """26 outages of an hour in a year is 99.7%, so a system like it is not likely to reach 99.9%."""
    goal = {"critical_share": "5%", "mttr": "1", "requirement.availability": "99.9%", "go": "report"}
    owner_client.post("/new/program/", {"lines": "50k"})

    owner_client.post("/new/testing/", goal | LAST_YEAR | {"similar.counts": "outages"})

    assert stored().result["lambda_critical"] == pytest.approx(26 / 8760)
    assert stored().result["requirement"]["verdict"] == "unlikely"


def test_the_track_record_can_score_a_similar_systems_outages(owner_client):
    owner_client.post("/new/plan/", PLAN)
    owner_client.post("/new/goal/", LAST_YEAR | {"similar.counts": "outages", "critical_share": "5%", "go": "report"})

    assert PastProject.objects.get().entry["program"]["critical_share"] == 0.05


def test_the_review_leads_to_the_questions_left_folded(client):
    client.post("/new/plan/", PLAN | {"team": "senior"})

    left = " ".join(re.findall(r"Not answered (.*?) Change Not answered", text_of(client.get("/new/check/"))))

    assert "Own factors" in left
    assert "Novelty" in left
    assert "Costs" in left
    assert "Team experience" not in left
    assert "Size" not in left


def test_a_similar_system_is_taken_as_tested_for_the_usual_time():
    usual = PLAN | LAST_YEAR | {"similar.counts": "failures"}

    longer = read(**usual, **{"testing": "~length", "testing.length": "2"})

    assert read(**usual).result.rate / longer.result.rate == pytest.approx(19 / 10)


def test_ways_open_with_longer_testing_and_never_discount_new_code(owner_client, add):
    # Typically 4.4 incidents, so the goal is met, but not with a chance of 80%.
    estimate = add(PLANNED | {"requirement": {"per_month": 10}})

    text = text_of(owner_client.get(reverse("ways", args=[estimate.pk])))

    assert re.search(r"80% chance in the worst month: Test [\d.]+ times as long as usual Chance", text)
    assert "modules" not in text


def test_an_estimate_on_the_first_edition_switches_with_no_word_of_editions(owner_client, add):
    estimate = add({"area": "management", "lines": 22_260}, bundled_editions()[0])

    text = text_of(owner_client.post(edit_url(estimate, "check"), {"go": "switch"}, follow=True))

    assert "Incidents in the year 30" in text
    assert "edition" not in text


def test_an_edition_without_the_tables_says_so(owner_client, add):
    own_rows = [replace(row, value=3) if row.key == "student" else row for row in bundled_editions()[0].rows]
    keep_private(content=(first := Edition("Ours", own_rows)))
    estimate = add({"lines": 9}, first)

    assert "cannot take function points" in text_of(owner_client.get(edit_url(estimate, "program")))
    for step in ("program", "check"):
        owner_client.post(edit_url(estimate, "check"), {"go": "discard"})
        page = owner_client.post(edit_url(estimate, step), {"go": "switch"}, follow=True)
        assert f"The edition “{first.name}” has no tables for this." in text_of(page)


def test_a_goal_is_not_marked_wrong_while_its_time_to_restore_is_missing():
    form = read(**PLAN, **{"requirement.availability": "99.9%"})

    assert {name: one.code for name, one in form.problems.items()} == {"mttr": "needed_for_availability"}
    assert form.partial_result().faults_remaining == pytest.approx(420 * 53 * 0.004 / 10)


def test_a_copy_named_for_its_testing_is_renamed_when_that_is_corrected(owner_client, make_estimate):
    plan = make_estimate(method="empirical")
    for estimate, query, length in ((lambda: plan, "?start=alternative", "2"), (Estimate.objects.last, "", "3")):
        typed = {"testing": "~length", "testing.length": length, "go": "report"}
        owner_client.post(f"{estimate().get_absolute_url()}edit/goal/{query}", typed)

        assert Estimate.objects.exclude(pk=plan.pk).get().name == f"Test {length} times as long as usual"

    copy = Estimate.objects.exclude(pk=plan.pk).get()
    owner_client.post(f"{copy.get_absolute_url()}results/1/restore/", {"base": 2})

    assert Estimate.objects.get(pk=copy.pk).name == "Test 2 times as long as usual"
    assert "Length of testing ×3 → ×2 " in text_of(owner_client.get(reverse("estimate-history", args=[copy.pk])))
