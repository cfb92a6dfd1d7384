"""Every declared factor, in every method, reaches everything that derives from its declaration."""

import math

import pytest

from estimates.kinds.program.presentation import shared_program
from estimates.kinds.program.report.working import working
from estimates.kinds.program.wizard.form import WizardForm, answers_for
from estimates.kinds.program.workbook import add_programs
from estimates.reports.blocks import Symbol
from estimates.reports.notation import sides_of
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.sheet import Book
from reliability.engine.authoring.checks import edition_problems
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition, Row
from reliability.engine.program.contrast import differences
from reliability.engine.program.document import LEVERS, MULTIPLIERS
from reliability.engine.program.factor_spec import TERMS
from reliability.engine.program.factors import FACTORS, metric_in
from reliability.engine.program.impact import EditionImpact
from reliability.engine.program.methods import METHODS
from reliability.engine.program.past_program import as_past_program
from reliability.reading.programs import program_from, read_programs
from reliability.wording.answers import factor_title
from reliability.wording.edition_tables import table_title
from reliability.wording.language import use_language
from reliability.wording.terms import factor_name
from tests.estimates.reports.samples import keyed_in
from tests.helpers import result_of, without_model_error

STEP = 1.5
# By the papers' formulas: the power of each term in the faults before testing, in Musa's λ, and in a λ that is
# a constant for each fault.
TERM_POWERS = {
    "area": (1, 1, 1),
    "lines": (1, 0, 1),
    "function_points": (1, 0, 1),
    "load": (0, 1, 0),
    "mips": (0, 1, 0),
    "cpu_share": (0, 1, 0),
    "expansion": (0, -1, 0),
    "testing": (0, -1, -1),
    "testing.methods": (0, 1, 1),
    "testing.effort": (0, 1, 1),
    "testing.testers": (0, 1, 1),
    "critical_share": (0, 0, 0),
}
# No document gives these as a number that may be a range.
OTHER_TERMS = {
    *("exposure", "peak_share", "rate_per_fault", "testing.hours", "density_factor", "lambda_factor"),
    *("speed", "instructions", "peak_runs", "exposure_in_area", "usual_test_hours"),
    # tests/engine/program/test_empirical.py has these, which do not act as powers.
    *("language", "reused_share", "testing.length"),
}
WITHOUT_MODEL_ERROR = without_model_error()

each_method = pytest.mark.parametrize("method", METHODS)
each_factor = pytest.mark.parametrize("name", [*MULTIPLIERS, *TERM_POWERS])
each_multiplier = pytest.mark.parametrize("name", MULTIPLIERS)
each_tabled = pytest.mark.parametrize("name", [name for name, spec in MULTIPLIERS.items() if spec.table])


def powers(name, method):
    """Of the factor in the faults before testing, and in λ."""
    if name in MULTIPLIERS:
        return (1, 1) if metric_in(name, METHODS[method]) else (0, 0)
    faults, musa, per_fault = TERM_POWERS[name]
    return faults, musa if method in ("2021", "2020") else per_fault


def middle(name):
    return math.sqrt(FACTORS[name].limits.low * FACTORS[name].limits.high)


def document_with(name, answer, method):
    field = "base_density" if name == "area" else name
    size = {} if name == "function_points" else {"lines": 50_000}
    return program_from({"method": method, **size, "mips": 10, field: answer})


def raised(name, method):
    return document_with(name, middle(name) * STEP, method)


def with_only_rows(table, **values):
    """The bundled edition need not have the table."""
    rows = [Row(table, key, value, "measured", "A test", key, key) for key, value in values.items()]
    return Edition("changed", [*(row for row in bundled_edition().rows if row.table.partition("@")[0] != table), *rows])


def test_no_term_is_left_out_of_these_tests():
    assert TERMS.keys() == TERM_POWERS.keys() | OTHER_TERMS


@pytest.mark.parametrize(
    ("method", "metric", "symbols"),
    [
        *((method, "D", {"K_орг", "K_кв.прог"}) for method in ("2021", "2020")),
        *((method, "S", {"K_слож", "K_С.Р", "K_нов", "K_мод"}) for method in ("2021", "2020")),
        ("2019", "A", {"A", "k_ан"}),
        ("2019", "D", {"K_орг"}),
        ("2019", "S", {"K_слож", "K_С.Р", "K_нов", "K_мод", "K_кв.прог", "K_вх.дан"}),
    ],
)
def test_a_metric_has_the_factors_that_its_paper_gives_it(method, metric, symbols):
    assert symbols <= {factor.symbol for factor in result_of({"lines": 9, "method": method}).factors_of(metric)}


@each_method
@each_factor
def test_it_moves_the_rate_and_the_faults(name, method):
    before, after = result_of(document_with(name, middle(name), method)), result_of(raised(name, method))
    in_faults, in_rate = powers(name, method)

    assert after.faults_initial / before.faults_initial == pytest.approx(STEP**in_faults)
    assert after.rate / before.rate == pytest.approx(STEP**in_rate)
    for metric in "ADS":
        expected = STEP if metric_in(name, METHODS[method]) == metric else 1
        assert getattr(after, metric) / getattr(before, metric) == pytest.approx(expected)


@each_method
@each_factor
def test_its_range_gives_the_bands_and_the_tornado(name, method):
    answer = {"low": middle(name) / STEP, "value": middle(name), "high": middle(name) * STEP}
    result = result_of(document_with(name, answer, method), WITHOUT_MODEL_ERROR)
    in_faults, in_rate = powers(name, method)

    def around(point, power):
        return pytest.approx([point / STEP ** abs(power), point, point * STEP ** abs(power)], rel=1e-3, abs=0)

    assert list(result.interval.faults_initial) == around(result.faults_initial, in_faults)
    assert list(result.interval.rate) == around(result.rate, in_rate)
    swings = [[swing.low, result.rate, swing.high] for swing in result.sensitivity if swing.answered]
    assert swings == ([around(result.rate, in_rate)] if in_rate else [])


@each_method
@each_factor
def test_the_working_shows_it_and_adds_up(name, method):
    result = result_of(raised(name, method))
    equations = {equation.result.symbol: sides_of(equation) for equation in working(result).equations}

    for symbol, (_symbol, _formula, *numbers) in equations.items():
        if symbol != "P(t)":
            # Each number is written to four figures.
            assert keyed_in(numbers[0]) == pytest.approx(keyed_in(numbers[-1]), rel=3e-3, abs=0), symbol
    assert keyed_in(equations["MTTF"][-1]) == pytest.approx(result.mttf, rel=1e-3)
    if name in MULTIPLIERS and (metric := metric_in(name, METHODS[method])):
        formula = equations[metric][1]
        assert Symbol(FACTORS[name].symbol) in getattr(formula, "factors", [formula])
        assert keyed_in(equations[metric][-1]) == pytest.approx(getattr(result, metric), rel=1e-3)


@each_method
@each_factor
def test_the_workbooks_formulas_use_it(name, method):
    result, book = result_of(raised(name, method)), Book()
    add_programs(book, [ReportInput("Plan", raised(name, method), result)])
    sheet = book.sheets[0]

    def cell(title):
        return next(row[2] for row in sheet.cells.iter_rows() if row[0].value == title)

    for title, expected in {
        "Base fault density": result.A,
        "Development environment": result.D,
        "Characteristics of the program": result.S,
        "Faults before testing": result.faults_initial,
        "Failure rate λ, per hour": result.rate,
    }.items():
        assert sheet.figures[cell(title).coordinate] == pytest.approx(expected, rel=1e-9, abs=0), title
    if any(powers(name, method)):
        assert cell(factor_title(result.factors[name])).value == pytest.approx(middle(name) * STEP)


@each_method
@each_multiplier
def test_a_comparison_puts_the_difference_down_to_it(name, method):
    found = differences(result_of(document_with(name, middle(name), method)), result_of(raised(name, method)))

    expected = [(name, pytest.approx(STEP))] if any(powers(name, method)) else []
    assert [(one.name, one.factor) for one in found] == expected


@each_method
@each_tabled
def test_its_table_gives_the_answers_the_tornado_and_the_impact(name, method):
    table, power = MULTIPLIERS[name].table, powers(name, method)[1]
    edition, next_edition = (with_only_rows(table, good=0.8, bad=bad) for bad in (1.2, 1.8))
    document, unanswered = document_with(name, "bad", method), result_of({"lines": 50_000, "method": method}, edition)

    assert edition_problems(edition) == []
    assert result_of(document, edition).rate == pytest.approx(unanswered.rate * 1.2**power)
    swings = [
        [one.low / unanswered.rate, one.high / unanswered.rate] for one in unanswered.sensitivity if one.name == name
    ]
    assert swings == ([pytest.approx([0.8, 1.2])] if power else [])
    assert EditionImpact(edition, next_edition).ratio(document) == pytest.approx(1.5**power)


@each_tabled
def test_an_edition_need_not_have_its_table(name):
    edition = with_only_rows(MULTIPLIERS[name].table)

    assert edition_problems(edition) == []
    assert result_of({"lines": 9}, edition).rate == result_of({"lines": 9}).rate


@each_method
@pytest.mark.parametrize("name", LEVERS)
def test_a_lever_is_a_way_to_meet_a_requirement(name, method):
    edition, document = with_only_rows(MULTIPLIERS[name].table, good=0.8), {"lines": 50_000, "method": method, name: 1}
    asked = {"requirement": {"lambda": result_of(document).rate * 0.9}, "ways": {name: True}}

    ways = result_of(document | asked, edition).ways.found

    assert [way.changes for way in ways] == ([{name: "good"}] if any(powers(name, method)) else [])


@each_method
@each_multiplier
def test_the_wizard_asks_it_in_the_methods_that_have_it(name, method):
    form = WizardForm.read(
        answers_for(document := {"lines": 9, "method": method, name: middle(name)}, bundled_edition()),
        bundled_edition(),
    )

    assert form.document[name] == pytest.approx(document[name])
    asked = [form.asks(question) for question in form.path.questions if name in question.factors]
    assert asked == [any(powers(name, method))]


@each_multiplier
def test_links_and_finished_projects_keep_it(name):
    document = {"lines": 9, name: middle(name)}

    assert shared_program(document) == as_past_program(document) == document


@each_multiplier
@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_table_of_programs_has_a_column_under_its_name(name, language):
    with use_language(language):
        content = f"lines;{factor_name(name)}\n9;{middle(name)}\n".encode()

    [row] = read_programs(content, "programs.csv", bundled_edition(), ".").rows

    assert row.document == {"lines": 9, name: middle(name)}


@pytest.mark.parametrize("name", FACTORS)
def test_it_and_its_tables_are_named_in_both_languages(name):
    names = {}
    for language in ("en", "ru"):
        with use_language(language):
            names[language] = {factor_name(name), *map(table_title, FACTORS[name].tables)}

    assert not names["en"] & names["ru"]
