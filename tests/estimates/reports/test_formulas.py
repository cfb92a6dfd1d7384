"""Every printed formula gives the engine's figure: evaluated as it is stated, and keyed in from its printed digits."""

import math

import pytest

from benchmarks.architecture import random_architecture
from estimates.kinds.architecture.starters import papers_study
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import report_on
from estimates.kinds.system.report import groups
from estimates.reports.blocks import Content, Equation, Working
from estimates.reports.formulas import Constant, Quantity, exp, letter, ln, parts_of
from estimates.reports.notation import inline, sides_of
from estimates.reports.print.exhibits import Page
from estimates.reports.print.runs import plain
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.cells import Cell, formula_text, in_cells
from reliability.engine.kinds import KINDS
from tests.estimates.kinds.growth.test_report import S_SHAPED
from tests.estimates.reports.samples import documents, keyed_in
from tests.estimates.reports.test_workbook import PLANS, PROGRAMS, RATES, SYSTEMS
from tests.helpers import result_of

NESTED = {"series": [{"k": 2, "of": ["a", {"parallel": ["b", "c"]}, "d"]}, {"parallel": ["a", "e"]}]}
MORE = {
    "program": [*PROGRAMS, *PLANS],
    "system": [*SYSTEMS, {"kind": "system", "blocks": RATES, "structure": NESTED}],
    "architecture": [papers_study(), random_architecture(12, 40)],
    "growth": [S_SHAPED],
}
# The figures that each kind's formulas must reach, so that the test cannot pass by finding none.
REACHED = {
    "system": {"P(t)", "MTTF", "K_г", "t_d", "N", "MTBF", "MDT"},
    "program": {"MTTF", "P(t)", "n_m", "Q", "K_г", "λ_доп", "k_H", "N_i", "N_o", "T_d", "c"},
    "architecture": {"TR", "S", "R_s", "D", "T_о", "T_в", "K_г"},
    "topology": {"q", "m"},
    "growth": {"λ(T)", "m(T)", "m(T + s)"},
}


def equations_of(document):
    subject = ReportInput("x", document, result_of(document))
    told = PRESENTATIONS[subject.result.kind].print_chapters([subject], Page(report := report_on(subject)))
    contents = [*(tab.content() for tab in report.own_tabs), Content(sections=told.working)]
    return [
        one for content in contents for block in content.blocks if isinstance(block, Working) for one in block.equations
    ]


@pytest.mark.parametrize("kind", KINDS)
def test_every_formula_gives_the_engines_figure(kind):
    reached = set()
    for document in [*documents(kind), *MORE.get(kind, ())]:
        for equation in equations_of(document):
            for quantity in [equation.result, *parts_of(equation.result.formula)]:
                if isinstance(quantity, Quantity) and quantity.formula and not math.isnan(quantity.formula.evaluate()):
                    # A log's parameters are fitted numerically, and the MTTF of a system is integrated so.
                    close = pytest.approx(quantity.value, rel=1e-5 if kind == "growth" else 1e-7, abs=0)
                    assert quantity.formula.evaluate() == close, equation.caption
                    reached.add(quantity.symbol)
    assert reached >= REACHED[kind]


@pytest.mark.parametrize("kind", ["system", "architecture", "topology"])
def test_every_line_gives_its_result_from_the_digits_shown(kind):
    """Programs and logs have tests of their own."""
    lines = [
        sides[-2:]
        for document in documents(kind)
        for equation in equations_of(document)
        if len(sides := sides_of(equation)) == 4 - (equation.omits == "letters") and "H" not in str(sides)
    ]
    assert len(lines) >= 10
    for worked, stated in lines:
        assert keyed_in(worked) == pytest.approx(keyed_in(stated), rel=5e-3), worked


a, b, c = map(letter, "abc")


@pytest.mark.parametrize(
    ("formula", "printed", "live"),
    [
        (a - (b - c), "a − (b − c)", "A-(B-C)"),
        (a - b + c, "a − b + c", "A-B+C"),
        (a / (b * c), "a / (b · c)", "A/(B*C)"),
        ((a + b) * c, "(a + b) · c", "(A+B)*C"),
        ((a * b) ** 2, "(a · b)²", "(A*B)^2"),
        (exp(-(a**2)), "exp(−a²)", "EXP(-(A^2))"),
        (exp(-(a + b)), "exp(−(a + b))", "EXP(-(A+B))"),
        (ln(1 + a) * Constant(1e6, "10⁶"), "ln(1 + a) · 10⁶", "LN(1+A)*1000000"),
    ],
)
def test_brackets_stand_where_they_are_needed(formula, printed, live):
    assert plain(inline(formula)) == printed
    assert formula_text(in_cells(formula, lambda one: Cell(one.symbol.upper(), 2))) == live


def test_an_equation_shows_its_letters_its_numbers_and_the_engines_own_figure():
    sides = sides_of(Equation("", Quantity("y", 7, Quantity("x", 3) + 1)))
    assert [keyed_in(side) for side in sides[2:]] == [4, 7]


def test_an_input_with_no_cell_is_not_passed_over():
    with pytest.raises(LookupError, match="input b"):
        in_cells(a + b, {a: Cell("A1", 1)}.get)


def test_an_unknown_form_of_group_has_no_formula():
    result, cases = result_of(SYSTEMS[-1]), [({}, groups.Step(1, "other", 1, ("a", "b")))]
    with pytest.raises(NotImplementedError, match="other"):
        groups.diagram_formulas(result, cases, {name: letter(name) for name in result.names}, "P")
