"""Lays architectures' formulas out live, from the components and their links to the system's figures."""

from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from estimates.kinds.architecture.formulas import Formulas, expand
from estimates.reports.formulas import Expression, Quantity, Sum, row_by_row
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.cells import Cell, Range, in_cells
from estimates.reports.workbook.sheet import Book, Sheet, calculation_name
from reliability.engine.architecture.result import ArchitectureResult
from reliability.wording.architecture import FIGURES, INPUTS, with_unit
from reliability.wording.language import gettext as _

_MAX_CELLS, _CELLS_A_COMPONENT, _CELLS_A_LINK = 50_000, 19, 11
_RESULTS = ("long_run.availability", "long_run.uptime", "long_run.downtime", "TR", "MTTF", "availability", "Rs", "cost")
_NOTE_COLUMNS = 9


class _Link(NamedTuple):
    row: int
    origin: int
    target: int
    PL: Cell
    # 1 if it stays within a level.
    same_level: Cell


def add_architectures(book: Book, subjects: Sequence[ReportInput[ArchitectureResult]]) -> bool:
    room, is_whole = _MAX_CELLS, True
    for place, subject in enumerate(subjects, 1):
        cells = _CELLS_A_COMPONENT * len(subject.result.components) + _CELLS_A_LINK * len(subject.result.links)
        if cells > room:
            is_whole = False
            continue
        room -= cells
        _Calculation(book, calculation_name(place, len(subjects)), subject).write()
    return is_whole


class _Calculation:
    def __init__(self, book: Book, name: str, subject: ReportInput[ArchitectureResult]) -> None:
        self.result = result = subject.result
        self.formulas = Formulas(result)
        self.sheet = sheet = Sheet(book, name, [38, 18, *[12] * (_CELLS_A_COMPONENT - 2)])
        sheet.introduce(subject.name, _NOTE_COLUMNS)
        limits = _(
            "W holds PL between the components of one level, and X between levels; W′ and X′ hold 1 − PL. A PF "
            "that follows from versions or from a rate is a fixed input here. The modified reliability, the "
            "simulation and the sweeps are among the report's tables."
        )
        sheet.note(limits, _NOTE_COLUMNS)
        sheet.warn(_NOTE_COLUMNS)
        sheet.head([_("Results")], [_("Value"), _("In the report")])
        self.answers = {}
        for figure in _RESULTS:
            sheet.line(with_unit(_(FIGURES[figure]), figure, result.time_unit), "text")
            self.answers[figure] = sheet.row
            sheet.put(sheet.row, 3, attrgetter(figure)(result), "figure")

        sheet.head([_("Component")], [])
        self.head_row, self.last_column = sheet.row, 1
        for component in result.components:
            sheet.line(component.name, "text")
        self.levels = self.column(_(INPUTS["level"]), [one.level for one in result.components])
        # Each letter's cells.
        self.cells: dict[Expression, Expression] = {
            vector: self.column(name, vector.values) for name, vector in self.formulas.inputs.items()
        }
        self.costs = self.column(_("Cost"), [one.cost for one in result.components])

        self.links: list[_Link] = []
        self.links_head_row, self.last_link_column = 0, 4
        if result.links:
            sheet.head([_("When this fails"), _("This may fail too")], ["PL", _("One level")])
            self.links_head_row = sheet.row
        for origin, target, PL in sorted(result.links):
            sheet.line(result.components[origin].name, "text")
            sheet.text(sheet.row, 2, result.components[target].name)
            one, other = self.levels.cells[origin], self.levels.cells[target]
            same = sheet.put(sheet.row, 4, Cell(f"IF({one.text}={other.text},1,0)", float(one.value == other.value)))
            self.links.append(_Link(sheet.row, origin, target, sheet.put(sheet.row, 3, PL), same))

    def write(self) -> None:
        formulas, cells = self.formulas, self.cells
        cells[formulas.outage] = expand(self.each(formulas.recovery), self.down)
        uses = cells[formulas.inputs["TU"]]
        assert isinstance(uses, Range)
        cells[formulas.running] = expand(uses, self.up)
        if self.result.counts_voters:
            cells[formulas.R_mul] = self.column("R_mul", formulas.R_mul.values)
            cells[formulas.F] = self.each(formulas.failing)
        for name, quantity in formulas.figures.items():
            if name in self.answers:
                formula = in_cells(quantity.definition, cells.get)
                cells[quantity] = self.sheet.put(self.answers[name], 2, formula, "result")
        self.sheet.put(self.answers["cost"], 2, Sum(self.costs), "result")

    def column(self, symbol: str, contents: Sequence[Expression | float], heading: str = "") -> Range:
        self.last_column += 1
        self.sheet.text(self.head_row, self.last_column, heading or symbol, "head right")
        rows = enumerate(contents, self.head_row + 1)
        return Range.of([self.sheet.put(row, self.last_column, one) for row, one in rows], symbol)

    def each(self, quantity: Quantity) -> Range:
        """Adds the column of a formula that holds for each component."""
        return self.column(quantity.symbol, row_by_row(in_cells(quantity.definition, self.cells.get)))

    def spread(self, matrix: str, column: Range) -> dict[int, Expression]:
        """Multiplies a column by W or X, link by link. Returns the sum for each component that has links."""
        self.last_link_column += 1
        if self.links:
            self.sheet.text(self.links_head_row, self.last_link_column, f"{matrix}·{column.symbol}", "head right")
        leaving = defaultdict(list)
        for link in self.links:
            term = (link.same_level if matrix == "W" else 1 - link.same_level) * link.PL * column.cells[link.target]
            leaving[link.origin].append(self.sheet.put(link.row, self.last_link_column, term))
        return {origin: Sum(Range.of(cells)) for origin, cells in leaving.items()}

    def down(self, step: int, base: Range, matrix: str, column: Range) -> Range:
        """Adds the column of base + matrix · column."""
        linked = self.spread(matrix, column)
        contents = [own + linked[place] if place in linked else own for place, own in enumerate(base.cells)]
        return self.step(("a", "b", "")[step], f"{base.symbol} + {matrix}·{column.symbol}", contents)

    def up(self, step: int, base: Range, matrix: str, column: Range) -> Range:
        """Does the same with W′ or X′. A pair with no link counts in full, so they are all pairs less W and X."""
        linked, levels = self.spread(matrix, column), self.levels
        everything = Cell(f"SUM({column.text})", sum(column.values))
        sums: dict[float, float] = defaultdict(float)
        for height, value in zip(levels.values, column.values, strict=True):
            sums[height] += value
        contents = []
        for place, (own, level, cell) in enumerate(zip(base.cells, levels.cells, column.cells, strict=True)):
            mates = Cell(f"SUMIF({levels.text},{level.text},{column.text})", sums[level.value])
            pairs = own + (mates - cell if matrix == "W" else everything - mates)
            contents.append(pairs - linked[place] if place in linked else pairs)
        return self.step(("c", "d", "")[step], f"{base.symbol} + {matrix}′·{column.symbol}", contents)

    def step(self, symbol: str, formula: str, contents: Sequence[Expression]) -> Range:
        return self.column(symbol, contents, f"{symbol} = {formula}" if symbol else formula)
