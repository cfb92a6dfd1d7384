"""Splits the lines of a text into rows of cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from reliability.engine.limits import MAX_ROW_LENGTH
from reliability.engine.problems import Problem, Refusal
from reliability.reading.table_cells import LONGEST_CELL, Row, shortened, unescape_formula

# As a separator: any run of spaces and tabs.
SPACES = " "

# The module has one limit for the whole process, of 131,072 characters at first.
csv.field_size_limit(max(csv.field_size_limit(), MAX_ROW_LENGTH))

# A line drawn across the table, or Markdown's fence around it.
_RULE = re.compile(r"(?=.*?[-=_─]{3})[-=_─+:|;,\s]+|\s*```\w*\s*")
_QUOTED_WORD = re.compile(r'"(?<![^\t;|, \n]")[^"\t;|\n]++"[^"\t;|,\n]')
_WIDE_GAP = re.compile(r"\s*\t\s*| {2,}")
_LONGEST_REREAD = 100_000


def text_rows(lines: Iterable[str], separator: str) -> Iterator[Row]:
    """Yields each row, empty or not. Raises Refusal."""
    width = 0
    for number, (cells, written) in enumerate(_records(lines, separator), 1):
        if len(cells) == 1 and separator in cells[0]:
            cells = _unwrapped(cells[0], separator, width)
        if not written or "'" in written or '="' in written or len(written) > LONGEST_CELL:
            cells = [cell and shortened(unescape_formula(cell.strip())) for cell in cells]
        else:
            cells = list(map(str.strip, cells))
        if any(cells) and not _RULE.fullmatch(written):
            width = max(width, len(cells))
            yield Row(number, cells)
        elif number % 1000 == 0:
            yield Row(number, [])


def _records(lines: Iterable[str], separator: str) -> Iterator[tuple[list[str], str]]:
    """Yields each record's cells, and its text unless that is very long."""
    written: list[str] = []
    number, length, is_over = 1, 0, False

    def taken() -> Iterator[str]:
        nonlocal length, is_over
        for line in lines:
            length += len(line)
            if length > MAX_ROW_LENGTH:
                raise Refusal(Problem("row_too_long", {"limit": MAX_ROW_LENGTH, "row": number}))
            # DOS tools end a file with Ctrl-Z.
            line = line.replace("\0", "").rstrip("\x1a")
            if separator == SPACES:
                line = _single_spaced(line)
            if length <= _LONGEST_REREAD:
                written.append(line)
            yield line
        is_over = True

    for cells in _split(taken(), separator):
        if is_over:
            raise Refusal(Problem("open_quote", {"row": number}))
        text = "".join(written) if length <= _LONGEST_REREAD else ""
        if _QUOTED_WORD.search(text):
            # Past mending, the row stays as `csv` read it.
            with suppress(csv.Error):
                cells = next(_split([_with_own_quotes_kept(text, separator)], separator))
        yield cells, text
        written.clear()
        number, length = number + 1, 0


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _single_spaced(line: str) -> str:
    """Parts a line's cells by one space. Headings that are set wide apart may have spaces of their own."""
    headings = _WIDE_GAP.split(line.strip())
    if len(headings) > 1 and not re.search(r'[\d"]', line) and not _RULE.fullmatch(line):
        return " ".join(f'"{heading}"' for heading in headings) + "\n"
    return " ".join(line.split()) + "\n"


def _with_own_quotes_kept(text: str, separator: str) -> str:
    """Quotes each cell that merely starts with a quoted word, as `"Orion" v2` does. `csv` would drop its marks."""
    ends = re.escape(separator) + r"\n"
    cell = re.compile(rf'''(?<![^{ends}])(?: *+"(?:[^"]|"")*+" *(?![^{ends}])|( *+"[^"{ends}]*+"[^{ends}]++))''')
    return cell.sub(lambda found: '"' + found[1].replace('"', '""') + '"' if found[1] else found[0], text)


def _unwrapped(cell: str, separator: str, width: int) -> list[str]:
    """Splits a row that is quoted whole, as Excel saves a CSV that it opened as one column.

    `width` is that of the rows above. A sentence or a decimal comma is told apart by what follows the separator.
    """
    try:
        cells = next(_split([cell], separator))
    except csv.Error:
        return [cell]
    is_sentence = separator == SPACES or cell.partition(separator)[2].startswith(" ")
    fits = len(cells) > max(width / 2, 1) if width > 1 else len(cells) > 2 or not (width or cell[0].isdigit())
    return cells if fits and not is_sentence else [cell]
