"""Files as people have brought them give the same log on the page and on the command line, or the same question."""

import json
from typing import NamedTuple

import pytest

from reliability.cli import main
from reliability.reading.failure_logs.days import failures_in, length_of
from tests.reading.failure_logs.logs import FILES

FALLING = [9, 12, 8, 7, 7, 4, 5, 3, 2, 2, 1, 1]
BY_HOURS = [18, 15, 12, 11, 7, 7, 5, 4, 2, 2]


class Case(NamedTuple):
    failures: int | list[int]
    length: tuple[float, str] | None = None
    # What the user adds to the command, and does on the page. Each of `needs` is refused or asked without it.
    flags: tuple[str, ...] = ()
    presses: tuple[tuple[str, dict], ...] = ()
    needs: str = ""


def ticking(column, value, needs=""):
    return {
        "flags": ("--where", f"{column}={value}"),
        "presses": (("preview", {f"tick.{column}": [value]}),),
        "needs": needs,
    }


def choosing(column):
    return {
        "flags": ("--date", column),
        "presses": (("preview", {f"answer.role:{column}": "date"}),),
        "needs": "--date",
    }


CASES = {
    **dict.fromkeys(
        ("total-with-words.csv", "total-unlabelled.csv", "total-then-footer.csv", "subtotal.csv", "newest-first.csv"),
        Case(BY_HOURS, (375, "hours")),
    ),
    **dict.fromkeys(
        ("weekly-day-numbers.csv", "weekly-with-status.csv", "weekly-created.csv", "dashes-under-header.dat"),
        Case(FALLING, (84, "days")),
    ),
    "fortnights-from-week-30.csv": Case(FALLING, (24, "weeks")),
    "weekly-yyyyww.csv": Case(FALLING, (12, "weeks")),
    "weekly-year-end.csv": Case(FALLING, (12, "weeks")),
    "casre-counts.dat": Case(FALLING, (12, "periods"), ("--time", "A", "--count", "B"), (("confirm", {}),), "--count"),
    "rows-quoted-whole.csv": Case(24),
    "changed-only.csv": Case(24, **choosing("Changed")),
    "changed-only-ru.csv": Case(24, **choosing("Обновлено")),
    "gitlab-labels.csv": Case(18, flags=("--where", "Labels=bug")),
    "gitlab-types.csv": Case(60, flags=("--where", "Labels=bug")),
    "jira-repeated-labels.csv": Case(16, **ticking("Affects Version/s", "2.0")),
    "type-in-two-cases.csv": Case(9, flags=("--where", "Type=Bug")),
    "gh-issue-list.json": Case(24),
    "github-api.json": Case(24),
    "jira-spanish-attachments.csv": Case(12),
    "jira-polish.csv": Case(24, flags=("--date", "Utworzono")),
    "thousands-or-decimals.csv": Case(
        6,
        (29.125, "hours"),
        ("--decimals",),
        (("preview", {"answer.number:Time between failures": "decimals"}),),
        "--decimals",
    ),
    "laplace-ends-at-failure.csv": Case(10, (250, "hours")),
    "weekdays-only.csv": Case(205, (70, "days")),
}
UNDATED = ("jira-no-date.csv", "jira-no-date-points.csv")


@pytest.fixture
def command(tmp_path, capsys):
    def run(name, *flags):
        """Returns the document, or the refusal's messages by their codes."""
        written = tmp_path / "log.json"
        status = main(["growth", str(FILES / name), "--language", "en", "--json", "--document", str(written), *flags])
        printed = json.loads(capsys.readouterr().out)
        return json.loads(written.read_text()) if status == 0 else printed["errors"]

    return run


def test_every_file_has_its_case():
    assert {file.name for file in FILES.iterdir()} == {*CASES, *UNDATED}


@pytest.mark.parametrize("name", CASES)
def test_the_page_and_the_command_give_the_right_log(name, importer, command):
    case = CASES[name]
    importer.send((FILES / name).read_bytes())
    if case.needs:
        assert any(case.needs in error["message"] for error in command(name))
        importer.press()
        assert importer.revision.number == 1
    for button, typed in case.presses:
        importer.press(button, typed)
    importer.press()

    saved, written = importer.revision.document, command(name, *case.flags)
    for log in (saved, written):
        found = [one["failures"] for one in log["periods"]] if "periods" in log else failures_in(log)
        assert found == case.failures
        assert case.length in (None, (length_of(log), log["unit"]))
    assert [saved.get(field) for field in ("failures", "reports")] == [
        written.get(field) for field in ("failures", "reports")
    ]


@pytest.mark.parametrize("name", ["gitlab-labels.csv", "gitlab-types.csv", "type-in-two-cases.csv"])
def test_the_command_lists_mixed_types(name, command):
    errors = command(name)

    assert {error["code"] for error in errors} == {"mixed_types"}
    assert "=bug" in errors[-1]["message"].lower()


@pytest.mark.parametrize("name", ["changed-only.csv", "changed-only-ru.csv"])
def test_a_date_of_change_is_said_to_be_the_wrong_one(name, importer, command):
    assert command(name)[0]["code"] == "no_date_of_creation"
    assert "date of creation" in importer.send((FILES / name).read_bytes())


@pytest.mark.parametrize("name", UNDATED)
def test_an_export_with_no_dates_is_refused(name, importer, command):
    assert [error["code"] for error in command(name)] == ["no_dates"]
    assert "has no dates" in importer.send((FILES / name).read_bytes())
    importer.press()
    assert importer.revision.number == 1
