import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.models import Draft, Estimate
from reliability.models import StagedImport
from tests.pages import text_of, value_of
from tests.reading.test_failure_logs import workbook

HEADER = "Summary,Issue Type,Priority,Reporter,Created\n"
FIRST_WEEK = """Secret crash,Bug,Major,Secret reporter,02/Mar/26 12:00 PM
Typo,Bug,Minor,Secret reporter,03/Mar/26 12:00 PM
Hang,Bug,Major,Secret reporter,04/Mar/26 6:00 AM
Export,Story,Major,Secret reporter,06/Mar/26 9:00 AM
"""
SECOND_WEEK = "Leak,Bug,Blocker,B,10/Mar/26 6:00 PM\nColour,Bug,Minor,B,11/Mar/26 6:00 PM\n"
MAJOR_ONLY = {"category": "Priority", "tick.Priority": "Major"}


class Importer:
    def __init__(self, client, log):
        self.client, self.log = client, log

    def send(self, text):
        self.page = self.client.post(
            reverse("import-log", args=[self.log.pk]),
            {"file": SimpleUploadedFile("log.csv", text.encode() if isinstance(text, str) else text)},
            follow=True,
        )
        self.url = self.page.wsgi_request.get_full_path()
        return text_of(self.page)

    def press(self, go="accept", **form):
        form = {"go": go, "revision": value_of(self.page, "revision"), **form}
        return text_of(self.client.post(self.url, form, follow=True))

    @property
    def revision(self):
        return Estimate.objects.get(pk=self.log.pk).revision


@pytest.fixture
def importer_of(owner_client, owner, project):
    def start(**fields):
        document = {"kind": "growth", "failures": [], **fields}
        log = services.create_estimate(
            project=project, author=owner, name="Log", document=document, edition=current_edition()
        )
        return Importer(owner_client, log)

    return start


@pytest.fixture
def importer(importer_of):
    return importer_of()


def everything_kept():
    staged = [
        [one.name, one.options, *(part.items() for part in one.parts.all())] for one in StagedImport.objects.all()
    ]
    assert staged
    return json.dumps([staged, [draft.answers for draft in Draft.objects.all()]])


def test_an_export_is_previewed_and_saved_without_its_text(importer):
    preview = importer.send(HEADER + FIRST_WEEK)

    assert "Rows left out for their type, priority or other value: 1." in preview
    assert "Columns passed over: Summary, Reporter" in preview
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
    importer.press(**MAJOR_ONLY)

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


@pytest.mark.parametrize(("answer", "failures"), [("keep", [0.5, 1.5, 2.25, 8.75, 9.75]), ("drop", [8.75, 9.75])])
def test_saved_failures_that_an_export_lacks_are_asked_about(importer, answer, failures):
    importer.send(HEADER + FIRST_WEEK)
    importer.press()

    assert "The saved log has 3 failures that this file lacks." in importer.send(HEADER + SECOND_WEEK)
    assert "Nothing is saved yet" in importer.press()
    importer.press(missing=answer)

    assert importer.revision.document["failures"] == failures


def test_a_row_added_by_hand_after_the_exports_end_is_asked_about(importer_of):
    # As the editor saves it once the end has moved to the last row: with no last day.
    importer = importer_of(unit="days", start="2026-03-02", failures=[0.5, 1.5, 2.25, 10.5])

    assert "The saved log has 1 failure that this file lacks." in importer.send(HEADER + FIRST_WEEK)
    assert "moves from" not in importer.press(missing="keep")

    saved = importer.revision.document
    assert (saved["failures"], saved["until"]) == ([0.5, 1.5, 2.25, 10.5], "2026-03-12")


def test_an_answer_is_needed_once_and_only_for_its_own_column(importer):
    importer.send("Time\n3\n33")
    assert "Nothing is saved yet" in importer.press()
    importer.press(**{"answer.steps:Time": "gaps"})

    importer.send("Time\n3\n33\n40")
    importer.press()
    assert importer.revision.document["failures"] == [3, 36, 76]

    importer.send("Hours\n3\n33\n40")
    assert "Nothing is saved yet" in importer.press()


def test_a_bad_cell_is_mended_in_the_preview(importer):
    assert "Row 3, column B (FC). Must be a number from 0" in importer.send("T,FC\n1,4\n2,-1")
    assert "Nothing is saved yet" in importer.press()

    importer.press(**{"cell.1.1": "1"})

    assert importer.revision.document["periods"] == [{"end": 1, "failures": 4}, {"end": 2, "failures": 1}]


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
    assert "Which rows are failures?" in importer.press("preview", **{"answer.sheet": "Tracker"})
    importer.press()

    assert importer.revision.document["failures"] == [0.5, 1.5, 2.25]
    assert "already holds exactly this" in importer.send(workbook(Gaps=[["IF"], [3]], Tracker=rows))
    assert "Which sheet holds the log?" in importer.send(workbook(One=[["IF"], [3]], Two=[["IF"], [4]]))


def test_a_row_can_be_added_by_hand_after_an_import(importer):
    importer.send("IF,FT\n3,3\n30,43")
    importer.press(**{"answer.time": "FT"})

    importer.client.post(reverse("edit-log", args=[importer.log.pk]), {"go": "report", "failures.2.time": "50"})

    assert importer.revision.document["failures"] == [3, 43, 50]
