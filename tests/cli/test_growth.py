import json

import pytest

from reliability.cli import main
from tests.reading.failure_logs.logs import FILES

GAPS = [2, 1, 4, 3, 6, 9, 7, 15, 22, 18, 40, 55, 90, 140]
EXPORT = """Summary;Issue Type;Resolution;Component;Created
One;Bug;Fixed;Core;02/03/2026
Two;Bug;Duplicate;Core;03/03/2026
Three;Story;;Core;09/03/2026
Four;Bug;;Web;05/03/2026
"""


@pytest.fixture
def growth(tmp_path, capsys):
    def run(content, *flags):
        file = tmp_path / "log.csv"
        file.write_text(content, encoding="utf-8")
        status = main(["growth", str(file), "--language", "en", *map(str, flags)])
        return status, *capsys.readouterr()

    return run


def counted(outcome):
    status, out, _err = outcome
    assert status == 0
    return json.loads(out)["failures"], json.loads(out)["observed"]


def column(heading, values):
    return "\n".join(map(str, [heading, *values]))


def test_a_file_gives_a_growth_result(growth):
    assert counted(growth(column("IF", GAPS), "--json")) == (14, 412)
    assert counted(growth(column("IF", GAPS), "--json", "--observed", "1 000")) == (14, 1000)


def test_the_summary_is_in_the_users_language(growth):
    status, out, err = growth(column("IF", GAPS), "--language", "ru")

    assert status == 0
    assert "отказ" in out.lower()
    assert "Прочитаны столбцы: IF (time)." in err


@pytest.mark.parametrize(
    ("content", "flags", "expected"),
    [
        (column("Time", [3, 33, 146]), {"--gaps": (3, 182), "--times": (3, 146)}, "Time"),
        ("Week,Failures\n1,2\n2,5", {"--counts": (7, 2), "--totals": (5, 2)}, "Failures"),
        (EXPORT.replace("Story", "Bug"), {"--day-first": (3, 8), "--month-first": (3, 213)}, "02/03/2026"),
    ],
)
def test_a_refusal_names_the_flags_that_settle_it(growth, content, flags, expected):
    status, out, err = growth(content)

    assert (status, out) == (2, "")
    assert expected in err
    for flag, figures in flags.items():
        assert flag in err
        assert counted(growth(content, flag, "--json")) == figures


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--where", "issue type=bug"], (2, 8)),
        (["--where", "Issue Type=Bug", "--where", "Resolution!=Duplicate", "--until", "2026-03-31"], (2, 30)),
        (["--where", "Resolution=Fixed", "--where", "Resolution="], (2, 8)),
        (["--where", "Resolution=Duplicate"], (1, 7)),
        (["--where", "Issue Type!=Task"], (3, 8)),
        (["--role", "Issue Type=none", "--role", "resolution=none"], (4, 8)),
        (["--where", "Component=Web", "--date", "Created"], (1, 5)),
        (["--until", "04/03/2026", "--drop-later", "--where", "Issue Type=Bug"], (1, 3)),
    ],
)
def test_an_export_is_filtered(growth, flags, expected):
    assert counted(growth(EXPORT, "--day-first", "--json", *flags)) == expected


def test_what_is_assumed_of_an_export_is_said(growth):
    assert "Bug 3, Story 1. Say which count, as in --where 'Issue Type=Bug'" in growth(EXPORT, "--day-first")[2]

    err = growth(EXPORT, "--day-first", "--where", "Issue Type=Bug")[2]

    assert "“Duplicate” in column “Resolution” is not counted: 1. Row 3 (03/03/2026)" in err
    assert "--until" in err


INCIDENTS = """Created,Resolved,Impact
2026-03-02 06:00,2026-03-02 08:00,major
2026-03-02 07:30,2026-03-02 09:00,major
2026-03-03 12:00,2026-03-03 12:20,minor
"""


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ([], "--outages all"),
        (["--outages", "all"], "--downtime Resolved"),
        (["--outages", "impact=majr", "--downtime", "none"], "Did you mean “major”?"),
    ],
)
def test_a_service_is_asked_about_its_outages(growth, flags, said):
    status, _out, err = growth(INCIDENTS, "--service", *flags)

    assert status == 2
    assert said in err


def test_a_service_takes_its_goal_and_horizon(growth):
    rows = "".join(f"2024-{month:02}-15\n" for month in range(1, 13))
    flags = ("--service", "--outages", "all", "--mttr", "30 min", "--availability", "99.9%", "--months", 6, "--json")
    year = json.loads(growth("Created\n" + rows, *flags)[1])["year"]

    assert (year["months"], year["goal"]["availability"]) == (6, 0.999)
    assert year["downtime_mean"] == pytest.approx(30 * year["outages_mean"])


def test_a_services_outages_are_written(growth, tmp_path):
    flags = ("--service", "--outages", "impact=Major", "--downtime", "Resolved", "--document", tmp_path / "log.json")

    assert growth(INCIDENTS, *flags)[0] == 0
    written = json.loads((tmp_path / "log.json").read_text())
    assert (written["phase"], [outage["minutes"] for outage in written["outages"]]) == ("service", [120, 60])


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--where", "Issue Type=Bugs"], "Did you mean “Bug”?"),
        (["--where", "Isue Type=Bug"], "--where: There is no column “Isue Type”. Did you mean “Issue Type”?"),
        (["--where", "Bug"], "--where: “Bug” is not a condition."),
        (["--date", "Craeted"], "--date: There is no column “Craeted”. Did you mean “Created”?"),
        (["--until", "2026-03-04"], "Row 4, column E (Created): This is after the end of observation, 2026-03-04."),
        (["--until", "soon"], "--until: “soon” is not a date."),
        (["--observed", "9"], "--observed: This does not apply"),
        (["--mttf", "0"], "--mttf: Zero has no meaning here."),
        (["--mission", "8"], "--mission: Can be given only together with"),
    ],
)
def test_a_wrong_flag_is_named(growth, flags, said):
    status, _out, err = growth(EXPORT.replace("Story", "Bug"), "--day-first", *flags)

    assert status == 2
    assert said in err


def test_json_errors_give_the_row(growth):
    status, out, _err = growth("T,FC\n1,4\n2,-1", "--json")

    assert status == 2
    assert [(one["field"], one["code"]) for one in json.loads(out)["errors"]] == [
        ("Row 3, column B (FC)", "out_of_range")
    ]


@pytest.mark.parametrize(("mttf", "status"), [(1, 0), (100_000, 1)])
def test_the_written_document_gates_a_release(growth, tmp_path, mttf, status):
    document = tmp_path / "log.json"

    assert growth(column("IF", GAPS), "--mttf", mttf, "--document", document)[0] == 0
    assert main(["estimate", str(document), "--check"]) == status


def test_the_log_is_never_overwritten(growth, tmp_path):
    assert growth("IF\n1", "--document", tmp_path / "log.csv")[0] == 2
    assert (tmp_path / "log.csv").read_text() == "IF\n1"


WEEKDAYS = (FILES / "weekdays-only.csv").read_text(encoding="utf-8")
RELEASE = ("--until", "2026-12-30", "--ship", "2027-02-03")


@pytest.mark.parametrize(
    ("flags", "status"),
    [
        (("--mttf", 0.3, "--strict"), 0),
        # Today's chance is under a half, and that on the day is over it.
        (("--mttf", 0.8, "--check"), 0),
        (("--mttf", 0.8, "--strict"), 1),
        (("--mttf", 3, "--check"), 1),
        (("--mttf", 3, "--serious-only", "--check"), 0),
        (("--mttf", 0.3, "--max-serious-open", 10, "--check"), 1),
        (("--max-serious-open", 11, "--check"), 0),
    ],
)
def test_both_commands_give_the_same_decision_to_ship(growth, flags, status, tmp_path, capsys):
    document = tmp_path / "log.json"

    given, out, err = growth(WEEKDAYS, *RELEASE, *flags, "--document", document)

    assert given == main(["estimate", str(document), "--language", "en", flags[-1]]) == status
    assert "11 serious bugs are still open" in (sentence := out.partition("\n")[0])
    assert sentence in (again := capsys.readouterr()).out
    assert err.endswith(again.err)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (("--ship", "2026-12-01"), "--ship: The release is before the end of observation."),
        ((*RELEASE, "--delay-cost", 5), "--delay-cost: Waiting is weighed by two costs"),
        (("--days-off", "2026-12-25..2026-12-20"), "--days-off: "),
    ],
)
def test_a_bad_plan_is_refused_at_its_flag(growth, flags, said):
    status, out, err = growth(WEEKDAYS, *flags)

    assert (status, out) == (2, "")
    assert said in err


def test_a_bug_closed_before_it_was_opened_is_refused_at_its_cell(growth):
    status, _out, err = growth("Key,Created,Resolved\nA-1,2026-03-02,2026-03-04\nA-2,2026-03-09,2026-03-05\n")

    assert status == 2
    assert err.startswith("Row 3, column C (Resolved): This bug was closed on 2026-03-05, before it was opened.")


def test_a_misspelt_priority_does_not_pass_the_check(growth):
    status, _out, err = growth(WEEKDAYS, "--serious", "Blokker", "--max-serious-open", 0, "--check")

    assert status == 2
    assert "--serious: No row has the value “Blokker”. Did you mean “Blocker”?" in err
    assert growth(WEEKDAYS, "--serious", "Urgent,P0", "--max-serious-open", 0, "--check")[0] == 0
