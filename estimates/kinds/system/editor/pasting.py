"""Reads a pasted table of blocks."""

from collections.abc import Sequence

from estimates.kinds.system.editor import fields
from estimates.kinds.system.editor.state import BlockDraft
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.system.document import UNITS
from reliability.engine.system.structure import MAX_BLOCKS
from reliability.reading.table_cells import Key
from reliability.reading.tables import Column, read_table
from reliability.wording.language import decimal_mark

_PARTS = Key(
    {
        "hardware": ("HW", "аппаратура", "аппаратные средства", "технические средства", "оборудование", "КТС"),
        "software": ("SW", "program", "программное обеспечение", "ПО", "программа", "программы"),
        "staff": ("people", "personnel", "operator", "персонал", "оператор"),
    }
)


def _figure(unit: str, label_en: str, label_ru: str, *aliases: str) -> Column:
    return Column(unit, label_en, label_ru, fields.FIGURES[unit].reader(), aliases=aliases)


def _in_hours(*labels: str) -> tuple[str, ...]:
    return tuple(f"{label} {unit}" for label in labels for unit in ("", "h", "hours", "ч", "часов"))


_COLUMNS = (
    Column(
        "name",
        "Block",
        "Блок",
        fields.NAME.reader(),
        required=True,
        aliases=("название", "имя", "component", "элемент"),
    ),
    _figure("mttf", "MTTF", "Наработка до отказа", *_in_hours("MTTF", "MTBF", "наработка", "наработка до отказа")),
    _figure("mttf-years", "MTTF, years", "Наработка, лет", "MTTF, лет", "MTBF, years", "наработка до отказа, лет"),
    _figure(
        "hour",
        "λ, per hour",
        "λ, в час",
        *("λ", "lambda", "rate", "failure rate", "λ, 1/h", "λ, 1/ч", "интенсивность", "интенсивность отказов"),
    ),
    _figure("million-hours", "λ, per million hours", "λ, на миллион часов", "FPMH", "λ, per 10⁶ h", "λ, на 10⁶ ч"),
    _figure("fit", "FIT", "ФИТ", "λ, FIT"),
    Column(
        "mttr",
        "Repair time",
        "Время восстановления",
        fields.REPAIR_TIME.reader(),
        aliases=_in_hours("MTTR", "time to repair", "repair", "repair time", "восстановление", "время восстановления"),
    ),
    Column("part", "Part", "Часть", _PARTS, aliases=("type", "тип", "часть системы")),
    # Passed over. Any other column is refused, since it may be a figure under a heading that we do not know.
    Column(
        "remarks",
        "Remarks",
        "Примечание",
        aliases=("note", "notes", "comment", "description", "комментарий", "описание"),
    ),
)


def read_blocks(text: str) -> tuple[list[BlockDraft], Sequence[Problem]]:
    """Returns the blocks and the notes on how they were read, or refuses every bad cell.

    The table needs a header, since a bare number could be a rate or a time.
    """
    table = read_table(text, _COLUMNS, decimal_mark=decimal_mark(), max_rows=MAX_BLOCKS)
    blocks: dict[str, BlockDraft] = {}
    problems: list[Problem] = []
    for row in table.rows:
        problems += row.problems
        name, units = row.values.get("name", ""), [unit for unit in UNITS if row.texts.get(unit)]
        if len(units) != 1:
            problems.append(table.locate(Problem("one_figure"), row))
        elif name in blocks:
            problems.append(table.locate(Problem("repeated_block", {"given": excerpt(name)}), row, "name"))
        elif not row.problems:
            given = {field: row.values[field] for field in ("mttr", "part") if field in row.values}
            blocks[name] = BlockDraft(name=name, amount=row.values[units[0]], unit=units[0], **given)
    if problems:
        raise Refusal(*problems)
    return list(blocks.values()), table.notes
