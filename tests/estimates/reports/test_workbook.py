"""LibreOffice works the formulas out afresh, and must reach the engine's figures."""

import io
import subprocess

import openpyxl
import pytest

from benchmarks.architecture import random_architecture
from estimates.kinds.architecture.starters import worked_example
from tests.estimates.reports.samples import PAYMENTS, PROGRAM, TOPOLOGY, documents, file_of, text_of
from tests.helpers import result_of
from tests.requirements import program

HISTORY = [{"program": {"lines": 30_000}, "faults": 90, "failures": 12, "hours": 4000}]
PROGRAMS = [
    document | {"method": method}
    for method in ("2021", "2020", "2019")
    for document in (
        {"lines": 50_000},
        PROGRAM | {"mips": 200, "cpu_share": 0.1, "expansion": 6, "analytics": 1.2, "input_data": 1.5},
        PROGRAM | {"history": HISTORY, "testing": {"hours": 20}},
        PROGRAM | {"history": HISTORY, "testing": {"methods": 0.9, "testers": 1.1}},
        {"lines": 900, "testing": {"hours": 1e6}, "reference_product": {"faults": 40, "lambda": 0.01}},
        {"lines": 900, "testing": {"methods": 100, "effort": 100}, "base_density": 0.02},
    )
]
PLANNED = PAYMENTS | {"reused_share": 0.3, "testing": {"length": 1.5}, "factors": {"Reviews": 0.8}, "fault_cost": 70}
PLANNED |= {"incident_cost": 400, "minute_cost": 15, "service": {"change": 0.1, "months": 18}}
RELEASES = {"service": {"change": 2, "age": 18, "half_life": 3, "months": 18}, "miss_cost": 500}
RELEASES |= {"critical_share": {"low": 0.05, "value": 0.1, "high": 0.3}}
PLANS = [
    PLANNED,
    PLANNED | RELEASES | {"history": HISTORY, "cost": 900},
    PLANNED | {"method": "2021", "critical_share": None},
]
RATES = {name: {"lambda": rate, "mttr": 3} for name, rate in zip("abcde", (0.01, 0.02, 0.03, 0.005, 0.04), strict=True)}
BRIDGE = {"parallel": [{"series": list(path)} for path in ("ab", "cd", "aed")]}
SYSTEMS = [
    *documents("system"),
    {"kind": "system", "blocks": RATES, "structure": BRIDGE},
    {"kind": "system", "blocks": RATES, "structure": {"k": 3, "of": list("abcde")}},
    {
        "kind": "system",
        "blocks": RATES,
        "structure": {"series": [{"standby": ["a", "b"], "switch": 0.9}, {"k": 2, "of": list("cde")}]},
        "common_causes": [{"blocks": ["a", "b"], "share": 0.2}, {"blocks": ["c", "d"], "share": 1}],
    },
    {"kind": "system", "blocks": RATES, "structure": {"series": list("abcde")}},
]
ARCHITECTURES = [*documents("architecture"), random_architecture(12, 40)]
BOOKS = {
    "programs": PROGRAMS,
    "program": [PROGRAM],
    "plans": PLANS,
    "plan": [PLANNED],
    "systems": SYSTEMS,
    "architectures": ARCHITECTURES,
    "topologies": [*documents("topology"), TOPOLOGY | {"modules": 10_000}],
}
# The book to start from, and for each cell to change its row's label, its column and the new value.
EDITS = {
    "program edited": ("program", [("Size", 2, 70_000), ("Ready-made modules", 2, 0.6), ("Test budget", 2, 500)]),
    "plan edited": (
        "plan",
        [
            ("Function points", 2, 600),
            ("Length of testing", 2, 3),
            ("Reviews (own judgement)", 2, 0.5),
            ("Time to repair, hours", 2, 9),
            ("Months to look ahead", 2, 7),
        ],
    ),
    "systems edited": ("systems", [("Server 1", 1, 0.03)]),
    "architectures edited": ("architectures", [("Database", 1, 2), ("Database", 3, 0.05)]),
}


def rows(sheet, label):
    return [row for row in sheet.iter_rows() if row[0].value == label]


def figures(sheet, label, start=2):
    return [cell.value for cell in rows(sheet, label)[0][start:] if cell.value is not None]


def close(expected):
    return [one if isinstance(one, str) else pytest.approx(one, rel=1e-9, abs=1e-300) for one in expected]


@pytest.fixture(scope="module")
def made():
    return {name: file_of("xlsx", chosen) for name, chosen in BOOKS.items()}


@pytest.fixture(scope="module")
def recomputed(made, tmp_path_factory):
    office, folder = program("soffice"), tmp_path_factory.mktemp("workbooks")
    for name, (source, changes) in ({name: (name, []) for name in made} | EDITS).items():
        # Saving through openpyxl drops our stored figures, so LibreOffice cannot merely repeat them.
        book = openpyxl.load_workbook(io.BytesIO(made[source]))
        for label, column, value in changes:
            rows(book.worksheets[0], label)[0][column].value = value
        book.save(folder / f"{name}.xlsx")
    command = [office, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless", "--convert-to", "xlsx"]
    subprocess.run(
        [*command, "--outdir", folder / "out", *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=240
    )
    return {path.stem: openpyxl.load_workbook(path, data_only=True) for path in (folder / "out").iterdir()}


def test_programs_by_every_method(recomputed):
    sheet, results = recomputed["programs"].worksheets[0], [result_of(document) for document in PROGRAMS]
    for label, field in {
        "Failure rate λ, per hour": "rate",
        "Mean time to failure, hours": "mttf",
        "Faults before testing": "faults_initial",
        "Faults left after testing": "faults_remaining",
        "Test effectiveness, as applied": "Q",
        "Development environment": "D",
        "Testing, hours": "test_hours",
        "Outage rate": "lambda_critical",
    }.items():
        expected = [value for result in results if (value := getattr(result, field)) is not None]
        assert figures(sheet, label) == close(expected), label
    for place, row in enumerate(times := rows(sheet, "P(t), for this many hours:")):
        assert [cell.value for cell in row[2:]] == close([result.survival[place] for result in results])
    assert len(times) == 3
    assert figures(sheet, "Against “Plan 1”") == close([result.rate / results[0].rate for result in results])
    margins = figures(sheet, "Rate over the required one: 1 or less meets it")
    assert [margin <= 1 for margin in margins] == [result.requirement.met for result in results if result.requirement]


def test_a_program_follows_changed_inputs(recomputed):
    sheet = recomputed["program edited"].worksheets[0]
    expected = result_of(PROGRAM | {"lines": 70_000, "reuse": 0.6, "testing": {"hours": 500}})
    assert figures(sheet, "Failure rate λ, per hour") == close([expected.rate])
    assert [row[2].value for row in rows(sheet, "P(t), for this many hours:")] == close(list(expected.survival))
    assert [rows(sheet, "Failure rate λ, per hour")[1][2].value] == close([result_of(PROGRAM).rate])


def test_the_month_and_the_costs(recomputed):
    changed = {"function_points": 600, "testing": {"length": 3}, "factors": {"Reviews": 0.5}, "mttr": 9}
    changed["service"] = {"change": 0.1, "months": 7}
    for book, plans in (("plans", PLANS), ("plan edited", [PLANNED | changed])):
        sheet, results = recomputed[book].worksheets[0], [result_of(document) for document in plans]
        for label, expected in {
            "Bugs found in testing": [one.faults_found for one in results],
            "Incidents in all, on average": [one.year.incidents_mean for one in results[:2]],
            "Outages in all, on average": [one.year.outages_mean for one in results[:2]],
            "Minutes of downtime in all, on average": [one.year.downtime_mean for one in results[:2]],
            "Incidents in the first month": [one.monthly.failures for one in results[:2]],
            "Outages a month": [one.monthly.outages for one in results[:2]],
            "Long-run availability coefficient": [one.monthly.availability for one in results],
            "Downtime a month, minutes": [one.monthly.downtime_minutes for one in results],
            "Cost overall": [one.expected_cost for one in results if one.cost or len(results) == 1],
            "Required failure rate, per hour": [one.requirement.limit for one in results[2:]],
        }.items():
            assert (figures(sheet, label) if expected else rows(sheet, label)) == close(expected), label
    assert len(figures(recomputed["plans"].worksheets[0], "Against “Plan 1”")) == 2


def test_systems(recomputed):
    changed = SYSTEMS[0] | {"blocks": SYSTEMS[0]["blocks"] | {"Server 1": {"lambda": 0.03, "mttr": 4}}}
    sheets = [*recomputed["systems"].worksheets[:-1], recomputed["systems edited"].worksheets[0]]
    for sheet, document in zip(sheets, [*SYSTEMS, changed], strict=True):
        result = result_of(document)
        assert figures(sheet, "The system") == close([*result.survival, result.availability])
    assert figures(sheets[-2], "Mean time to failure, hours") == close([1 / 0.105])


def test_architectures(recomputed):
    *others, database = worked_example()["components"]
    changed = worked_example() | {"components": [*others, database | {"level": 2, "PF": 0.05}]}
    sheets = [*recomputed["architectures"].worksheets[:-1], recomputed["architectures edited"].worksheets[0]]
    for sheet, document in zip(sheets, [*ARCHITECTURES, changed], strict=True):
        result, first = result_of(document), rows(sheet, "Results")[0][0].row + 1
        run = result.long_run
        expected = [run.availability, run.uptime, run.downtime, result.TR, result.MTTF, result.availability, result.Rs]
        assert [sheet.cell(first + place, 2).value for place in range(8)] == close([*expected, result.cost])


def test_topologies(recomputed):
    sheet, results = recomputed["topologies"].worksheets[0], [result_of(one).to_json() for one in BOOKS["topologies"]]
    for label, field in (("Chance of failure", "failure_probability"), ("As published", "published")):
        for row, name in zip(rows(sheet, label), results[0]["topologies"], strict=True):
            expected = [result["topologies"][name][field] for result in results]
            assert [cell.value for cell in row[2:]] == close(["—" if value is None else value for value in expected])


@pytest.mark.parametrize("name", BOOKS)
def test_a_viewer_that_does_not_calculate_shows_what_libreoffice_works_out(name, made, recomputed):
    formulas, stored = (openpyxl.load_workbook(io.BytesIO(made[name]), data_only=flag) for flag in (False, True))
    cells = [
        (sheet.title, one.coordinate) for sheet in formulas for row in sheet for one in row if one.data_type == "f"
    ]
    assert len(cells) > 20
    worked_out = [recomputed[name][title][cell].value for title, cell in cells]
    assert [stored[title][cell].value for title, cell in cells] == close(worked_out)


@pytest.mark.slow
def test_a_long_series_stays_within_excels_length_of_a_formula():
    blocks = {f"b{place}": {"lambda": 1e-6} for place in range(1500)}
    content = file_of(
        "xlsx", [{"kind": "system", "blocks": blocks, "structure": {"series": list(blocks)}, "hours": [100]}]
    )
    sheet = openpyxl.load_workbook(io.BytesIO(content)).worksheets[0]
    assert max(len(cell.value) for row in sheet for cell in row if cell.data_type == "f") < 8192
    stored = openpyxl.load_workbook(io.BytesIO(content), data_only=True).worksheets[0]
    assert figures(stored, "The system") == close([0.8607079764250578])  # exp(−0.15)


def test_a_diagram_with_no_handy_closed_form_says_so_and_keeps_its_tables():
    blocks = {name: {"lambda": 1e-4} for name in "abcdefgh"}
    twice = {"parallel": [{"k": 4, "of": list(blocks)}, {"k": 5, "of": list(blocks)}]}
    content = file_of("xlsx", [{"kind": "system", "blocks": blocks, "structure": twice}])
    assert openpyxl.load_workbook(io.BytesIO(content)).sheetnames == ["Report"]
    assert "has no calculation sheet" in text_of(content)
    assert "Share of failures" in text_of(content)
