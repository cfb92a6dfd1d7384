"""Lays systems' formulas out live: P(t) and availability from the blocks' rates, group by group."""

from collections.abc import Sequence

from estimates.kinds.program.report.working import availability_formula, survival_formula
from estimates.kinds.system.report.charts import SystemInput
from estimates.kinds.system.report.groups import Step, diagram_formulas, repeated_blocks, steps_of
from estimates.reports.formulas import Expression, Quantity, Sum, letter
from estimates.reports.workbook.cells import Cell, Range, in_cells
from estimates.reports.workbook.sheet import Book, Sheet, calculation_name
from reliability.engine.system.structure import names_in
from reliability.wording import system as words
from reliability.wording.language import gettext as _

_MAX_CELLS, _MAX_REPEATS, _MAX_TIMES = 30_000, 4, 3
_FIRST_MEASURE, _NOTE_COLUMNS = 4, 6


def add_systems(book: Book, subjects: Sequence[SystemInput]) -> bool:
    room, is_whole = _MAX_CELLS, True
    for place, subject in enumerate(subjects, 1):
        result, repeats = subject.result, len(repeated_blocks(subject.result))
        steps = steps_of(result)
        rows = sum(step.group.k * len(step.members) if step.group.form == "of" else 1 for step in steps)
        cells = (_MAX_TIMES + 1) * (len(result.names) + rows * 2 ** min(repeats, _MAX_REPEATS))
        if repeats > _MAX_REPEATS or cells > room or len(names_in(result.root)) > _MAX_CELLS // 8:
            is_whole = False
            continue
        room -= cells
        _Calculation(book, calculation_name(place, len(subjects)), subject).write(steps)
    return is_whole


class _Calculation:
    def __init__(self, book: Book, name: str, subject: SystemInput) -> None:
        self.result = result = subject.result
        self.sheet = Sheet(book, name, [44, 16, 16, *[18] * (_MAX_TIMES + 1)])
        self.hours = result.hours[-_MAX_TIMES:]
        self.has_availability = result.availability is not None
        self.measures = [*["P(t)"] * len(self.hours), *[_("Availability")] * self.has_availability]
        # For each measure, the cell of each chance.
        self.cells: list[dict[Expression, Cell]] = [{} for _measure in self.measures]
        self.sheet.introduce(subject.name, _NOTE_COLUMNS)
        limits = _(
            "A program's λ is a fixed input here. Shares and bands have no closed form, nor has the MTTF of a "
            "system with spares: they are among the report's tables."
        )
        self.sheet.note(limits, _NOTE_COLUMNS)
        self.sheet.warn(_NOTE_COLUMNS)

    def write(self, steps: Sequence[Step]) -> None:
        sheet, result = self.sheet, self.result
        sheet.head([_("Results"), "", ""], self.measures)
        times = self.fill(self.label(_("Running time t, hours")), self.hours)
        answer = self.label(_("The system"))
        availability = [result.availability] if result.availability is not None else []
        self.fill(self.label(_("In the report")), [*result.survival[-_MAX_TIMES:], *availability], "figure")
        is_series = all(step.group.k == len(step.members) for step in steps)
        life = self.label(_("Mean time to failure, hours")) if is_series else 0

        sheet.head([_("Block")], [_("λ, per hour"), _("Time to repair, hours"), *self.measures])
        letters, rates = {name: letter(name) for name in result.names}, []
        for name in result.names:
            block, row = result.blocks[name], self.label(name)
            rates.append(rate := sheet.put(row, 2, block.rate))
            chances = [survival_formula(rate, time) for time in times]
            if block.mttr is not None:
                chances += [availability_formula(rate, sheet.put(row, 3, block.mttr))] * self.has_availability
            self.keep(letters[name], self.fill(row, chances))
        if life:
            sheet.put(life, _FIRST_MEASURE, 1 / Sum(Range.of(rates)), "result")

        cases, whole = diagram_formulas(result, letters, "P")
        for case in cases:
            sheet.head([case.title or _("Group"), "", ""], self.measures)
            for line in case.lines:
                title = f"{line.title}: {words.group_name(line.group).lower()}" if line.group else line.title
                row = self.label(title, "text" if line.group else "quiet")
                self.keep(line.chance, self.fill(row, self.in_each_measure(line.chance.definition)))
        self.fill(answer, self.in_each_measure(whole), "result")

    def keep(self, chance: Quantity, row: Sequence[Cell]) -> None:
        for known, cell in zip(self.cells, row, strict=True):
            known[chance] = cell

    def in_each_measure(self, formula: Expression) -> list[Expression]:
        return [in_cells(formula, known.get) for known in self.cells]

    def label(self, words: str, style: str = "text") -> int:
        self.sheet.line(words, style)
        for column in range(2, _FIRST_MEASURE + len(self.measures)):
            self.sheet.text(self.sheet.row, column, "")
        return self.sheet.row

    def fill(self, row: int, contents: Sequence[Expression | float], style: str = "") -> list[Cell]:
        return [self.sheet.put(row, column, content, style) for column, content in enumerate(contents, _FIRST_MEASURE)]
