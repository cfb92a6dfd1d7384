"""Lays plain text out for a terminal. Nothing that passes through here keeps a control character."""

import textwrap
import unicodedata
from collections.abc import Sequence
from functools import partial
from itertools import zip_longest

from reliability.wording.direction import isolated
from reliability.wording.language import gettext as _

WIDTH = 100
_GAP = "  "
# Columns are narrowed to fit the width, but never below this.
_NARROWEST = 16


def printable(text: str) -> str:
    """Returns the text on one line, without the characters that could steer a terminal or reverse its writing."""
    if text.isprintable():
        return text
    replacements = {"Cf": "", "Cc": " ", "Cs": " ", "Zl": " ", "Zp": " "}
    return "".join(replacements.get(unicodedata.category(letter), letter) for letter in text)


def paragraph(text: str, mark: str = "") -> str:
    return textwrap.fill(printable(text), WIDTH, initial_indent=mark, subsequent_indent=" " * len(mark))


def edition_line(name: str, digest: str) -> str:
    return printable(_("Coefficient edition: {name}").format(name=f"{name} ({digest[:12]})"))


def columns(rows: Sequence[Sequence[str]]) -> str:
    """Aligns a table whose every row is one line."""
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return isolated("\n".join((_GAP + _GAP.join(map(str.ljust, row, widths))).rstrip() for row in cells))


def wrapped_columns(rows: Sequence[Sequence[str]]) -> str:
    """Aligns a table whose cells may hold several lines. To fit, it wraps the headings, and then the widest columns."""
    cells = [[list(map(printable, cell.split("\n"))) for cell in row] for row in rows]

    def widths_of(rows: Sequence[Sequence[Sequence[str]]]) -> list[int]:
        return [max(len(line) for cell in column for line in cell) or 1 for column in zip(*rows, strict=True)]

    room = WIDTH - len(_GAP) * len(cells[0])
    if sum(widths := widths_of(cells)) > room:
        widths = widths_of([[" ".join(heading).split(" ") for heading in cells[0]], *cells[1:]])
    while sum(widths) > room and (widest := min(max(widths), WIDTH)) > _NARROWEST:
        widths = [min(width, widest - 1) for width in widths]

    def wrapped(cell: Sequence[str], width: int) -> list[str]:
        wrap = partial(textwrap.wrap, width=width, break_long_words=False, break_on_hyphens=False)
        return [part for line in cell for part in (wrap(line) if len(line) > width else [line])]

    return columns([line for row in cells for line in zip_longest(*map(wrapped, row, widths), fillvalue="")])
