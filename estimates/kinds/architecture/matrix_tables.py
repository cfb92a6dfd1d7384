"""Reads the links from a matrix that is imported or pasted."""

from collections.abc import Iterator
from dataclasses import replace

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context
from estimates.editor.sheets.cells import put
from estimates.editor.sheets.tables import HEADER_WITHIN, Imported, pasted_block
from estimates.kinds.architecture import matrix
from estimates.kinds.architecture.sheets import LINKS
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.reading.table_cells import Cell, Row, cell_text
from reliability.reading.table_grid import Grid, within_limits
from reliability.reading.table_stream import Source, stream_sheets
from reliability.reading.table_totals import says_total
from reliability.reading.tables import at_cell

_NO_LINK = ("", "-", "–", "—", "x", "×")


def paste_into_matrix(answers: Answers, text: str, corner: matrix.Pair, context: Context) -> None:
    block, context = pasted_block(text, context)
    ids = list(context.ids.values())[::-1]
    origins, targets = (ids[ids.index(end) :] if end in ids else [] for end in corner)
    if len(block) > len(origins) or max(map(len, block)) > len(targets):
        raise Refusal(Problem("paste_too_wide"))
    cells = [
        ((origin, target), "" if cell in _NO_LINK else cell)
        for origin, row in zip(origins, block, strict=False)
        for target, cell in zip(targets, row, strict=False)
    ]
    if sum(cell not in ("", "0") for _pair, cell in cells) > LINKS.max_rows:
        raise Refusal(Problem("too_many", {"limit": LINKS.max_rows}))
    matrix.put_cells(answers, cells, context)


def matrix_header(grid: Grid, context: Context) -> tuple[int, int] | None:
    """Finds the number of the row that names the columns, and the index of the column that names the rows."""
    filled = grid.filled_rows()
    for place, (number, cells) in enumerate(filled[:HEADER_WITHIN]):
        named = [index for index, cell in enumerate(cells) if context.find(cell) is not None]
        if len(named) >= 2 and (below := filled[place + 1 :]):
            side = min(next(index for index, cell in enumerate(row) if cell != "") for _number, row in below)
            # A list of links has two names in a row too, but with a number beside them.
            others = [cell for cell in cells if cell != "" and context.find(cell) is None]
            return (number, side) if side < named[0] and not any(_is_chance(cell, context) for cell in others) else None
    return None


def _is_chance(cell: Cell, context: Context) -> bool:
    return isinstance(LINKS.by_name["PL"].keep(cell, None, context), float)


def read_matrix(source: Source, context: Context) -> Imported | None:
    """Reads the links of a matrix, or returns None for another table, which is then never held whole."""
    sheet = next(stream_sheets(source))
    context = replace(context, decimal_mark=sheet.head.decimal_mark(context.decimal_mark))
    header = matrix_header(sheet.head, context)
    if not header and not all(cell in _NO_LINK or _is_chance(cell, context) for cell in sheet.head.filled_rows()[0][1]):
        return None
    grid = sheet.head.with_rows(within_limits(sheet.rows))
    if (cells := _named_cells(grid, *header) if header else _bare_cells(grid, context)) is None:
        return None
    notes = grid.notes
    imported, chance = Imported([], [], notes=notes), LINKS.by_name["PL"]
    totals = {name for row in grid.filled_rows() for name in _totals_named(row, header, context)} if header else set()
    notes += [Problem("totals_left_out", {"given": excerpt(name)}) for name in sorted(totals)[:HEADER_WITHIN]]
    for number, index, origin, target, cell in cells:
        if origin in totals or target in totals:
            continue
        if cell in _NO_LINK or (kept := chance.keep(cell, None, context)) == 0:
            continue
        # People write 1 on the diagonal: a component that fails has failed.
        if kept == 1 and context.find(origin) == context.find(target) is not None:
            continue
        if len(imported.rows) == LINKS.max_rows:
            raise Refusal(Problem("too_many", {"limit": LINKS.max_rows}))
        row = {"id": len(imported.rows), "PL": kept}
        for end, name in (("from", origin), ("to", target)):
            put(row, LINKS.by_name[end], name, context)
        imported.rows.append(row)
        try:
            chance.reader().read(cell, context.decimal_mark)
            if strangers := [name for name in (origin, target) if context.find(name) is None]:
                raise Refusal(Problem("unknown_component", {"given": excerpt(strangers[0])}))
        except Refusal as refusal:
            imported.problems.append(at_cell(refusal.problems[0], number, index, target, "PL"))
    return imported


def _totals_named(row: Row, header: tuple[int, int], context: Context) -> list[str]:
    """Returns the names in a row of a matrix that stand for totals, and not for components."""
    number, side = header
    names = map(cell_text, row.cells if row.number == number else row.cells[side : side + 1])
    return [name for name in names if row.number >= number and says_total(name) and context.find(name) is None]


# A cell's row number and column index, the names of its row and column, and what it holds.
_MatrixCells = Iterator[tuple[int, int, str, str, Cell]]


def _named_cells(grid: Grid, header: int, side: int) -> _MatrixCells:
    names = [cell_text(cell) for cell in grid.rows[header - 1]]
    for number, cells in grid.filled_rows():
        for index in range(side + 1, len(cells) if number > header else 0):
            yield number, index, cell_text(cells[side]), names[index] if index < len(names) else "", cells[index]


def _bare_cells(grid: Grid, context: Context) -> _MatrixCells | None:
    """Reads numbers alone, a row and a column for each component."""
    names, filled = [name for name in context.names.values() if name], grid.filled_rows()
    if len(filled) != len(names) or any(len(cells) != len(names) for _number, cells in filled):
        return None
    return (
        (number, index, origin, names[index], cell)
        for origin, (number, cells) in zip(names, filled, strict=True)
        for index, cell in enumerate(cells)
    )
