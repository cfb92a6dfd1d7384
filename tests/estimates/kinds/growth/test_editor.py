import pytest
from django.conf import settings
from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone

from estimates.editor.views import open_editor
from estimates.kinds.growth.drafts import GrowthEditor
from estimates.models import Estimate
from tests.estimates.kinds.growth.logs import GROWING, WEEKLY, Editor
from tests.pages import text_of

DATED = {"kind": "growth", "unit": "days", "start": "2026-03-02", "failures": [0.5, 3.25]}


def test_a_new_log_is_offered_in_hours(owner_client):
    assert '<option value="hours" selected>' in owner_client.get(reverse("new-log"), follow=True).text


def test_a_new_log_starts_empty_and_takes_a_pasted_column(owner_client):
    editor = Editor(owner_client)

    editor.press("paste", {"name": "Beta", "pasted": "3\n33\n1,146\n", "pasted_at": "failures.0.time"}, unit="runs")
    assert not Estimate.objects.exists()
    saved = editor.save(observed="2k", mttf="500").document

    assert (editor.log.project.name, editor.log.name) == ("Beta", "Beta")
    assert (saved["unit"], saved["failures"], saved["observed"]) == ("runs", [3, 33, 1146], 2000)
    assert saved["requirement"] == {"mttf": 500}


@pytest.mark.parametrize(
    "document",
    [
        GROWING
        | {"unit": "builds", "since": 20, "ahead": [10, 50], "simulated": True, "imported": {"date": "Created"}},
        GROWING | {"unit": "hours", "requirement": {"lambda": 0.1, "hours": 2, "probability": 0.9}, "hours": [5]},
        GROWING | {"unit": "hours", "program": {"lines": 9000}, "planned": 900},
        DATED | {"failures": [0, 1 / 3, 2.5, 7]},
        WEEKLY,
    ],
)
def test_opening_and_saving_changes_nothing(document, edit):
    assert edit(document).save().number == 1


@pytest.mark.parametrize(
    ("document", "typed", "place", "cause"),
    [
        (GROWING, {"failures.100.time": "600"}, "Time of failure, row 101", "end of observation"),
        (GROWING, {"failures.100.time": "soon"}, "Time of failure, row 101", "is not a number"),
        (GROWING, {"failures.100.time": "2026-03-04"}, "Time of failure, row 101", "first day of testing"),
        (DATED, {"failures.2.time": "2026-02-01"}, "Time of failure, row 3", "before the first day"),
        (
            DATED | {"observed": 5},
            {"failures.2.time": "2026-03-12"},
            "Time of failure, row 3",
            "2026-03-12, is after the end of observation, 2026-03-06",
        ),
        (DATED, {"failures.2.time": "04/05/2026"}, "Time of failure, row 3", "month"),
        (WEEKLY, {"periods.8.end": "63", "periods.8.failures": "-2"}, "Failures in it, row 9", "from 0"),
        (WEEKLY, {"periods.8.end": "50", "periods.8.failures": "2"}, "End of the period, row 9", "56"),
    ],
)
def test_a_bad_row_is_named_and_stays_as_typed(document, typed, place, cause, edit):
    editor = edit(document)
    summary = editor.press("report", typed).partition(place + ".")[2][:150]

    assert cause in summary
    assert typed.keys() <= {name for name, text in editor.fields.items() if text}
    assert Estimate.objects.get().revision.number == 1


def test_a_later_row_moves_the_end_of_observation_at_one_press(edit):
    editor = edit(DATED | {"observed": 5, "until": "2026-03-06"})
    assert "Move the end to the last row" in editor.press("report", {"failures.2.time": "2026-03-12"})

    editor.press("observe-to-last-row")
    saved = editor.save().result

    assert (saved["observed"], saved["calendar"]["until"]) == (10.5, "2026-03-12")


def test_rows_of_the_other_form_are_not_dropped_in_silence(edit):
    editor = edit(DATED)

    assert "other table's rows are not saved" in editor.press("stay", form="periods")
    assert editor.save(form="failures").number == 1


def test_a_dated_log_takes_and_shows_dates(edit, owner_client):
    editor = edit(DATED)
    assert [editor.fields[f"failures.{row}.time"] for row in (0, 1)] == ["2026-03-02", "2026-03-05 06:00"]
    owner_client.cookies[settings.LANGUAGE_COOKIE_NAME] = "ru"

    saved = editor.save({"failures.2.time": "10.03.2026"}, observed="11 марта 2026").document

    # A failure lies in the middle of its day, and the last day is observed whole.
    assert (saved["failures"], saved["observed"]) == ([0.5, 3.25, 8.5], 10)


def test_failures_keep_their_dates_when_the_first_day_or_the_unit_changes(edit):
    editor = edit(DATED | {"failures": [day + 0.5 for day in range(30)]})

    assert editor.save(start="2026-02-23", unit="weeks").document["failures"] == [(day + 7.5) / 7 for day in range(30)]


def test_hours_a_day_date_the_log_by_the_day_on_which_it_last_grew(edit):
    today = timezone.localdate().isoformat()
    assert edit(GROWING).save(hours_a_day="8").document["until"] == today

    editor = edit(GROWING | {"hours_a_day": 8, "until": "2020-01-10"})
    assert editor.save(mttf="19").document["until"] == "2020-01-10"
    assert editor.save(observed="600").document["until"] == today


def test_early_data_is_left_out_visibly_and_kept(edit):
    editor = edit(GROWING)
    saved = editor.save(since="50")

    # 40 ln 2 = 27.7
    assert (saved.result["left_out"]["failures"], len(saved.document["failures"])) == (27, 100)
    assert "Left out: the first 50 h; failures: 27." in text_of(editor.page)


def test_a_file_replaces_the_log_and_keeps_the_goal(add_log, owner, owner_client):
    log = add_log(GROWING | {"simulated": True, "hours_a_day": 8})
    editor = Editor(owner_client, log)
    request = owner_client.get(editor.url).wsgi_request
    open_editor(GrowthEditor, request, QueryDict(), estimate_id=log.pk).take_log({"unit": "hours", "failures": [5, 9]})

    saved = editor.save().document

    assert (saved["failures"], saved["requirement"], saved["hours_a_day"]) == ([5, 9], {"mttf": 18}, 8)
    assert not saved.keys() & {"observed", "simulated"}


@pytest.mark.slow
def test_the_longest_log_opens_at_its_end_on_a_small_page(edit, owner_client):
    editor = edit({"kind": "growth", "failures": list(range(1, 100_000))})
    page = owner_client.get(editor.url)

    assert len(page.content) < 40_000
    assert 'name="failures.99998.time"' in page.text
    assert editor.save({"failures.99999.time": "100 500"}).result["failures"] == 100_000
