"""Systems: P(t) and availability from the blocks' rates, group by group."""

from collections.abc import Mapping, Sequence

from estimates.kinds.system.report.charts import SystemInput
from estimates.kinds.system.report.groups import Step, cases_of, repeated_blocks, steps_of
from estimates.reports.workbook.formulas import Formula, exp, formula, product, sum_of, total
from estimates.reports.workbook.ledger import how_to_use
from estimates.reports.workbook.sheet import Book, Sheet, calculation_name
from reliability.engine.system.structure import names_in
from reliability.wording import system as words
from reliability.wording.language import gettext as _

_MAX_CELLS, _MAX_REPEATS, _MAX_TIMES = 30_000, 4, 3
# Excel takes 8,192 characters in a formula.
_MAX_IN_A_FORMULA = 500
_FIRST_MEASURE = 4

# A cell for each measure: P(t) at each time, and availability.
Row = list[Formula]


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
        self.sheet.line(subject.name, "title")
        self.sheet.note(how_to_use(), 6)
        limits = _(
            "A program's λ is a fixed input here. Shares and bands have no closed form, nor has the MTTF of a "
            "system with spares: they are among the report's tables."
        )
        self.sheet.note(limits, 6)
        self.sheet.warn(6)

    def write(self, steps: Sequence[Step]) -> None:
        sheet, result, repeated = self.sheet, self.result, repeated_blocks(self.result)
        sheet.head([_("Results"), "", ""], self.measures)
        times = self.row(_("Running time t, hours"), self.hours)
        answer = self.label(_("The system"))
        availability = [result.availability] if result.availability is not None else []
        self.row(_("In the report"), [*result.survival[-_MAX_TIMES:], *availability], "figure")
        is_series = all(step.group.k == len(step.members) for step in steps)
        life = self.label(_("Mean time to failure, hours")) if is_series else 0

        sheet.head([_("Block")], [_("λ, per hour"), _("Time to repair, hours"), *self.measures])
        blocks: dict[str | int, Row] = {}
        rates = []
        for name in result.names:
            block, row = result.blocks[name], self.label(name)
            rates.append(rate := sheet.put(row, 2, block.rate))
            chances = [exp(-(rate * time)) for time in times]
            if block.mttr is not None:
                repair = sheet.put(row, 3, block.mttr)
                chances += [1 / (1 + rate * repair)] * self.has_availability
            blocks[name] = self.fill(row, chances)
        if life:
            sheet.put(life, _FIRST_MEASURE, 1 / sum_of(rates), "result")

        cases = []
        for title, states in cases_of(repeated):
            sheet.head([title if states else _("Group"), "", ""], self.measures)
            fixed: dict[str | int, Row] = {name: [formula(int(up))] * len(self.measures) for name, up in states.items()}
            whole = self.groups(steps, blocks | fixed)
            weights = [[cell if up else 1 - cell for cell in blocks[name]] for name, up in states.items()]
            cases.append(list(map(product, zip(*weights, whole, strict=True))))
        self.fill(answer, list(map(total, zip(*cases, strict=True))), "result")

    def groups(self, steps: Sequence[Step], blocks: Mapping[str | int, Row]) -> Row:
        known = dict(blocks)
        for place, step in enumerate(steps):
            title = f"G{place + 1}: {words.group_name(step.group).lower()}"
            members = [known[member] for member in step.members]
            if step.group.form == "series":
                chances = self.multiplied(title, members)
            elif step.group.form == "parallel":
                chances = [1 - none for none in self.multiplied(title, [[1 - cell for cell in row] for row in members])]
            else:
                chances = self.at_least(step.group.k, members)
            known[place] = self.row(title, chances)
        return known[len(steps) - 1]

    def multiplied(self, title: str, rows: Sequence[Row]) -> Row:
        if len(rows) > _MAX_IN_A_FORMULA:
            starts = range(0, len(rows), _MAX_IN_A_FORMULA)
            parts = (self.multiplied(title, rows[start : start + _MAX_IN_A_FORMULA]) for start in starts)
            rows = [self.row(f"{title} ({place})", part) for place, part in enumerate(parts, 1)]
        return list(map(product, zip(*rows, strict=True)))

    def at_least(self, k: int, members: Sequence[Row]) -> Row:
        """Member by member: at least j work if this one does and j − 1 did before it, or if j did already."""
        reached: dict[int, Row] = {}
        for count, member in enumerate(members, 1):
            before, reached = reached, {}
            for j in range(max(1, k - len(members) + count), min(k, count) + 1):
                chances = [cell * before[j - 1][at] if j > 1 else cell for at, cell in enumerate(member)]
                if j in before:
                    chances = [
                        one + (1 - cell) * same for one, cell, same in zip(chances, member, before[j], strict=True)
                    ]
                reached[j] = self.row(_("At least {k} of the first {n}").format(k=j, n=count), chances, label="quiet")
        return reached[k]

    def label(self, words: str, style: str = "text") -> int:
        self.sheet.line(words, style)
        for column in range(2, _FIRST_MEASURE + len(self.measures)):
            self.sheet.text(self.sheet.row, column, "")
        return self.sheet.row

    def row(self, words: str, contents: Sequence[Formula | float], style: str = "", label: str = "text") -> Row:
        return self.fill(self.label(words, label), contents, style)

    def fill(self, row: int, contents: Sequence[Formula | float], style: str = "") -> Row:
        return [self.sheet.put(row, column, content, style) for column, content in enumerate(contents, _FIRST_MEASURE)]
