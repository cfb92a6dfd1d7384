"""Finds what parts the cells of a text."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import dropwhile, islice

from reliability.engine.limits import Limits
from reliability.engine.problems import Refusal
from reliability.reading.dates import is_date
from reliability.reading.language import LANGUAGE
from reliability.reading.numbers import Quantity, read_number
from reliability.reading.table_cells import Key
from reliability.reading.table_text import SPACES, text_rows

# In order of trust: a comma may also be a decimal mark. A tab also stands for a text of one column.
_TAB, _COMMA = "\t", ","
_SEPARATORS = (_TAB, ";", "|", _COMMA)
_OTHER_SEPARATOR = re.compile(r"[;|]|, |[^\d\s],|,[^\d\s]")
_ROWS_JUDGED = 50
_ANY_NUMBER = Quantity(Limits(-1e300, 1e300), is_share=True)


def find_separator(start: str, headings: Key | None) -> str:
    """Returns the separator that gives the most known headings or, among equals, the likeliest shape."""
    splits = {separator: _first_rows(start, separator) for separator in _SEPARATORS}
    known = {
        separator: max((headings.count(row) for row in rows), default=0) if headings else 0
        for separator, rows in splits.items()
    }
    most = max(known.values())
    best = [separator for separator in _SEPARATORS if known[separator] == most]
    if most > 1:
        return best[0]
    lines = [_TAB.join(row) for row in splits[_TAB]]
    if one := _separator_of_bare_values(lines):
        return one
    if _are_most([_is_spaced(line) for line in lines]):
        return SPACES
    if most and _TAB in best and _COMMA in best:
        # A heading that stands alone may have names with commas under it.
        best.remove(_COMMA)
    return next((one for one in best if _are_most([len(row) > 1 for row in splits[one]])), best[0])


def _first_rows(start: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    # The start may end inside a quoted cell.
    with suppress(Refusal):
        for row in islice(text_rows(start.splitlines(keepends=True), separator), _ROWS_JUDGED):
            rows.append(list(map(str, row.cells)))
    return rows


def _separator_of_bare_values(lines: Sequence[str]) -> str:
    """Returns the separator where each line reads as one date or number, such as "1,5" or "7 100", and else ""."""
    values = list(dropwhile(lambda line: not _is_value(line), lines))
    if not values or 2 * len(values) < len(lines) or not all(map(_is_value, values)):
        return ""
    # The numbers may still be pairs, which the heading then shows.
    heading = "".join(lines[: -len(values)][-1:])
    if all(_is_number(value) and value.count(_COMMA) == 1 for value in values):
        return _COMMA if (re.search(r",\S", heading) if heading else LANGUAGE.get() != "ru") else _TAB
    is_pairs = all(_is_number(value) and len(value.split()) == len(heading.split()) > 1 for value in values)
    return SPACES if is_pairs else _TAB


def _is_spaced(line: str) -> bool:
    """Tells whether spaces part a line's numbers."""
    words = line.split()
    if len(words) < 2 or _OTHER_SEPARATOR.search(line) or all(map(_is_value, line.split(_TAB)[:10])):
        return False
    return all(map(_is_value, words[:10] if _TAB in line else words[-2:]))


def _is_number(text: str) -> bool:
    with suppress(Refusal):
        read_number(text, _ANY_NUMBER)
        return True
    return False


def _is_value(text: str) -> bool:
    return text == "" or _is_number(text) or (_TAB not in text and is_date(text))


def _are_most(found: Sequence[bool]) -> bool:
    return any(found) and 2 * sum(found) >= len(found)
