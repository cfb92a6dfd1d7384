import datetime
import json

import pytest

from reliability.engine.growth.document import MAX_PERIODS
from reliability.engine.problems import Refusal
from reliability.reading.failure_logs.sheets import MAX_ROWS, read_sheets
from tests.reading.failure_logs.logs import aside, asked, periods, places, read, workbook

TIMES = {"unit": "hours", "failures": [3, 33, 33, 146.5]}
EXPORT = """Summary,Issue Type,Priority,Resolution,Reporter,Created,Updated,Comment,Comment
Export the tables,Story,Major,,Reporter One,20/Mar/26 9:00 AM,21/Mar/26 9:00 AM,,
"Crash, on saving",Bug,Major,Fixed,Reporter One,12/Mar/26 6:00 PM,21/Mar/26 9:00 AM,seen twice,
Crash again,Bug,Minor,Duplicate,Reporter Two,11/Mar/26 6:00 AM,21/Mar/26 9:00 AM,,
Wrong sum,Bug,Minor,,Reporter Two,02/Mar/26 12:00 PM,21/Mar/26 9:00 AM,,
"""
BUGS = {"Issue Type": ["Bug"]}


@pytest.mark.parametrize(
    "source",
    [
        "FN,IF,FT\n1,3,3\n2,30,33\n3,0,33\n4,113.5,146.5",
        "FN,IF\n1,3\n2,30\n3,0\n4,113.5",
        "FT\n146.5\n3\n33\n33",
        '"time","fault","indicator"\n3,0,1\n30,0,1\n0,0,1\n113.5,0,1',
        "Журнал испытаний\n\n№;Время между отказами, ч;Что случилось\n1;3;а\n2;30;б\n3;0;в\n4;113,5;г\n".encode(
            "cp1251"
        ),
        "Hours\n3\n30\n0\n113.5\nTotal",
        "FN,IF\n4,113.5\n3,0\n2,30\n1,3",
    ],
)
def test_failure_times_in_every_form(source):
    assert read(source).fields == TIMES


@pytest.mark.parametrize(
    "source",
    [
        "T,CFC,FC\n10,5,5\n30,5,0\n35,7,2",
        "T,CFC\n10,5\n30,5\n35,7",
        "\ufeffT,FC,E,F,C\r\n10,5,0.05,4,1\r\n30,0,0.06,20,0\r\n35,2,0.1,1,0.5".encode(),
        '"time","fault"\n10,5\n20,0\n5,2',
        "time,fault,indicator\n10,4,1\n20,0,0\n5,1,1",
        "Week\tTest hours\tBugs found\n1\t10\t3\n2\t0\t2\n3\t20\t0\n4\t5\t2\n5\t\t\nTotal\t35\t7",
    ],
)
def test_counts_in_every_form(source):
    assert read(source).fields == {"unit": "hours", "periods": periods((10, 5), (30, 0), (35, 2))}


@pytest.mark.parametrize("source", ["3\n30\n0\n113,5", "3, 30, 0, 113.5", "Points\n3\n30\n0\n113.5"])
def test_bare_numbers_are_the_clock_only_once_the_user_says_what_they_are(source):
    assert asked(read(source)) == ["steps"]
    assert read(source, steps="gaps").fields == TIMES


def test_rsrats_last_row_is_the_quiet_end():
    assert read("time,fault,indicator\n0.1,0,1\n0.2,0,1\n5,0,0").fields == {
        "unit": "hours",
        "failures": [0.1, 0.3],
        "observed": 5.3,
    }


@pytest.mark.parametrize("weeks", [("1", "2", "3"), ("37", "38", "39"), ("Week 0", "Week 1", "Week 2")])
def test_numbered_weeks_begin_with_the_first(weeks):
    source = "Неделя;Отказы\n" + "".join(f"{week};{count}\n" for week, count in zip(weeks, (9, 4, 1), strict=True))

    assert read(source).fields == {"unit": "weeks", "periods": periods((1, 9), (2, 4), (3, 1))}


@pytest.mark.parametrize(
    ("source", "start", "until", "ends"),
    [
        ("Week of,Failures\n2026-03-16,1\n2026-03-09,4\n2026-03-02,9", "2026-03-02", "2026-03-22", (7, 14, 21)),
        ("Дата;Отказы\n08.03.2026;9\n15.03.2026;4\n22.03.2026;1", "2026-03-02", "2026-03-22", (7, 14, 21)),
        ("Date,Bugs\n2026-03-05,9\n2026-03-06,4\n2026-03-09,1", "2026-03-05", "2026-03-09", (1, 2, 5)),
        ("Month,Bugs\nJan 2026,9\nFeb 2026,4\nMar 2026,1", "2026-01-01", "2026-03-31", (31, 59, 90)),
    ],
)
def test_counts_by_date(source, start, until, ends):
    expected = {"start": start, "until": until, "periods": periods(*zip(ends, (9, 4, 1), strict=True))}

    assert read(source).fields == {"unit": "days", "observed": ends[-1], **expected}


def test_test_hours_are_the_clock_and_dates_the_calendar():
    assert read("Date,Hours,Failures\n2026-03-03,6,1\n2026-03-02,8,4").fields == {
        "unit": "hours",
        "start": "2026-03-02",
        "until": "2026-03-03",
        "periods": periods((8, 4), (14, 1)),
    }


def test_a_tracker_counts_the_ticked_rows_to_its_last_date():
    log = read(EXPORT, BUGS)

    assert {name: log.fields[name] for name in log.fields if name != "reports"} == {
        "unit": "days",
        "start": "2026-03-02",
        "until": "2026-03-20",
        "observed": 19,
        "failures": [0.5, 10.75],
    }
    assert {one.column.name: one.counts for one in log.categories} == {
        "Issue Type": {"Bug": 3, "Story": 1},
        "Priority": {"Major": 2, "Minor": 2},
        "Resolution": {"": 2, "Fixed": 1, "Duplicate": 1},
    }
    assert read(EXPORT, BUGS, until="31 March 2026", start="2026-03-01").fields["observed"] == 31
    assert read(EXPORT, {"Resolution": ["Duplicate", "Fixed"]}).fields["failures"] == [0.25, 1.75]


def test_what_is_kept_of_an_export_holds_no_summaries_or_names():
    misplaced = EXPORT + "Lost,Bug,Major,,Reporter One,ask Reporter Two,,,\nA,Bug,Major,,B,3/Mar/26,,,,Reporter Two\n"
    [sheet] = read_sheets(misplaced)
    kept = json.dumps([sheet.as_json(), *(column.cells for column in sheet.kept_columns)])

    assert not [text for text in ("Reporter One", "Reporter Two", "Crash", "seen twice") if text in kept]
    assert "Duplicate" in kept


def test_a_workbook_has_a_log_on_each_sheet():
    days = [[datetime.datetime(2026, 3, 2, 6)], [datetime.date(2026, 3, 4)]]
    book = workbook(Notes=[["Read me"]], SYS1=[["FN", "IF"], [1, 1.125]], Dates=[["Created"], *days])

    assert [(one.name, one.options) for one in read(book).questions] == [("sheet", ["SYS1", "Dates"])]
    assert read(book, sheet="sys1").fields["failures"] == [1.125]
    assert read(book, sheet="Dates").fields["failures"] == [0.25, 2]
    assert read(book, sheet="SYS2").problems[0].params["nearest"] == "SYS1"


@pytest.mark.parametrize(
    ("source", "name", "answer", "expected"),
    [
        ("Time\n3\n33\n146", "steps", "gaps", {"failures": [3, 36, 182]}),
        ("3\n33\n146", "steps", "times", {"failures": [3, 33, 146]}),
        ("Hours,FC\n8,3\n16,1", "steps", "gaps", {"periods": periods((8, 3), (24, 1))}),
        ("Week,Failures\n1,2\n2,5\n3,5", "counts", "totals", {"periods": periods((1, 2), (2, 3), (3, 0))}),
        ("Week,Failures\n1,2\n2,5\n3,5", "counts", "counts", {"periods": periods((1, 2), (2, 5), (3, 5))}),
        ("Date\n01/02/2026\n03/02/2026", "order", "day-first", {"failures": [0.5, 2.5]}),
        ("Date\n01/02/2026\n03/02/2026", "order", "month-first", {"failures": [0.5, 59.5]}),
        ("Seen,Fixed\n2026-03-02,2026-03-09\n2026-03-03,", "time", "Seen", {"failures": [0.5, 1.5]}),
        ("Date,Hangs\n2026-03-02,4\n2026-03-03,1", "count", "Hangs", {"periods": periods((1, 4), (2, 1))}),
    ],
)
def test_what_has_two_meanings_is_asked(source, name, answer, expected):
    assert asked(read(source)) == [name]
    assert read(source, **{name: answer}).fields.items() >= expected.items()


@pytest.mark.parametrize("header", ["Date,Test hours,Failures", "Week ending,Test hours", "Week,Hours"])
def test_periods_without_their_counts_are_not_taken_for_failures(header):
    assert asked(read(header + "\n2026-03-02,8\n2026-03-03,6"))[0] == "count"


def test_a_row_of_units_is_set_aside():
    assert aside(read("Week,Test hours,Failures\n,h,pcs\n1,8,4\n2,6,1")) == {2: "remark"}


def test_a_running_total_with_one_slip_is_not_taken_for_counts():
    source = "Week,Failures\n" + "".join(f"{at},{total}\n" for at, total in enumerate((2, 5, 9, 1, 12, 15, 16), 1))

    assert asked(read(source)) == ["counts"]
    assert places(read(source, counts="totals")) == [("total_falls", 5, "B")]


@pytest.mark.parametrize(
    ("source", "answers", "expected"),
    [
        ("T,FC\n1,4\n2,-1\n3,1.5\n4,\n5,0", {}, [("out_of_range", 3, "B"), ("not_whole", 4, "B"), ("empty", 5, "B")]),
        ("T,CFC,FC\n1,4,4\n2,3,1\n3,6,1", {}, [("total_falls", 3, "B")]),
        ("T,CFC,FC\n1,4,4\n2,6,1", {}, [("columns_disagree", 3, "B")]),
        ("IF,FT\n3,3\n30,43", {}, [("columns_disagree", 3, "B")]),
        ("IF\n1e15\n1\n1", {}, [("log_too_long", 3, "A")]),
        ("T,FC\n2,4\n1,1", {}, [("time_falls", 3, "A")]),
        ("FT\n3\n33\n146", {"observed": "100"}, [("row_after_end", 4, "A")]),
        ("Created\n2026-03-02\n\n2026-02-30\nsoon\n2026-03-05", {}, [("not_a_date", 4, "A"), ("not_a_date", 5, "A")]),
        ("Created\n2026-03-09\n2026-03-02", {"until": "2026-03-08"}, [("row_after_end", 2, "A")]),
        ("Date\n13/03/2026\n14/03/2026\n03/15/2026", {}, [("not_a_date", 4, "A")]),
        ("FN,IF\n1,3\n2,3,5", {}, [("split_cell", 3, "C")]),
    ],
)
def test_a_bad_cell_is_named_by_its_row(source, answers, expected):
    log = read(source, **answers)

    assert (log.fields, places(log)) == ({}, expected)


def test_columns_that_disagree_are_settled_by_choosing_one():
    assert asked(read("IF,FT\n3,3\n30,43")) == ["time"]
    assert read("IF,FT\n3,3\n30,43", time="FT").fields["failures"] == [3, 43]
    assert read("IF,FT\n3,3\n30,43", time="IF").fields["failures"] == [3, 33]
    assert read("T,CFC,FC\n1,4,4\n2,3,1", count="FC").fields["periods"] == periods((1, 4), (2, 1))


def test_rows_are_left_out_only_when_asked_and_then_listed():
    log = read("FT\n3\nbad\n33\n146", observed="100", later="yes", skip="3")

    assert log.fields == {"unit": "hours", "failures": [3, 33], "observed": 100}
    assert aside(log) == {3: "skipped", 5: "later"}


@pytest.mark.slow
def test_the_limits():
    with pytest.raises(Refusal) as refused:
        read_sheets("IF\n" + "1\n" * (MAX_ROWS + 1))

    assert refused.value.problems[0].code == "too_many_rows"
    assert read("FC\n" + "1\n" * (MAX_PERIODS + 1)).problems[0].params == {"limit": MAX_PERIODS}
    assert read("T,FC\n1,1e9\n2,1").problems[0].code == "too_many_failures"
    assert read("Created\n" + "2026-03-02\n" * 100_001).problems[0].code == "too_many_counted"


def test_a_table_of_words_is_no_log():
    with pytest.raises(Refusal) as refused:
        read_sheets("Name,Status\nOne,Open")

    assert refused.value.problems[0].code == "no_log_columns"
