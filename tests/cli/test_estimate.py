import json
import os
import re
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from reliability.cli import main
from reliability.engine.kinds import KINDS
from tests.estimates.reports.samples import documents
from tests.estimates.reports.test_print import named

AVIATION = {"name": "Автопилот", "area": "aviation", "lines": 77231}
ROOT = Path(__file__).parents[2]


@pytest.fixture
def estimate(tmp_path, capsys):
    def run(content, *options):
        path = tmp_path / "document.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        status = main(["estimate", str(path), "--language", "en", *options])
        printed = capsys.readouterr()
        return status, json.loads(printed.out) if "--json" in options else printed

    return run


def test_the_summary_opens_with_a_sentence_to_repeat(estimate):
    status, printed = estimate(AVIATION)

    assert status == 0
    assert "About one failure every 12 hours of running; 53% chance of an 8-hour shift without one." in printed.out
    assert "Borovikov 2021, table 2" in printed.out


def test_the_summary_in_russian(estimate):
    assert "один отказ на 12 часов работы" in estimate(AVIATION, "--language", "ru")[1].out


def test_a_comparison_says_what_differs(estimate):
    _, printed = estimate({"kind": "comparison", "alternatives": [AVIATION, AVIATION | {"team": "senior"}]})

    assert re.search(r"Team experience .*×0\.7", printed.out)


def test_warnings_carry_a_message_at_every_depth(estimate):
    _, result = estimate({"kind": "comparison", "alternatives": [{"lines": 9, "mips": 3000}]}, "--json")

    assert "3,000 MIPS" in result["alternatives"][0]["warnings"][0]["message"]


def test_a_list_gives_a_list_with_errors_in_their_place(estimate):
    status, (good, bad) = estimate([AVIATION, {"lines": 9, "team": {"junior": -1}}], "--json")

    assert status == 2
    assert good["lambda"] == pytest.approx(0.08030066688)
    assert bad == {
        "errors": [{"field": "team.junior", "code": "out_of_range", "message": "Must be a number from 0 to 10¹²."}]
    }


def test_errors_go_to_standard_error_with_a_suggestion(estimate):
    status, printed = estimate({"lines": 9, "area": "telekom"})

    assert (status, printed.out) == (2, "")
    assert printed.err == "area: “telekom” is not one of the choices. Did you mean “telecom”?\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
def test_files_as_editors_save_them(estimate, encoding):
    text = json.dumps(AVIATION, ensure_ascii=False, indent=1).replace("\n", "\r\n")

    assert estimate(text.encode(encoding), "--json") == estimate(AVIATION, "--json")


@pytest.mark.parametrize(
    ("content", "code", "says"),
    [
        (b" ", "empty_file", "empty"),
        (b'{\n"lines": 1,5}', "not_json", "line 2"),
        (b'{"lines": 1, "lines": 2}', "repeated_field", "twice"),
        (b'{"lines": NaN}', "out_of_range", "from 1 to"),
        (b'{"lines": ' + b"9" * 5000 + b"}", "out_of_range", "from 1 to"),
        (b'{"lines": 1, "\\ud800": 1}', "unknown_field", "no field"),
        (b"[" * 100_000, "nested_too_deep", "nested"),
        (b"[" + b"{}," * 10_000 + b"{}]", "too_many", "10,000"),
        (b" " * (10 * 2**20 + 1), "file_too_large", "10 MB"),
        (b"\x89PNG\0\0\0\0\0", "not_text", "not a text file"),
        (b"3", "wrong_type", "an object"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_refused_clearly(estimate, content, code, says):
    status, result = estimate(content, "--json")

    assert (status, result["errors"][0]["code"]) == (2, code)
    assert says in result["errors"][0]["message"]


def test_a_missing_file_is_named(capsys):
    assert main(["estimate", "nowhere.json", "--language", "en"]) == 2
    assert "“nowhere.json”: no such file" in capsys.readouterr().err


def test_the_schema_is_printed(capsys):
    assert main(["schema"]) == 0
    assert json.loads(capsys.readouterr().out)["anyOf"][0]["oneOf"] == [
        {"required": ["lines"]},
        {"required": ["function_points"]},
    ]


def run_python(tmp_path, *arguments, document=AVIATION):
    environment = {
        **os.environ,
        "RELICAST_DATA": str(tmp_path / "data"),
        "DJANGO_SETTINGS_MODULE": "reliability.settings",
    }
    return subprocess.run(
        [sys.executable, *arguments], input=json.dumps(document), env=environment, capture_output=True, encoding="utf-8"
    )


def test_the_command_reads_standard_input_and_loads_no_django(tmp_path):
    finished = run_python(tmp_path, "-X", "importtime", "-m", "reliability", "estimate", "-", "--json")

    assert json.loads(finished.stdout)["mttf"] == pytest.approx(12.453196702517847)
    assert "django" not in finished.stderr
    assert not (tmp_path / "data").exists()


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_a_summary_needs_no_settings_models_or_data_folder(kind, tmp_path):
    for document in (documents(kind)[0], {"kind": "comparison", "alternatives": documents(kind)}):
        finished = run_python(tmp_path, "-X", "importtime", "-m", "reliability", "estimate", "-", document=document)

        assert (finished.returncode, finished.stdout.count("relicast 2 (") > 0) == (0, True)
        assert not re.findall(r"django\.(?:db|urls|http)\b|reliability\.settings|openpyxl|matplotlib", finished.stderr)
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize("kind", KINDS)
def test_users_text_cannot_steer_the_terminal(kind, estimate):
    name = "a\u202eb\u2066\x9b2J\x7fc"
    document = named(kind, name) | {"name": name}
    for given in (document, {"kind": "comparison", "name": name, "alternatives": [document] * 2}):
        status, printed = estimate(given)

        assert (status, printed.out.splitlines()[0]) == (0, "ab 2J c")
        assert {letter for letter in printed.out if unicodedata.category(letter)[0] == "C"} == {"\n"}


def test_the_summary_opens_in_a_services_own_units(tmp_path, capsys):
    """89.04 faults, a tenth of which escape and give 4.42 incidents a month; a fifth of those last 45 minutes."""
    plan = {"method": "empirical", "area": "management", "function_points": 420, "critical_share": 0.2, "mttr": 0.75}
    (tmp_path / "plan.json").write_text(json.dumps(plan | {"cost": 12000, "fault_cost": 2500}))

    assert main(["estimate", str(tmp_path / "plan.json"), "--language", "en"]) == 0

    printed = " ".join(capsys.readouterr().out.split())
    assert "In all 55,200" in printed
    for figure in (
        "in testing 80 ",
        "escape 8.9 ",
        "Incidents in the year 30 73 ",
        "Outages a month 0.88 ",
        "coefficient 99.909%",
    ):
        assert figure in printed
