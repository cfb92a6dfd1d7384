import pytest

from tests.reading.failure_logs.logs import asked, places, read, saved_from

SERVICE = {"phase": "service"}
INCIDENTS = """Start,End,Impact
2026-03-02 06:00,2026-03-02 08:00,major
2026-03-02 07:30,2026-03-02 09:00,major
2026-03-02 07:45,2026-03-02 08:15,major
2026-03-03 12:00,2026-03-03 12:20,minor
2026-03-04 18:00,,major
"""
BUGS = "Key,Type,Created,Resolved\nK-1,Incident,2026-03-02 06:00,2026-03-09 06:00\nK-2,Task,2026-03-03 06:00,"


def minutes(fields):
    return [outage.get("minutes") for outage in fields["outages"]]


def test_the_user_says_which_rows_were_outages_and_common_time_counts_once():
    assert asked(read(INCIDENTS, saved=SERVICE)) == ["outages"]

    fields = read(INCIDENTS, saved=SERVICE, outages="Impact", ticks={"outage:Impact": {"major": True}}).fields

    assert len(fields["failures"]) == 5
    assert fields["outages"] == [{"at": 0.25, "minutes": 120}, {"at": 0.3125, "minutes": 60}, {"at": 2.75}]


@pytest.mark.parametrize(("which", "expected"), [("all", [120, 60, 20, None]), ("timed", [120, 60, 20]), ("none", [])])
def test_the_other_answers(which, expected):
    assert minutes(read(INCIDENTS, saved=SERVICE, outages=which).fields) == expected


def test_outages_that_are_not_recorded_are_absent():
    assert "outages" not in read(INCIDENTS, saved=SERVICE, outages="unrecorded").fields
    assert "outages" not in read(INCIDENTS).fields


def test_a_bugs_time_to_close_is_downtime_only_if_the_user_says_so():
    assert asked(read(BUGS, saved=SERVICE, outages="all")) == ["lengths"]
    assert minutes(read(BUGS, saved=SERVICE, outages="all", lengths="none").fields) == [None]
    assert minutes(read(BUGS, saved=SERVICE, outages="all", lengths="Resolved").fields) == [7 * 1440]


@pytest.mark.parametrize(
    "source",
    [
        "start,minutes\n2026-03-02T23:00Z,95",
        "Дата;Простой, ч\n22.03.2026 23:00;1,5833333",
        "Date,Duration\n2026-03-02 23:00,1:35",
        "Date,Downtime\n2026-03-02 23:00,1h 35m",
        "Начало;Длительность\n22.03.2026 23:00;1 ч 35 мин",
        "Date,Start,End\n2026-03-02,23:00,00:35",
        "Started,Restored\n2026-03-03T02:00:00+03:00,2026-03-03T00:35:00Z",
    ],
)
def test_a_length_in_every_form(source):
    [outage] = read(source, saved=SERVICE, outages="all").fields["outages"]

    assert outage == {"at": pytest.approx(23 / 24), "minutes": 95}


def test_a_length_with_no_unit_is_asked_about():
    source = "Date,Duration\n2026-03-02 23:00,2"

    assert asked(read(source, saved=SERVICE, outages="all")) == ["lengths-in"]
    assert minutes(read(source, saved=SERVICE, outages="all", **{"lengths-in": "hours"}).fields) == [120]


@pytest.mark.parametrize(
    ("end", "code"),
    [
        ("2026-03-02 05:00", "outage_ends_early"),
        ("2026-03-04", "end_without_hour"),
        ("2027-04-01 5:00", "outage_too_long"),
    ],
)
def test_a_wrong_end_is_refused_at_its_cell(end, code):
    assert places(read(f"Start,End\n2026-03-02 06:00,{end}", saved=SERVICE, outages="all")) == [(code, 2, "B")]


def test_a_partial_list_keeps_the_saved_outages_and_is_cut_against_them():
    first, second = INCIDENTS.splitlines()[:3], ["Start,End,Impact", "2026-03-02 08:30,2026-03-02 09:10,major"]
    saved = saved_from("\n".join(first), SERVICE, outages="all")
    saved["outages"].append({"at": 0.1, "minutes": 5})

    assert minutes(saved_from("\n".join(second), saved)) == [5, 120, 60, 10]


RECORDS = """[
 {"id": "a", "created_at": "2026-03-05T10:00Z", "started_at": "2026-03-02T06:00Z", "resolved_at": "2026-03-02T06:30Z"},
 {"id": "b", "created_at": "2026-03-06T09:10Z", "started_at": "2026-03-06T09:00Z", "resolved_at": "2026-03-06T10:00Z"}
]"""


@pytest.mark.parametrize(
    "envelope", ["%s", '{"result": %s}', '{"data": %s, "paging": {"first": "a", "last": "b"}, "took": 0.6}']
)
def test_an_incident_begins_when_it_started_and_not_when_it_was_posted(envelope):
    fields = read(envelope % RECORDS, saved=SERVICE, outages="all", lengths="resolved_at").fields

    assert (fields["start"], minutes(fields)) == ("2026-03-02", [30, 60])


@pytest.mark.parametrize("header", ["Begin;End", "Дата и время начала;Дата и время восстановления"])
def test_other_headings_of_a_start_and_an_end(header):
    assert minutes(read(f"{header}\n13.03.2026 06:00;13.03.2026 06:45", saved=SERVICE, outages="all").fields) == [45]


def test_any_column_can_be_named_for_the_lengths():
    source = "id,created_on,seconds_to_resolve\nQ1,2026-03-02 06:00,600\nQ2,2026-03-03 06:00,90"

    assert minutes(read(source, saved=SERVICE, outages="all", lengths="seconds_to_resolve").fields) == [10, 1.5]


def test_a_monitors_time_up_is_no_incident():
    source = "Event,Date-Time,Duration\nDown,2026-03-02 06:00,20 mins\nUp,2026-03-02 06:20,24 hrs\n"
    source += "Down,2026-03-03 06:20,5 mins\nUp,2026-03-03 06:25,9 hrs"

    fields = read(source, saved=SERVICE, outages="all").fields

    assert (len(fields["failures"]), minutes(fields)) == (2, [20, 5])


@pytest.mark.parametrize("header", ["Month;Incidents;Outages;Downtime", "Месяц;Инциденты;Простои;Простой, мин"])
def test_a_monthly_sheets_outages_are_said_to_be_unread(header):
    [note] = read(f"{header}\n2026-01;12;2;80\n2026-02;9;0;0\n2026-03;14;1;35", saved=SERVICE).notes

    assert (note.code, note.params["given"]) == ("outages_not_read", "; ".join(header.split(";")[2:]))


@pytest.mark.parametrize("source", ["[]\n", '{"total": 0, "issues": []}', "Start,End,Impact\n"])
def test_an_empty_export_records_quiet_days_and_keeps_the_choices(source):
    saved = saved_from(INCIDENTS, SERVICE, outages="Impact", ticks={"outage:Impact": {"major": True}})

    assert saved_from(source, saved, until="2026-03-15") == saved | {"until": "2026-03-15", "observed": 14}


def test_a_start_may_be_a_spreadsheets_number():
    source = "created_at,started_at,resolved_at\n46096.5,46095.25,46095.375\n46097.8,46097.75,46097.8125"

    assert minutes(read(source, saved=SERVICE, outages="all", lengths="resolved_at").fields) == [180, 90]
