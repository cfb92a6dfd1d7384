from datetime import timedelta

import pytest

from tests.reading.failure_logs.logs import aside, asked, counts, periods, places, read, table, workbook

COUNTS = (9, 12, 8, 7, 4, 2)


def weekly(labels, heading="Week", rows=COUNTS):
    return table(f"{heading};Failures", *zip(labels, rows, strict=True), separator=";")


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize(
    ("heading", "labels", "unit", "length"),
    [
        ("Week", range(37, 43), "weeks", 6),
        ("Week", (50, 51, 52, 53, 1, 2), "weeks", 6),
        ("Week", (48, 50, 52, 2, 4, 6), "weeks", 12),
        ("Week", (202051, 202052, 202053, 202101, 202102, 202103), "weeks", 6),
        ("Неделя", [f"{week}-я неделя" for week in range(1, 7)], "weeks", 6),
        ("Period", [f"Week {week}" for week in range(8, 14)], "weeks", 6),
        ("Sprint", [f"Sprint {number}" for number in range(8, 14)], "periods", 6),
        ("Month", (10, 11, 12, 1, 2, 3), "months", 6),
        ("Месяц", ("Октябрь", "Ноябрь", "Декабрь", "Январь", "Февраль", "Март"), "months", 6),
        ("Month", (202510, 202511, 202512, 202601, 202602, 202603), "days", 182),
        ("Date", ("2025-10-31", "2025-11-30", "2025-12-31", "2026-01-31", "2026-02-28", "2026-03-31"), "days", 182),
        ("Period", [f"{day:02}.03.2026–{day + 4:02}.03.2026" for day in range(1, 31, 5)], "days", 30),
    ],
)
def test_labels_put_the_periods_in_order(heading, labels, unit, length, direction):
    fields = read(weekly(list(labels)[::direction], heading, COUNTS[::direction])).fields

    assert (counts(fields), fields["unit"], fields["periods"][-1]["end"]) == (list(COUNTS), unit, length)


def test_weeks_sorted_as_text_are_put_back():
    weeks = sorted(range(1, 12), key=str)

    assert counts(read(weekly(weeks, rows=[20 - week for week in weeks])).fields) == list(range(19, 8, -1))


def test_names_alone_do_not_show_the_order():
    source = weekly(("Foxtrot", "Echo", "Delta", "Charlie", "Bravo", "Alpha"), "Sprint", COUNTS[::-1])

    assert asked(read(source)) == ["rows"]
    assert counts(read(source, rows="newest-first").fields) == list(COUNTS)


def test_a_numbering_under_any_heading_orders_the_hours():
    fields = read("Этап;Часы;Отказы\n3;20;1\n2;40;5\n1;30;9").fields

    assert fields["periods"] == periods((30, 9), (70, 5), (90, 1))


@pytest.mark.parametrize(
    ("last", "reason"),
    [
        ("Average;37;7", "no_period"),
        ("За весь период;225;42", "sum"),
        (";230;40", "no_period"),
        ("7;225;42", "sum"),
        ("2026;40;3", "not_next"),
        ("6;40;3", "not_next"),
        ("7;40;", "no_count"),
    ],
)
def test_a_last_row_that_is_no_period_is_set_aside(last, reason):
    rows = zip(range(1, 7), (40, 40, 35, 40, 30, 40), COUNTS, strict=True)
    log = read(table("Week;Hours;Failures", *rows, separator=";") + last)

    assert (counts(log.fields), log.fields["periods"][-1]["end"], aside(log)) == (list(COUNTS), 225, {8: reason})


def test_a_total_above_the_periods_is_set_aside():
    log = read(weekly(("Total", *range(1, 7)), rows=(42, *COUNTS)))

    assert (counts(log.fields), list(aside(log))) == (list(COUNTS), [2])


def test_a_row_that_only_looks_like_a_sum_can_be_counted():
    source = weekly(range(1, 8), rows=(*COUNTS, 42))

    assert counts(read(source).fields) == list(COUNTS)
    assert counts(read(source, keep="8").fields) == [*COUNTS, 42]
    assert counts(read(weekly(range(1, 5), rows=(3, 1, 0, 4))).fields) == [3, 1, 0, 4]


@pytest.mark.parametrize("labels", [(1, 2, 3, 44, 5, 6), (1, 2, 3, 3, 5, 6), (1, 2, 3, 9, 5, 6), (1, 2, 3, "", 5, 6)])
def test_a_slip_in_a_label_is_refused_at_its_cell(labels):
    log = read(weekly(labels))

    assert (log.fields, [place[1:] for place in places(log)]) == ({}, [(5, "A")])


def test_a_week_with_no_row_is_quiet_and_said_to_be():
    log = read(weekly((1, 2, 3, 5, 6, 7)))

    assert counts(log.fields) == [9, 12, 8, 0, 7, 4, 2]
    assert [note.code for note in log.notes] == ["periods_missing"]


def test_a_row_for_each_module_is_added_up():
    source = "Week,Module,Failures\n1,Core,9\n1,Web,3\n2,Core,4\n2,Web,1\n3,Core,2\n3,Web,0"

    assert counts(read(source).fields) == [12, 5, 2]
    assert counts(read(source, {"Module": ["Web"]}).fields) == [3, 1, 0]


def test_a_second_table_below_is_not_added():
    log = read("Week,Failures\n1,9\n2,5\n3,2\n\nWeek,Fixed\n1,3\n2,4\n3,6")

    assert (counts(log.fields), sorted(aside(log))) == ([9, 5, 2], [6, 7, 8, 9])


def test_a_long_pause_over_the_new_year_keeps_the_order():
    assert counts(read(weekly((43, 44, 45, 8, 9, 10))).fields) == [9, 12, 8, 0, 7, 4, 2]


@pytest.mark.parametrize("heading", ["Number", "#", "N", "Failure"])
def test_numbers_beside_dates_are_not_taken_for_keys_unasked(heading):
    assert asked(read(f"Date,{heading}\n2026-03-02,9\n2026-03-09,5\n2026-03-16,2")) == ["count"]


@pytest.mark.parametrize(("heading", "labels"), [("Week", ("2-Mar", "9-Mar")), ("Date", ("02.03", "09.03"))])
def test_dates_with_no_year_are_asked_about(heading, labels):
    assert asked(read(weekly(labels, heading, (9, 4)))) == ["rows"]


def test_downtime_is_never_the_clock():
    assert read("Month,Incidents,Downtime\n2026-01,9,60\n2026-02,5,30").fields["periods"] == periods((31, 9), (59, 5))


def test_weeks_across_the_sheet_are_read():
    assert counts(read("Week,1,2,3,4,5,6\nFailures,9,12,8,7,4,2").fields) == list(COUNTS)


def test_the_current_week_ends_today_and_planned_weeks_are_set_aside():
    log = read(weekly(("2026-12-14", "2026-12-21", "2026-12-28", "2027-01-04"), "Week of", (9, 4, 1, 0)))

    assert (log.fields["periods"], aside(log)) == (periods((7, 9), (14, 4), (18, 1)), {5: "to_come"})


def test_running_hours_with_the_newest_first():
    assert read("T,FC\n35,2\n30,0\n10,5").fields["periods"] == periods((10, 5), (30, 0), (35, 2))


@pytest.mark.parametrize(
    ("source", "questions"),
    [
        ("Date,Problems,Status\n2026-03-02,9,Red\n2026-03-09,4,Green", ["count"]),
        ("Woche,Fehler\n1,9\n2,4\n3,1", ["count", "time"]),
        ("Build,Failures\n1017,9\n1044,4\n1102,1", ["time"]),
        ("Created,Issues,Notes\n2026-03-02,9,a good week\n2026-03-09,4,", ["count"]),
        ("Start,End,Problems\n2026-03-02,2026-03-08,9\n2026-03-09,2026-03-15,4", ["count"]),
        ("Module,Defects\nCore,9\nWeb,4", ["time"]),
        ("Name,Defects\nThe core,9\nThe web,4", ["time"]),
        ("Week,Found,Total\n1,9,9\n2,4,13", ["count"]),
    ],
)
def test_unknown_headings_are_shown_as_they_would_be_read_and_asked_about(source, questions):
    log = read(source)

    assert asked(log) == questions
    assert counts(log.provisional)[:2] == [9, 4]


@pytest.mark.parametrize(
    "source",
    [
        "Week,Hours,Failures\n1,37:30,5\n2,7:15,3\n3,120:00,1",
        workbook(
            Log=[
                ["Week", "Hours", "Failures"],
                *([n, timedelta(hours=own), 7 - 2 * n] for n, own in enumerate((37.5, 7.25, 120), 1)),
            ]
        ),
    ],
)
def test_hours_that_are_written_as_on_a_clock(source):
    assert read(source).fields["periods"] == periods((37.5, 5), (44.75, 3), (164.75, 1))


@pytest.mark.parametrize(
    ("source", "question"),
    [
        ("Week,Rig hrs,Failures\n1,40,5\n2,10,3\n3,30,1", "time"),
        ("Week,Time,Failures\n1,9:30,5\n2,7:15,3\n3,8:00,1", "time"),
        ("Week,Total,Passed,Failed\n1,90,85,5\n2,50,47,3\n3,20,19,1", "count"),
        ("Week,Bugs (open)\n1,5\n2,3\n3,1", "count"),
        ("ID,Created,Date found\n7,2026-04-01,2026-03-02\n9,2026-04-01,2026-03-09", "time"),
    ],
)
def test_a_column_that_may_be_the_clock_or_the_count_is_not_passed_over(source, question):
    assert question in asked(read(source))


def test_kinds_of_testing_beside_counts_choose_no_rows():
    assert counts(read("Week,Type,Failures\n1,Regression,5\n2,Test,3\n3,Smoke,1").fields) == [5, 3, 1]


def test_a_report_with_no_date_is_not_taken_for_a_remark():
    source = "Date,Description,Severity,Status\n2026-03-02,It fell,High,Open\n,It fell again,,Open\n,Spring,,\n"
    log = read(source + "2026-03-09,It hung,Low,Open")

    assert (places(log), aside(log)) == ([("empty", 3, "A")], {4: "undated"})
