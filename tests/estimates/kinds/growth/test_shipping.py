"""The decision to ship, from the editor to the report, share links and downloads."""

import datetime
import io
import re

import openpyxl
import pytest
from django.test import Client
from django.utils import timezone

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.kinds.growth.inputs import log_inputs
from estimates.pages.sharing.services import create_share
from tests.estimates.kinds.growth.logs import WEEKLY
from tests.estimates.reports import samples
from tests.helpers import result_of
from tests.pages import charts_of, text_of, whole_report

PLANNED = WEEKLY | {"ship": 77, "delay_cost": 20, "fault_cost": 100}
IN_HOURS = {
    "kind": "growth",
    "periods": [{"end": 40 * week, "failures": count} for week, count in enumerate((30, 22, 15, 11, 8, 5, 4, 3), 1)],
    "start": "2026-03-02",
    "until": "2026-04-26",
    "requirement": {"mttf": 15},
}


def refused(editor):
    """Returns the names of the inputs that the page marks as wrong."""
    inputs = re.findall(r"<input[^>]*>", editor.page.text)
    return [re.search(r'name="(.*?)"', one)[1] for one in inputs if 'aria-invalid="true"' in one]


@pytest.mark.parametrize(("log", "kept"), [(WEEKLY, 77), (IN_HOURS, "2026-05-17")])
def test_the_release_is_typed_as_a_date_and_reopens_as_one(edit, log, kept):
    editor = edit(log)

    saved = editor.save(ship="2026-05-17", delay_cost="20", fault_cost="100")

    assert (saved.document["ship"], saved.result["ship"]["days"]) == (kept, 21)
    assert editor.fields["settings.0.ship"] == "2026-05-17"


@pytest.mark.parametrize(
    ("log", "typed", "name", "said"),
    [
        (WEEKLY, {"ship": "2026-04-01"}, "ship", "before the end of observation"),
        (WEEKLY, {"ship": "2026-05-17", "fault_cost": "9"}, "fault_cost", "Give the other too"),
        (WEEKLY, {"days_off": "2026-03-09..2026-03-02"}, "days_off", "ends before it begins"),
        (WEEKLY, {"observed": "2199-01-01"}, "observed", "has not come yet"),
        (IN_HOURS, {"until": "2199-01-01"}, "until", "has not come yet"),
    ],
)
def test_a_bad_plan_is_refused_at_its_input(edit, log, typed, name, said):
    editor = edit(log)

    assert said in editor.press("report", **typed)
    assert refused(editor) == [f"settings.0.{name}"]


def test_a_goal_is_offered_from_the_logs_own_rate(edit):
    editor = edit(WEEKLY | {"requirement": None})

    editor.press("goal-2")

    assert float(editor.fields["settings.0.mttf"]) == pytest.approx(2 / result_of(WEEKLY).rate[1], rel=0.05)


def test_a_week_added_by_hand_moves_the_last_day_on(edit):
    saved = edit(IN_HOURS).save({"periods.8.end": "360", "periods.8.failures": "6"})

    assert saved.document["until"] == "2026-05-03"
    assert saved.result["release"]["milestones"][1]["date"] > str(result_of(IN_HOURS).release.milestones[1].date)


def test_the_last_day_never_moves_past_today(edit):
    today = timezone.localdate()
    dates = {"start": str(today - datetime.timedelta(57)), "until": str(today - datetime.timedelta(2))}

    saved = edit(IN_HOURS | dates).save({"periods.8.end": "360", "periods.8.failures": "6"})

    assert saved.document["until"] == str(today)


@pytest.mark.parametrize(
    ("typed", "times"),
    [
        ("121.9 h", [121.9]),
        ("90 min", [1.5]),
        ("3 17.5 40", [3, 17.5, 40]),
        ("3; 17.5;40", [3, 17.5, 40]),
        ("3, 17.5, 40", [3, 17.5, 40]),
        ("3 h 17.5 h", [3, 17.5]),
    ],
)
def test_a_cell_takes_a_unit_and_several_times(edit, typed, times):
    assert edit({"kind": "growth", "failures": []}).save({"failures.0.time": typed}).document["failures"] == times


def test_each_revision_shows_how_the_chance_on_the_day_has_moved_in_links_too(add_log, owner, owner_client):
    log = add_log(PLANNED | {"periods": WEEKLY["periods"][:7]})
    log = services.save_estimate(estimate=log, base=1, author=owner, document=PLANNED, edition=current_edition())
    chances = [one.result["ship"]["chance"] for one in log.revisions.order_by("number")]
    link = create_share(project=log.project, estimates=[log], author=owner)

    for client, url in ((owner_client, log.get_absolute_url()), (Client(), link.get_absolute_url())):
        text = text_of(whole_report(client, url))
        assert f"At the last update (2026-04-19), the chance on the day was {chances[0]:.0%}." in text
        assert charts_of(client.get(url, {"tab": "forecast"}))[0]["data"][0]["y"] == pytest.approx(chances, abs=1e-3)


def test_the_workbook_works_out_each_delays_saving():
    file, delays = samples.file_of("xlsx", [PLANNED]), result_of(PLANNED).ship.delays
    values, formulas = (
        [row[2].value for row in sheet.iter_rows() if row[0].value == "Net saving"]
        for sheet in (openpyxl.load_workbook(io.BytesIO(file), data_only=only).worksheets[0] for only in (True, False))
    )

    assert values == pytest.approx([100 * one.found - 20 * one.delay for one in delays])
    assert all(one.startswith("=") for one in formulas)


@pytest.mark.parametrize(("ship", "is_judged"), [(70, True), (3000, False)])
def test_the_delays_give_a_chance_only_for_a_day_that_can_be_judged(ship, is_judged, add_log, owner_client):
    log = add_log(WEEKLY | {"ship": ship, "requirement": {"mttf": 40}})

    text = text_of(owner_client.get(log.get_absolute_url()))

    assert ("too far off to judge" not in text, "Delay Chance Bugs caught" in text) == (is_judged, is_judged)


def test_two_dates_for_one_log_are_ranked_by_their_chances(owner_client, add_log, project):
    log = WEEKLY | {"requirement": {"mttf": 3}}
    for name, day in (("Soon", 77), ("Later", 98)):
        add_log(log | {"ship": day}, name)

    page = owner_client.get(f"{project.get_absolute_url()}compare/", {"kind": "growth"})

    assert "“Later” is likeliest to meet its goal at its release" in text_of(page)


def test_the_inputs_name_the_priorities_that_were_taken_for_serious(add_log):
    reports = [{"at": 1, "priority": "Blocker"}, {"at": 2, "priority": "Minor"}]
    log = add_log({"kind": "growth", "failures": [1, 2], "reports": reports})

    assert log_inputs(log.revision.document, result_of(log.revision.document))["Serious priorities"] == "Blocker"
