"""Checks the wizard's questions about the year in service, and the same answers in tables and the track record."""

import re

import pytest
from django.urls import reverse

from estimates import services
from estimates.kinds.program.wizard.controls.history import with_own_answers
from estimates.kinds.program.wizard.form import WizardForm, answers_for, merge
from estimates.models import Draft, Estimate, PastProject
from reliability.engine.editions.bundled import bundled_edition
from reliability.reading.past_projects import entry_from, fields_of, read_past_projects
from reliability.reading.programs import read_programs
from tests.helpers import result_of
from tests.pages import signed_state, text_of

pytestmark = pytest.mark.django_db
RELEASE = {"area": "management", "lines": "6500", "service.kind": "~release", "service.every": "2", "service.age": "18"}
GOAL = {"requirement.availability": "99.9%", "critical_share": "7%", "mttr": "45 min"}
FORTNIGHTLY = {"method": "empirical", "area": "management", "lines": 6500, "service": {"change": 2.17, "age": 18}}
FORTNIGHTLY |= {"requirement": {"availability": 0.999}, "critical_share": 0.07, "mttr": 0.75}
OUTAGES = {"similar.failures": "26", "similar.hours": "12 months", "similar.counts": "outages"}


def read(answers):
    return WizardForm.read(merge({}, {"method": "empirical"} | answers), bundled_edition())


def test_a_release_is_judged_with_all_those_before_it(client):
    first = client.get("/new/plan/").text
    client.post("/new/plan/", RELEASE)

    panel = text_of(client.post("/panel/goal/", GOAL | {"signed_state": signed_state(client.get("/new/goal/"))}))

    assert first.index('id="releases"') < first.index(
        reverse("new-log") + '?start=service"', first.index('<form id="editor')
    )
    assert first.index('id="releases"') < first.index('id="area"')
    assert read(RELEASE | GOAL).document == FORTNIGHTLY
    assert all(said in panel for said in ("miss the goal 6 of 12", "worst month 44%"))


@pytest.mark.parametrize(
    ("every", "age", "service"),
    [
        ("14 days", "1.5 years", {"change": 2.17, "age": 18}),
        ("1 месяц", "2 года", {"change": 1, "age": 24}),
        ("3 months", "6", {"change": 0.333, "age": 6}),
        ("1 day", "1 year", {"change": 30.4, "age": 12}),
    ],
)
def test_releases_are_read_as_people_say_them(every, age, service):
    assert read(RELEASE | {"service.every": every, "service.age": age}).document["service"] == service


def test_only_the_chosen_kind_of_plan_counts():
    both = RELEASE | {"service.change": "5%"}

    assert read(both | {"service.kind": "~new"}).document["service"] == {"change": 0.05}
    assert read(both).document["service"] == FORTNIGHTLY["service"]


@pytest.mark.parametrize("method", ["empirical", "2021"])
def test_the_usual_outage_is_about_half_the_mean_on_either_path(method):
    usual = read(RELEASE | GOAL | {"method": method, "mttr": "20 min", "mttr~kind": "usual"})

    # It is the mean of a lognormal with a median of 20 minutes and an sd of ln of 1.2.
    assert usual.document["mttr"] == pytest.approx(41.09 / 60, rel=1e-3)


@pytest.mark.parametrize("typed", ["1500", "€1,500", "$ 1.5k", "1 500 руб.", "1500 €"])
def test_a_cost_may_come_with_its_currency(typed):
    assert read(RELEASE | {"incident_cost": typed}).document["incident_cost"] == 1500


@pytest.mark.parametrize(
    ("step", "answers", "field", "code"),
    [
        ("plan", RELEASE | {"service.every": ""}, "service.every", "required"),
        ("plan", RELEASE | {"service.age": ""}, "service.age", "required"),
        ("plan", RELEASE | {"service.age": "0"}, "service.age", "zero"),
        ("plan", RELEASE | {"service.age": "60 years"}, "service.age", "out_of_range"),
        ("goal", {"minute_cost": "5"}, "mttr", "needed_for_downtime"),
        ("goal", {"miss_cost": "5"}, "miss_cost", "miss_needs_goal"),
        ("goal", {"service.months": "1.5"}, "service.months", "not_whole"),
        ("goal", OUTAGES | {"similar.age": "-1"}, "similar.age", "out_of_range"),
    ],
)
def test_an_error_stands_at_its_field_and_there_is_no_verdict(client, step, answers, field, code):
    client.post("/new/plan/", RELEASE if step == "goal" else {})

    page = client.post(f"/new/{step}/", answers, follow=True)

    form = read(Draft.objects.get().answers)
    assert ({name: one.code for name, one in form.problems.items()}, form.result) == ({field: code}, None)
    assert re.search(rf'id="input-{field}"[^>]*aria-invalid', page.text)
    assert answers.items() <= Draft.objects.get().answers.items()
    assert client.get("/new/check/").status_code == 200


@pytest.mark.parametrize("method", ["empirical", "2021"])
@pytest.mark.parametrize(
    "fields",
    [
        {"service": {"change": 2.17431, "age": 18.5, "months": 24, "half_life": 1.5}},
        {"service": {"change": 100, "age": 600}},
        {"service": {"change": 0.001, "age": 1}},
        {"service": {"change": 0.1}, "incident_cost": 0, "incident_hours": 2.5, "currency": "у.е."},
        {"minute_cost": 3, "miss_cost": 1000, "cost": 5, "fault_cost": 7},
    ],
)
def test_a_document_from_elsewhere_survives_editing(method, fields):
    document = FORTNIGHTLY | {"method": method} | fields

    form = WizardForm.read(answers_for(document, bundled_edition()), bundled_edition())

    assert (form.problems, {"method": "2021"} | form.document) == ({}, document)


def test_counted_outages_need_no_share_and_displace_one():
    alone, beside = (read(RELEASE | GOAL | OUTAGES | {"critical_share": share}) for share in ("", "7%"))

    assert alone.result.year == beside.result.year
    assert alone.result.monthly.outages * sum(alone.result.service.shape) == pytest.approx(26)
    assert (list(alone.cautions), list(beside.cautions)) == ([], ["critical_share"])


def test_an_alternative_with_fewer_releases_leaves_the_past_as_it_was():
    planned = read(RELEASE | GOAL | OUTAGES)

    answers = with_own_answers(planned.answers, planned.document)
    slower = WizardForm.read(answers | {"service.every": "4"}, bundled_edition())

    assert slower.result.year.outages_mean / planned.result.year.outages_mean == pytest.approx(0.5, abs=0.005)


def test_a_goal_may_hold_an_availability_and_a_number_of_incidents():
    form = read(RELEASE | GOAL | {"requirement.per_month": "40", "requirement.per_month~unit": "failures"})

    goal = form.result.year.goal
    assert (goal.availability, goal.per_month, goal.counts) == (0.999, 40, "failures")
    assert WizardForm.read(answers_for(form.document, bundled_edition()), bundled_edition()).document == form.document


def test_a_similar_systems_age_reaches_the_estimate_and_the_track_record(owner_client):
    owner_client.post("/new/plan/", {"area": "management", "function_points": "420"})
    owner_client.post("/new/goal/", OUTAGES | {"similar.age": "2 years", "go": "report"})

    record = PastProject.objects.get()
    assert record.entry["age"] == Estimate.objects.get().revision.document["history"][0]["age"] == 24
    assert 'name="age" value="24"' in owner_client.get(reverse("edit-past", args=[record.pk])).text
    assert "after 24 months in service" in text_of(owner_client.get(reverse("history")))


def test_a_way_says_what_it_saves(owner_client, project, owner):
    document = FORTNIGHTLY | {"miss_cost": 1000, "currency": "€"}
    estimate = services.create_estimate(project=project, author=owner, document=document, edition=bundled_edition())

    text = text_of(owner_client.get(reverse("ways", args=[estimate.pk]) + "?search&testing=on"))

    length, saved = re.search(r"Test ([\d.]+) times.*?on average ([\d,]+)\s€", text).groups()
    before, after = (result_of(document | {"testing": {"length": one}}) for one in (1, float(length)))
    assert float(saved.replace(",", "")) == pytest.approx(before.expected_cost - after.expected_cost, rel=0.02)
    assert after.requirement.chance >= 0.5


def test_a_table_of_programs_takes_releases_and_costs():
    table = "Метод;Строк кода;service.change;Выпуски идут уже, месяцев;Цена инцидента;Валюта\n"
    table += "эмпирический;6500;2,17;1,5 года;5 000 ₽;₽\nэмпирический;6500;;18;;"

    good, bad = read_programs(table.encode(), "plans.csv", bundled_edition(), ",").rows

    expected = {"service": FORTNIGHTLY["service"], "incident_cost": 5000, "currency": "₽"}
    assert good.document == {"method": "empirical", "lines": 6500} | expected
    assert [(one.code, one.params["column"]) for one in bad.problems] == [("age_needs_change", "D")]


def test_a_table_of_finished_projects_takes_an_age():
    table = "Name,Lines,Failures,Hours,Months in service before that\nOld,9000,4,1 month,2 years"

    [row] = read_past_projects(table, bundled_edition(), ".")[1]

    assert (row.project.age, row.project.hours) == (24, 730.5)
    assert entry_from(fields_of(row.entry)) == row.entry


@pytest.mark.parametrize(
    ("count", "time", "hours"),
    [
        ("26 outages", "a year", 8760),
        ("26 раз", "полгода", 4380),
        ("26", "30 days", 720),
        ("26 times", "one month", 730.5),
        ("26 инцидентов", "2 недели", 336),
    ],
)
def test_a_similar_system_is_read_as_people_say_it(count, time, hours):
    (past,) = read(RELEASE | OUTAGES | {"similar.failures": count, "similar.hours": time}).document["history"]

    assert (past["failures"], past["hours"]) == (26, hours)


@pytest.mark.parametrize("typed", ["30m", "30 м", "half an hour", "полчаса", "30 mins"])
def test_an_outage_of_30m_lasts_minutes(typed):
    assert read(RELEASE | GOAL | {"mttr": typed}).document["mttr"] == 0.5


@pytest.mark.parametrize(
    ("answers", "field", "told"),
    [
        ({"testing": "~length", "testing.length": "30 days"}, "testing.length", "takes 20 days, 30 days is 1.5."),
        (OUTAGES | {"similar.failures": "lots"}, "similar.failures", "For example: 26."),
        (OUTAGES | {"similar.hours": "6m"}, "similar.hours", "For example: 6 weeks or 3 months."),
        ({"requirement.availability": "three nines"}, "requirement.availability", "For example: 99.9% or 0.999."),
        ({"testing": "~budget", "testing.hours": "40"}, "testing.hours", "of the usual instead, such as 1.5."),
    ],
)
def test_a_refusal_says_what_works(answers, field, told):
    assert read(RELEASE | answers).note(field).text.endswith(told)


def test_planning_leaves_the_catalogue_to_the_published_path(client):
    plan, published = client.get("/new/plan/").text, client.get("/new/program/").text

    assert ("C++ Builder" in plan, "C++ Builder" in published) == (False, True)
    assert plan.index("untested on today") < plan.index('id="novelty"') < plan.index('id="tools"')
    assert re.search(r"Management and information systems.{,40}SaaS", plan, re.S)
