"""Architectures: the paper's TR, MTTF and Rs, and the long-run figures, from the components and their links."""

from collections import defaultdict
from collections.abc import Sequence

from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.formulas import Formula, span, sum_of, sum_of_products, total
from estimates.reports.workbook.ledger import how_to_use
from estimates.reports.workbook.sheet import Book, Sheet, calculation_name
from reliability.engine.architecture.result import ArchitectureResult
from reliability.wording.architecture import FIGURES, INPUTS, with_unit
from reliability.wording.language import gettext as _

_MAX_CELLS, _CELLS_A_COMPONENT, _CELLS_A_LINK = 50_000, 19, 11
_RESULTS = ("long_run.availability", "long_run.uptime", "long_run.downtime", "TR", "MTTF", "availability", "Rs", "cost")
_INPUTS = ("level", "PU", "PF", "TU", "TA", "TC", "TE", "cost")
_STEPS = ("T", "a = T + X·T", "b = T + W·a", "b + X·b", "c = TU + X′·TU", "d = TU + W′·c", "d + X′·d", "1 − PF")
_LINK_STEPS = ("X·T", "W·a", "X·b", "X·TU", "W·c", "X·d")

Column = list[Formula]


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
        self.sheet = sheet = Sheet(book, name, [38, 18, *[12] * (_CELLS_A_COMPONENT - 2)])
        sheet.line(subject.name, "title")
        sheet.note(how_to_use(), 9)
        limits = _(
            "W holds PL between the components of one level, and X between levels; W′ and X′ hold 1 − PL. A PF "
            "that follows from versions or from a rate is a fixed input here. The modified reliability, the "
            "simulation and the sweeps are among the report's tables."
        )
        sheet.note(limits, 9)
        sheet.warn(9)
        sheet.head([_("Results")], [_("Value"), _("In the report")])
        self.answers = {}
        for figure in _RESULTS:
            sheet.line(with_unit(_(FIGURES[figure]), figure, result.time_unit), "text")
            self.answers[figure] = sheet.row
            owner, _dot, field = figure.rpartition(".")
            sheet.put(sheet.row, 3, getattr(result.long_run if owner else result, field), "figure")

        voter_columns = ("R_mul", "F") if result.counts_voters else ()
        sheet.head([_("Component")], [_(INPUTS["level"]), *_INPUTS[1:-1], _("Cost"), *_STEPS, *voter_columns])
        self.first_row = sheet.row + 1
        for component in result.components:
            sheet.line(component.name, "text")
        self.last_column = 1
        self.given = {name: self.column([getattr(one, name) for one in result.components]) for name in _INPUTS}

        # For each link: its row, its ends, its PL, and 1 if it stays within a level.
        self.links: list[tuple[int, int, int, Formula, Formula]] = []
        self.last_link_column = 4
        if result.links:
            sheet.head([_("When this fails"), _("This may fail too")], ["PL", _("One level"), *_LINK_STEPS])
        for origin, target, PL in sorted(result.links):
            sheet.line(result.components[origin].name, "text")
            sheet.text(sheet.row, 2, result.components[target].name)
            one, other = self.given["level"][origin], self.given["level"][target]
            same = sheet.put(sheet.row, 4, Formula(f"IF({one.text}={other.text},1,0)", one.value == other.value))
            self.links.append((sheet.row, origin, target, sheet.put(sheet.row, 3, PL), same))

    def column(self, contents: Sequence[Formula | float]) -> Column:
        self.last_column += 1
        return [self.sheet.put(row, self.last_column, one) for row, one in enumerate(contents, self.first_row)]

    def spread(self, values: Column, within_level: bool) -> list[Column]:
        """W or X times a column: for each component, the cells of the links that leave it."""
        self.last_link_column += 1
        leaving = defaultdict(list)
        for row, origin, target, PL, same in self.links:
            term = (same if within_level else 1 - same) * PL * values[target]
            leaving[origin].append(self.sheet.put(row, self.last_link_column, term))
        return [leaving[place] for place in range(len(values))]

    def down(self, base: Column, values: Column, within_level: bool) -> Column:
        linked = self.spread(values, within_level)
        return self.column([own + sum_of(cells) if cells else own for own, cells in zip(base, linked, strict=True)])

    def up(self, base: Column, values: Column, within_level: bool) -> Column:
        """A pair with no link counts in full, so W′ and X′ are all pairs less W and X."""
        levels, everything = self.given["level"], sum_of(values)
        sums: dict[float, float] = defaultdict(float)
        for level, cell in zip(levels, values, strict=True):
            sums[level.value] += cell.value
        column = []
        for own, level, cell, linked in zip(base, levels, values, self.spread(values, within_level), strict=True):
            mates = Formula(f"SUMIF({span(levels)},{level.text},{span(values)})", sums[level.value])
            pairs = own + (mates - cell if within_level else everything - mates)
            column.append(pairs - sum_of(linked) if linked else pairs)
        return self.column(column)

    def write(self) -> None:
        given = self.given
        PU, PF, TU = given["PU"], given["PF"], given["TU"]
        times = [given[name] for name in (("TA", "TC", "TE") if self.result.repair else ("TA",))]
        T = self.column(list(map(total, zip(*times, strict=True))))
        inner = self.down(T, self.down(T, T, False), True)
        outages = self.down(inner, inner, False)
        inner = self.up(TU, self.up(TU, TU, False), True)
        running = self.up(inner, inner, False)
        R = self.column([1 - cell for cell in PF])
        F = PF
        if self.result.counts_voters:
            R_mul = self.column([1 if one.F is None else one.R_mul or 0 for one in self.result.components])
            F = self.column([own + works * (1 - voter) for own, works, voter in zip(PF, R, R_mul, strict=True)])

        def answer(figure: str, content: Formula) -> Formula:
            return self.sheet.put(self.answers[figure], 2, content, "result")

        TR, MTTF = answer("TR", sum_of_products(PU, PF, outages)), answer("MTTF", sum_of_products(PU, R, running))
        U, p, D = sum_of_products(PU, TU), sum_of_products(PU, F), sum_of_products(PU, F, outages)
        answer("availability", MTTF / (MTTF + TR))
        answer("Rs", sum_of_products(PU, R))
        answer("cost", sum_of(given["cost"]))
        answer("long_run.uptime", U / p)
        answer("long_run.downtime", D / p)
        answer("long_run.availability", U / (U + D))
