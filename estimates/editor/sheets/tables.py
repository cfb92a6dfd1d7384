"""Imports a sheet's table, pastes cells into it, and writes it as CSV."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context, Field, NumberField
from estimates.editor.sheets.cells import Row, Sheet, is_blank, next_id, put
from reliability.engine.problems import Problem, Refusal
from reliability.reading.table_cells import Cell, Key
from reliability.reading.table_grid import Grid
from reliability.reading.table_stream import Source, read_grid
from reliability.reading.table_writer import write_csv
from reliability.reading.tables import Column, read_table
from reliability.wording.language import gettext as _
from reliability.wording.language import in_every_language

# A table may have a title above it, but not a chapter.
HEADER_WITHIN = 20


@dataclass(frozen=True)
class Imported:
    rows: list[Row]
    problems: list[Problem]
    # The headings of the columns that were left out.
    ignored: Sequence[str] = ()
    notes: Sequence[Problem] = ()
    # By column: the unit that its heading states.
    units: Mapping[str, str] = field(default_factory=dict)
    # The settings that the rows presume, and the columns that were converted to them.
    settings: Row = field(default_factory=dict)
    converted: Sequence[str] = ()

    @property
    def can_be_mended(self) -> bool:
        """Tells whether every problem lies in a cell that the editor would show."""
        return all(problem.field and problem.code != "failed_formula" for problem in self.problems)


def import_table(source: Source, sheet: Sheet, context: Context) -> Imported:
    """Reads a whole table as rows. Raises Refusal where there is no table to read."""
    columns = [_column(one, one.name in sheet.required) for one in sheet.fields]
    table = read_table(
        source,
        columns,
        decimal_mark=context.decimal_mark,
        header_optional=True,
        ignore_unknown=True,
        max_rows=sheet.max_rows,
    )
    context = replace(context, decimal_mark=table.decimal_mark)
    rows: list[Row] = [{"id": place} for place in range(len(table.rows))]
    for row, read in zip(rows, table.rows, strict=True):
        for name, text in read.texts.items():
            if isinstance(value := read.values.get(name), float):
                row[name] = value
            else:
                put(row, sheet.by_name[name], text, context)
    units = {
        name: unit
        for name, (_place, heading) in table.columns.items()
        if (unit := Key(_headings_by_unit(sheet.by_name[name])).find(heading)) is not None
    }
    return Imported(rows, table.problems, table.ignored, table.notes, units)


def has_header(grid: Grid, sheet: Sheet) -> bool:
    """Tells whether one of the first rows names some of the sheet's columns."""
    headings = Key({one.name: _column(one, False).aliases for one in sheet.fields})
    return any(
        len({headings.find(cell) for cell in cells[: 2 * len(sheet.fields)]} - {None}) > 1
        for _number, cells in grid.first_filled_rows(HEADER_WITHIN)
    )


def paste_cells(answers: Answers, text: str, sheet: Sheet, row_id: int, start: str, context: Context) -> None:
    """Fills cells from that one rightwards and downwards, adding rows as needed."""
    block, context = pasted_block(text, context)
    rows, fields = answers[sheet.name], sheet.fields[list(sheet.by_name).index(start) :]
    first = place_among(rows, row_id)
    if any(cell != "" for cells in block for cell in cells[len(fields) :]):
        raise Refusal(Problem("paste_too_wide"))
    if first + len(block) > sheet.max_rows:
        raise Refusal(Problem("too_many_rows", {"limit": sheet.max_rows}))
    new_id = next_id(rows)
    rows += [{"id": new_id + extra} for extra in range(first + len(block) - len(rows))]
    for row, cells in zip(rows[first:], block, strict=False):
        for one, cell in zip(fields, cells, strict=False):
            put(row, one, cell, context)


def place_among(rows: Sequence[Row], row_id: int) -> int:
    """Returns a row's place. One that is not there yet comes after the last."""
    return next((place for place, row in enumerate(rows) if row["id"] == row_id), len(rows))


def as_csv(sheet: Sheet, rows: list[Row], context: Context) -> bytes:
    def cell(one: Field, row: Row) -> str | float | None:
        kept = row.get(one.name)
        return kept if kept is None or isinstance(one, NumberField) else one.shown(kept, context)

    body = [[cell(one, row) for one in sheet.fields] for row in rows if not is_blank(row)]
    return write_csv([[one.heading for one in sheet.fields], *body], context.decimal_mark)


def _column(one: Field, required: bool) -> Column:
    with_units = [heading for headings in _headings_by_unit(one).values() for heading in headings]
    label_en, label_ru = in_every_language(lambda: _(one.label))
    return Column(one.name, label_en, label_ru, one.reader(), required, (*_headings(one), *with_units))


def _headings(one: Field) -> list[str]:
    return [*one.aliases, *in_every_language(lambda: _(one.label)), *in_every_language(lambda: one.heading)]


def _headings_by_unit(one: Field) -> dict[str, list[str]]:
    return {
        unit: [f"{heading}, {spelling}" for heading in (one.name, *_headings(one)) for spelling in spellings]
        for unit, spellings in one.heading_units.items()
    }


def pasted_grid(text: str) -> Grid:
    """Splits a spreadsheet's clipboard, which parts its cells by tabs."""
    return read_grid(text, "\t")


def pasted_block(text: str, context: Context) -> tuple[Sequence[Sequence[Cell]], Context]:
    """Returns the pasted cells, and a context with their own decimal mark."""
    grid = pasted_grid(text)
    context = replace(context, decimal_mark=grid.decimal_mark(context.decimal_mark))
    return grid.rows[: grid.filled_rows()[-1][0]], context
