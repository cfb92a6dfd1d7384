"""Lays systems' formulas out live: P(t) and availability from the blocks' rates, group by group."""

from collections.abc import Sequence

from estimates.kinds.program.report.working import availability_formula, survival_formula
from estimates.kinds.system.report.charts import SystemInput
from estimates.kinds.system.report.groups import Remainder, cases_of, cause_rate, diagram_formulas, steps_of
from estimates.reports.formulas import Expression, Quantity, Sum, apply, letter
from estimates.reports.workbook.cells import Cell, Range, in_cells
from estimates.reports.workbook.sheet import Book, Sheet, calculation_name
from reliability.engine.system.evaluation import HOURS_PER_YEAR
from reliability.engine.system.structure import names_in
from reliability.wording import system as words
from reliability.wording.language import gettext as _

_MAX_CELLS, _MAX_CASES, _MAX_TIMES = 30_000, 16, 3
# A function in Excel takes so many arguments.
_MAX_IN_A_CAUSE = 255
_FIRST_MEASURE, _NOTE_COLUMNS = 4, 6


def add_systems(book: Book, subjects: Sequence[SystemInput]) -> bool:
    room, is_whole = _MAX_CELLS, True
    for place, subject in enumerate(subjects, 1):
        result, steps = subject.result, steps_of(subject.result)
        fits = len(names_in(result.root)) <= _MAX_CELLS // 8
        fits = fits and all(len(cause.blocks) <= _MAX_IN_A_CAUSE for cause in result.common_causes if cause.share)
        cases = (fits and cases_of(steps[-1], _MAX_CASES)) or []
        rows = sum(step.k * len(step.members) if step.form == "of" else 1 for step in steps)
        cells = (_MAX_TIMES + 1) * (len(result.shares) + rows * len(cases))
        if not cases or cells > room:
            is_whole = False
            continue
        room -= cells
        is_series = all(step.k == len(step.members) for step in steps)
        _Calculation(book, calculation_name(place, len(subjects)), subject).write(cases, is_series)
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
            "A program's λ is a fixed input here. Outages, shares and bands are not live, nor is the MTTF of a system "
            "with spares: they are among the report's tables."
        )
        self.sheet.note(limits, _NOTE_COLUMNS)
        if result.standby:
            chains = _(
                "A standby group's figures come from a Markov chain and are not live, so neither the running times nor "
                "its members' figures can be changed here."
            )
            self.sheet.note(chains, _NOTE_COLUMNS)
        self.sheet.warn(_NOTE_COLUMNS)

    def write(self, cases: Sequence[tuple[dict[str, bool], Remainder]], is_series: bool) -> None:
        sheet, result = self.sheet, self.result
        sheet.head([_("Results"), "", ""], self.measures)
        times = self.fill(self.label(_("Running time t, hours")), self.hours, "figure" if result.standby else "")
        answer = self.label(_("The system"))
        availability = [result.availability] if result.availability is not None else []
        self.fill(self.label(_("In the report")), [*result.survival[-_MAX_TIMES:], *availability], "figure")
        is_plain = not result.standby and not any(cause.share for cause in result.common_causes)
        life = self.label(_("Mean time to failure, hours")) if is_series and is_plain else 0
        downtime = self.label(_("Downtime a year, hours")) if self.has_availability else 0

        letters = {key: letter(key) for key in result.shares}
        rates = self.write_units(letters, times)
        if life:
            sheet.put(life, _FIRST_MEASURE, 1 / Sum(Range.of(rates)), "result")
        worked, whole = diagram_formulas(result, cases, letters, "P")
        for case in worked:
            if case.title or case.lines:
                sheet.head([case.title or _("Group"), "", ""], self.measures)
            for line in case.lines:
                title = f"{line.title}: {line.step.connection.lower()}" if line.step else line.title
                row = self.label(title, "text" if line.step else "quiet")
                self.keep(line.chance, self.fill(row, self.in_each_measure(line.chance.definition)))
        answers = self.fill(answer, self.in_each_measure(whole), "result")
        if downtime:
            sheet.put(downtime, _FIRST_MEASURE + len(times), HOURS_PER_YEAR * (1 - answers[-1]), "result")

    def write_units(self, letters: dict[str, Quantity], times: Sequence[Cell]) -> list[Cell]:
        """Writes the chances of the blocks, standby groups and common causes. Returns the blocks' rates."""
        sheet, result, names = self.sheet, self.result, words.line_names(self.result)
        sheet.head([_("Block")], [_("λ, per hour"), _("Time to repair, hours"), *self.measures])
        rows, rates, repairs = {}, {}, {}
        for name in result.names:
            block, style = result.blocks[name], "" if name in letters else "figure"
            rows[name] = self.label(name)
            rates[name] = sheet.put(rows[name], 2, block.rate, style)
            if block.mttr is not None:
                repairs[name] = sheet.put(rows[name], 3, block.mttr, style)
        for group in result.standby:
            up = [] if group.unavailability is None else [1 - group.unavailability]
            figures = [*group.survival[-_MAX_TIMES:], *up]
            self.keep(letters[group.key], self.fill(self.label(names[group.key]), figures, "figure"))
        own: dict[str, Expression] = dict(rates)
        for cause in (cause for cause in result.common_causes if cause.share):
            row = rows[cause.key] = self.label(names[cause.key])
            style = "" if letters.keys() >= set(cause.blocks) else "figure"
            share = sheet.put(self.label(_("Share of the least rate"), "quiet"), 2, cause.share, style)
            event = own[cause.key] = sheet.put(row, 2, cause_rate(share, [rates[name] for name in cause.blocks]))
            own |= {name: rates[name] - event for name in cause.blocks}
            if self.has_availability:
                repairs[cause.key] = sheet.put(row, 3, apply("MAX", *(repairs[name] for name in cause.blocks)))
        for key, row in rows.items():
            if key in letters:
                chances = [survival_formula(own[key], time) for time in times]
                if self.has_availability:
                    chances.append(availability_formula(own[key], repairs[key]))
                self.keep(letters[key], self.fill(row, chances))
        return list(rates.values())

    def keep(self, chance: Quantity, row: Sequence[Cell]) -> None:
        for known, cell in zip(self.cells, row, strict=True):
            known[chance] = cell

    def in_each_measure(self, formula: Expression) -> list[Expression]:
        return [in_cells(formula, known.get) for known in self.cells]

    def label(self, title: str, style: str = "text") -> int:
        self.sheet.line(title, style)
        for column in range(2, _FIRST_MEASURE + len(self.measures)):
            self.sheet.text(self.sheet.row, column, "")
        return self.sheet.row

    def fill(self, row: int, contents: Sequence[Expression | float], style: str = "") -> list[Cell]:
        return [self.sheet.put(row, column, content, style) for column, content in enumerate(contents, _FIRST_MEASURE)]
