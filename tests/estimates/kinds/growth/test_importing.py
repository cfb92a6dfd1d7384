import json

import pytest
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.models import Draft
from reliability.models import StagedImport
from tests.estimates.kinds.growth.importer import Importer
from tests.estimates.kinds.growth.logs import Editor
from tests.pages import text_of
from tests.reading.failure_logs.logs import workbook

HEADER = "Summary,Issue Type,Priority,Reporter,Created\n"
FIRST_WEEK = """Secret crash,Bug,Major,Secret reporter,02/Mar/26 12:00 PM
Typo,Bug,Minor,Secret reporter,03/Mar/26 12:00 PM
Hang,Bug,Major,Secret reporter,04/Mar/26 6:00 AM
Export,Story,Major,Secret reporter,06/Mar/26 9:00 AM
"""
SECOND_WEEK = "Leak,Bug,Blocker,B,10/Mar/26 6:00 PM\nColour,Bug,Minor,B,11/Mar/26 6:00 PM\n"
MAJOR_ONLY = {"tick.Priority": "Major"}


def everything_kept():
    staged = [
        [one.name, one.options, *(part.items() for part in one.parts.all())] for one in StagedImport.objects.all()
    ]
    assert staged
    return json.dumps([staged, [draft.answers for draft in Draft.objects.all()]])


def test_an_export_is_previewed_and_saved_without_its_text(importer):
    preview = importer.send(HEADER + FIRST_WEEK)

    assert "“Story” in column “Issue Type” is not counted: 1 Row 5 (06/Mar/26 9:00 AM)" in preview
    assert "D Reporter Text or names: not kept" in preview
    assert "Secret" not in everything_kept()
    assert importer.revision.number == 1

    assert "Failures read: 3." in importer.press(until="8 March 2026")
    saved = importer.revision.document
    assert (saved["failures"], saved["observed"], saved["start"]) == ([0.5, 1.5, 2.25], 7, "2026-03-02")
    assert "Secret" not in json.dumps(saved)
    assert not Draft.objects.filter(has_changes=True).exists()
    assert not StagedImport.objects.exists()


def test_next_weeks_export_is_read_alike_and_says_what_changed(importer_of):
    importer = importer_of(unit="days", requirement={"mttf": 30})
    importer.send(HEADER + FIRST_WEEK)
    importer.press(typed=MAJOR_ONLY)

    assert "Blocker 1 new value" in importer.send(HEADER + FIRST_WEEK + SECOND_WEEK)
    said = importer.press()

    assert "Failures: 2 before, 3 now. New: 1. The end of observation moves from 2026-03-06 to 2026-03-11." in said
    assert (importer.revision.number, importer.revision.document["failures"]) == (3, [0.5, 2.25, 8.75])
    assert importer.revision.document["requirement"] == {"mttf": 30}


def test_the_same_export_twice_makes_no_revision(importer):
    importer.send(HEADER + FIRST_WEEK)
    importer.press(until="2026-03-20")

    assert "already holds exactly this" in importer.send(HEADER + FIRST_WEEK)
    assert "no revision was made" in importer.press()
    assert "saved, cancelled or replaced" in importer.press()
    assert importer.revision.number == 2


@pytest.mark.parametrize(("answer", "failures"), [("keep", [0.5, 1.5, 2.25, 8.75, 9.75]), ("drop", [0.75, 1.75])])
def test_saved_failures_that_an_export_lacks_may_be_kept_or_dropped(importer, answer, failures):
    importer.send(HEADER + FIRST_WEEK)
    importer.press()

    assert "Failures in them: 3." in importer.send(HEADER + SECOND_WEEK)
    importer.press(missing=answer)

    assert importer.revision.document["failures"] == failures


def test_a_row_added_by_hand_after_the_exports_end_is_asked_about(importer_of):
    # As the editor saves it once the end has moved to the last row: with no last day.
    importer = importer_of(unit="days", start="2026-03-02", failures=[0.5, 1.5, 2.25, 10.5])

    assert "Failures in them: 1." in importer.send(HEADER + FIRST_WEEK)
    assert "moves from" not in importer.press(missing="keep")

    saved = importer.revision.document
    assert (saved["failures"], saved["until"]) == ([0.5, 1.5, 2.25, 10.5], "2026-03-12")


def test_an_answer_is_needed_once_and_only_for_its_own_column(importer):
    importer.send("Time\n3\n33")
    assert "Nothing is saved yet" in importer.press()
    importer.press(**{"steps:Time": "gaps"})

    importer.send("Time\n3\n33\n40")
    importer.press()
    assert importer.revision.document["failures"] == [3, 36, 76]

    importer.send("Hours\n3\n33\n40")
    assert "Nothing is saved yet" in importer.press()


def test_a_bad_cell_is_mended_in_the_preview(importer):
    assert "Row 3 (2) Must be a number from 0" in importer.send("T,FC\n1,4\n2,-1")
    assert "Nothing is saved yet" in importer.press()

    importer.press(typed={"cell-1-1": "1"})

    assert importer.revision.document["periods"] == [{"end": 1, "failures": 4}, {"end": 2, "failures": 1}]

    importer.send("T,FC\n1,4\n2,-1\n3,0")
    importer.press()
    assert [period["failures"] for period in importer.revision.document["periods"]] == [4, 1, 0]


def test_any_column_takes_any_role_and_keeps_it(importer):
    sheet = "Week,Failures,Hangs\n1,9,4\n2,7,3\n"
    importer.send(sheet)
    importer.press(**{"role:Hangs": "count"})
    importer.send(sheet + "3,5,1")
    importer.press()

    assert [period["failures"] for period in importer.revision.document["periods"]] == [4, 3, 1]


def test_a_page_saves_what_it_shows_whatever_another_tab_chose(importer):
    importer.send(HEADER + FIRST_WEEK)
    earlier = importer.page
    importer.press("preview", MAJOR_ONLY)
    importer.page = earlier
    importer.press()

    assert len(importer.revision.document["failures"]) == 3


def test_a_report_removed_in_the_editor_stays_out_until_it_is_counted_again(importer):
    export = "Key,Created\nK-1,2026-03-02\nK-2,2026-03-03\nK-3,2026-03-04\n"
    importer.send(export)
    importer.press()
    Editor(importer.client, importer.log).save({"failures.1.time": ""})

    assert "Left out by you: 1 Row 3 (K-2)" in importer.send(export + "K-4,2026-03-05")
    assert "K-1" not in json.dumps(importer.revision.document)
    importer.press(typed={f"row.{importer.revision.document['reports'][-1]['key']}": []})
    assert importer.revision.document["failures"] == [0.5, 1.5, 2.5, 3.5]


def test_a_refused_paste_stays_in_its_box(importer):
    page = importer.client.post(reverse("import-log", args=[importer.log.pk]), {"pasted": "<b>only</b>\nwords"})

    assert "No failure log was found" in text_of(page)
    assert "&lt;b&gt;only&lt;/b&gt;\nwords</textarea>" in page.text


def test_a_goal_in_hours_does_not_silently_become_one_in_days(importer_of):
    importer = importer_of(requirement={"mttf": 100})
    importer.send(HEADER + FIRST_WEEK)

    assert "another unit (days). Enter these in that unit, and save: Goal for the release." in importer.press()
    assert importer.revision.number == 1


def test_one_tab_does_not_answer_for_anothers_file(importer):
    other = Importer(importer.client, importer.log)
    importer.send("IF\n1\n2")
    other.send("IF\n5")

    assert "saved, cancelled or replaced" in importer.press()
    other.press()
    assert other.revision.document["failures"] == [5]


def test_a_log_that_was_saved_meanwhile_is_previewed_again(importer, owner):
    importer.send("IF\n1\n2")
    document = {"kind": "growth", "failures": [7]}
    services.save_estimate(estimate=importer.log, base=1, author=owner, document=document, edition=current_edition())

    assert "saved again meanwhile" in importer.press()
    assert importer.revision.document["failures"] == [7]


def test_an_export_that_is_pasted_into_a_cell_is_previewed_and_keeps_what_was_typed(importer):
    pasted = (HEADER + FIRST_WEEK).replace(",", "\t")
    form = {"go": "paste", "pasted": pasted, "pasted_at": "failures.0.time", "base": "1", "name": "Renamed"}

    page = importer.client.post(reverse("edit-log", args=[importer.log.pk]), form, follow=True)

    assert "Which rows are failures?" in text_of(page)
    kept = everything_kept()
    assert "Renamed" in kept
    assert "Secret" not in kept


def test_times_with_seconds_survive_the_editor(importer):
    export = "Created\n2026-03-02 10:11:29\n2026-03-02 10:11:31\n2026-03-03 23:59:59\n2026-03-04\n2026-03-05 12:00"
    importer.send(export)
    importer.press()

    assert "already holds exactly this" in importer.send(export)


def test_a_workbooks_sheet_is_chosen_and_remembered(importer):
    rows = [line.split(",") for line in (HEADER + FIRST_WEEK).splitlines()]
    importer.send(workbook(Gaps=[["IF"], [3]], Tracker=rows))
    assert "Which rows are failures?" in importer.press("preview", sheet="Tracker")
    importer.press()

    assert importer.revision.document["failures"] == [0.5, 1.5, 2.25]
    assert "already holds exactly this" in importer.send(workbook(Gaps=[["IF"], [3]], Tracker=rows))
    assert "Which sheet holds the log?" in importer.send(workbook(One=[["IF"], [3]], Two=[["IF"], [4]]))


def test_a_row_can_be_added_by_hand_after_an_import(importer):
    importer.send("IF,FT\n3,3\n30,43")
    importer.press("confirm")
    importer.press()

    importer.client.post(reverse("edit-log", args=[importer.log.pk]), {"go": "report", "failures.2.time": "50"})

    assert importer.revision.document["failures"] == [3, 43, 50]


def test_a_service_takes_its_outages_and_keeps_its_goal(importer_of):
    goal = {"availability": 0.999}
    importer = importer_of(phase="service", unit="months", outages=[], mttr=1, requirement=goal)
    incidents = "Start,End,Impact\n2026-03-02 06:00,2026-03-02 08:00,major\n2026-03-02 07:30,2026-03-02 09:00,major\n"
    importer.send(incidents + "2026-03-09 07:30,2026-03-09 07:40,minor")
    importer.press("preview", outages="Impact")
    assert "Nothing is saved yet" in importer.press()
    importer.press(typed={"tick.outage:Impact": "major"})

    saved = importer.revision.document
    assert ([outage["minutes"] for outage in saved["outages"]], saved["requirement"]) == ([120, 60], goal)
    assert "already holds exactly this" in importer.send(incidents)


def test_a_services_typed_months_are_continued_by_a_sheet(importer_of):
    typed = [{"end": 1, "failures": 9}, {"end": 2, "failures": 7}]
    importer = importer_of(phase="service", unit="months", start="2026-01-01", failures=None, periods=typed)
    importer.send("Month,Incidents\nMar 2026,5\nApr 2026,4")
    importer.press()

    assert [tuple(one.values()) for one in importer.revision.document["periods"]] == [
        (31, 9),
        (59, 7),
        (90, 5),
        (120, 4),
    ]
