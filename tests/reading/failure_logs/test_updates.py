from datetime import datetime, timedelta

import pytest

from reliability.reading.failure_logs.updates import is_same_log
from tests.reading.failure_logs.logs import aside, asked, counts, periods, places, read, saved_from, table

FIRST = datetime(2026, 3, 2, 9, 7)


def export(numbers, hours=0, keys=True, changed=None):
    """Returns an export with a bug every 25 hours. `changed` gives some of them another type, priority and status."""
    rows = [
        (f"K-{n}", *(changed or {}).get(n, ("Bug", "Major", "Open")), FIRST + timedelta(hours=25 * n + hours))
        for n in numbers
    ]
    return (
        table("Key,Type,Priority,Status,Created", *rows)
        if keys
        else table("Type,Priority,Status,Created", *(row[1:] for row in rows))
    )


def weeks(rows, header="Week,Failures"):
    return table(header, *rows)


@pytest.mark.parametrize("keys", [True, False])
@pytest.mark.parametrize("hours", [0, 3, -10, 5.5])
def test_the_same_export_from_any_time_zone_changes_nothing(keys, hours):
    saved = saved_from(export(range(6), keys=keys))
    log = read(export(range(6), hours, keys), saved=saved)

    assert is_same_log(saved, log.fields)
    assert log.change.offset == timedelta(hours=hours)


def test_a_log_of_an_earlier_release_gains_its_reports():
    saved = saved_from(export(range(6)))
    old = {name: saved[name] for name in ("unit", "start", "until", "observed", "failures")}
    old["imported"] = {"ticked:Type": ["Bug"], "unticked:Type": [], "time": "Created"}

    log = read(export(range(8), hours=3), saved=old)

    assert log.fields == read(export(range(8))).fields
    assert (log.change.added, log.change.changed, log.change.removed) == (2, 0, 0)


def test_a_newer_export_adds_changes_and_reclassifies():
    changed = {1: ("Bug", "Blocker", "Done"), 2: ("Bug", "Major", "Duplicate"), 3: ("Task", "Major", "Open")}
    log = read(export(range(7), changed=changed), saved=saved_from(export(range(5))))

    assert (log.change.added, log.change.changed, log.change.reclassified, log.change.removed) == (2, 1, 2, 0)
    assert [(one["priority"], one["open"]) for one in log.fields["reports"]][:2] == [
        ("Major", True),
        ("Blocker", False),
    ]
    assert len(log.fields["failures"]) == 5


@pytest.mark.parametrize("numbers", [range(5, 8), range(3, 8)])
def test_a_partial_export_is_added(numbers):
    assert read(export(numbers), saved=saved_from(export(range(5)))).fields == read(export(range(8))).fields


@pytest.mark.parametrize(("answer", "size", "start"), [("keep", 8, 2), ("within", 7, 2), ("drop", 5, 4)])
def test_a_report_that_has_vanished_from_within_the_export_is_asked_about(answer, size, start):
    saved, newer = saved_from(export(range(6))), export((2, 3, 5, 6, 7))

    assert asked(read(newer, saved=saved)) == ["missing"]
    fields = read(newer, saved=saved, missing=answer).fields
    assert (len(fields["failures"]), fields["start"]) == (size, f"2026-03-0{start}")


def test_rows_numbered_afresh_in_each_file_are_not_taken_for_the_saved_ones():
    saved = saved_from("ID,Date\n1,2026-03-02\n2,2026-03-03")

    assert read("ID,Date\n1,2026-03-09\n2,2026-03-10", saved=saved).fields["failures"] == [0.5, 1.5, 7.5, 8.5]


def test_another_column_of_keys_does_not_double_the_log():
    saved = saved_from(export(range(5)))

    assert len(read(export(range(6)).replace("Key,", "ID,").replace("K-", "100"), saved=saved).fields["failures"]) == 6


def test_ticks_and_skipped_rows_outlive_a_file_that_lacks_them():
    minor = {1: ("Bug", "Minor", "Open"), 7: ("Bug", "Minor", "Open"), 8: ("Bug", "Blocker", "Open")}
    saved = saved_from(export(range(4), changed=minor), ticks={"Priority": {"Minor": False}}, skip="4")
    saved = saved_from(export((4, 5)), saved)

    assert aside(read(export(range(9), changed=minor), saved=saved)) == {3: "Minor", 4: "skipped", 9: "Minor"}


def test_typed_days_and_times_outlive_a_newer_export():
    saved = saved_from(export(range(3))) | {"until": "2026-03-20", "observed": 19}
    saved["failures"][1] = 1.75
    saved["reports"][1] |= {"at": 1.75, "typed": True}

    fields = read(export(range(4)), saved=saved).fields

    assert (fields["failures"][1], fields["until"], len(fields["failures"])) == (1.75, "2026-03-20", 4)
    assert (
        read(export(range(5)), saved=saved_from(export(range(3)), start="2026-03-03")).fields["start"] == "2026-03-03"
    )


@pytest.mark.parametrize("source", [export([9], changed={9: ("Epic", "Major", "Open")}), export([]), "[]"])
def test_a_quiet_week_is_recorded(source):
    fields = read(source, saved=saved_from(export(range(5))), until="2026-03-15").fields

    assert (len(fields["failures"]), fields["observed"]) == (5, 14)


def test_a_last_day_in_the_future_is_refused():
    [problem] = read(export(range(5)), until="2027-12-31").problems

    assert (problem.field, problem.code) == ("until", "day_to_come")


def test_a_lost_filter_is_noted():
    saved = saved_from("Version,Created\n2.0,2026-03-02\n1.9,2026-03-03", where={"Version": ["2.0"]})

    assert aside(read("Version,Created\n2.0,2026-03-02\n2.1,2026-03-04", saved=saved)) == {3: "2.1"}
    assert [note.code for note in read("Created\n2026-03-02", saved=saved).notes] == ["filter_lapsed"]


@pytest.mark.parametrize("first_new", [0, 3, 4])
@pytest.mark.parametrize(
    ("header", "labels", "hours"),
    [
        ("Week,Failures", range(37, 43), ()),
        ("Week,Failures", (49, 50, 51, 52, 1, 2), ()),
        ("Week,Failures", (202549, 202550, 202551, 202552, 202601, 202602), ()),
        ("Week of,Failures", [FIRST.date() + timedelta(weeks=week) for week in range(6)], ()),
        ("Week,Test hours,Failures", range(1, 7), (40, 35, 40, 30, 40, 35)),
        (
            "Date,Test hours,Failures",
            [FIRST.date() + timedelta(weeks=week) for week in range(6)],
            (40, 35, 40, 30, 40, 35),
        ),
    ],
)
def test_a_sheet_of_the_new_weeks_continues_the_log(header, labels, hours, first_new):
    rows = list(zip(labels, *filter(None, [hours]), (12, 9, 7, 4, 3, 1), strict=True))
    saved = saved_from(weeks(rows[:4], header))
    saved = saved_from(weeks(rows[first_new:5], header), saved)

    assert read(weeks(rows[5:], header), saved=saved).fields == read(weeks(rows, header)).fields


def test_new_weeks_may_replace_the_log_and_a_corrected_week_replaces_itself():
    saved = saved_from(weeks([(1, 9), (2, 7), (3, 4), (4, 2)]))

    assert counts(read(weeks([(5, 2), (6, 1)]), saved=saved, missing="drop").fields) == [2, 1]
    assert counts(read(weeks([(2, 8)]), saved=saved).fields) == [9, 8, 4, 2]


def test_running_totals_of_the_new_weeks_go_on_from_the_saved_ones():
    saved = saved_from("Week,Cumulative failures\n1,9\n2,16")

    assert counts(read("Week,Cumulative failures\n3,20\n4,22", saved=saved).fields) == [9, 7, 4, 2]


def test_a_sheet_with_no_labels_is_asked_about():
    saved = {"unit": "hours", "periods": periods((40, 9), (75, 7)), "start": "2026-03-02", "observed": 200}

    assert asked(read("Hours,FC\n40,3\n30,1", saved=saved, steps="gaps")) == ["missing"]
    assert read("Hours,FC\n40,3\n30,1", saved=saved, steps="gaps", missing="keep").fields == saved | {
        "periods": periods((40, 9), (75, 7), (115, 3), (145, 1))
    }


def test_a_newer_sheet_keeps_the_typed_first_day_and_end():
    saved = saved_from("IF\n3\n30", observed="100") | {"start": "2026-03-02"}

    assert read("IF\n3\n30\n20", saved=saved).fields == {
        "unit": "hours",
        "failures": [3, 33, 53],
        "observed": 100,
        "start": "2026-03-02",
    }
    assert places(read("IF\n3\n30\n20", saved=saved, observed="40")) == [("after_observation", None, None)]


@pytest.mark.parametrize(
    ("heading", "before", "quiet"),
    [("Labels", ("bug", ""), ""), ("Labels", ("bug", "bug"), "ui"), ("cf_kind", ("Bug", "Feature"), "Feature")],
)
def test_a_week_with_no_bugs_adds_none_whatever_told_them_apart(heading, before, quiet):
    header = f"Key,Created,{heading}"
    saved = saved_from(table(header, ("K-1", "2026-03-02", before[0]), ("K-2", "2026-03-03", before[1])))
    log = read(table(header, ("K-3", "2026-03-09", quiet)), saved=saved)

    assert (log.fields["failures"], log.fields["until"]) == (saved["failures"], "2026-03-09")


def test_a_report_that_has_another_key_now_is_not_doubled_unasked():
    saved, moved = saved_from(export(range(4))), export(range(3, 6)).replace("K-3", "NEW-1")

    assert asked(read(moved, saved=saved)) == ["missing"]
    assert len(read(moved, saved=saved, missing="within").fields["failures"]) == 6


def test_an_export_without_hours_keeps_the_saved_ones():
    saved = saved_from(export(range(2)))
    source = table("Key,Type,Created", ("K-0", "Bug", "2026-03-02"), ("K-1", "Bug", "2026-03-03"))

    assert is_same_log(saved, read(source, saved=saved).fields)
