"""Declares what a table's cell can hold, and the ways of reading one."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple, Protocol

from reliability.engine.problems import Problem, Refusal, excerpt, unknown
from reliability.reading.numbers import COMMA_THROUGHOUT, Quantity, read_number


class DateCell(str):
    """Marks a date or a time in a workbook."""


class PercentCell(str):
    """Marks a number that a workbook shows as a percentage, such as "30%"."""


class FailedFormula(str):
    """Marks a formula in a workbook that has no value."""


class LongCell(str):
    """Marks the start of a text that is too long for any use."""


# Text is stripped, and an empty cell is "". Only a workbook has floats.
Cell = str | float


class Row(NamedTuple):
    # As a spreadsheet would show it.
    number: int
    cells: Sequence[Cell]


LONGEST_CELL = 10_000
# Well past any label. Folding a text takes time, and a cell may hold megabytes.
_MAX_LABEL_LENGTH = 500
_LOOKALIKES = str.maketrans("авеёкмнорстух", "abeekmhopctyx")
# The decree's categories are А, Б, В. Its third letter only looks like the second key.
_DECREE_LETTERS = {"а": "A", "б": "B", "в": "C", "с": "C"}
_DECREE_LETTER = re.compile(r"^[абвс](?![^\W_])", re.IGNORECASE)
_PUNCTUATION = re.compile(r"""[\s_.,;:*()\[\]"'«»“”’\-‐‑–—−\u00ad\u200b-\u200f\ufeff]+""")
_MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)[a-zа-я]{0,6}"
)
_DATE = re.compile(
    rf"""\d{{1,2}}[-./ ]{_MONTH}\.?([-./ ]\d{{2,4}})? | {_MONTH}[-./ ]+\d{{1,4}}
    | (\d{{1,2}}([-./])\d{{1,2}}[-./](\d\d|\d{{4}}) | \d{{4}}-\d\d-\d\d) ([ T][\d:]+)?""",
    re.VERBOSE | re.IGNORECASE,
)
_COMMA_DECIMAL = re.compile(r"[-+]?(0,\d+|[\d. ]*\d,(\d{1,2}|\d{4,})|\d,\d+(?=[eE])|[\d ]{4,},\d+)([eE][-+]?\d+)? ?%?")
_POINT_DECIMAL = re.compile(
    r"[-+]?(0?\.\d+|[\d, ]*\d\.(\d{1,2}|\d{4,})|\d\.\d+(?=[eE])|[\d, ]{4,}\.\d+|\d+(,\d{3}){2,})([eE][-+]?\d+)? ?%?"
)
_THOUSANDS_OR_FRACTION = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}(?:\s*[^\W\d]+\.?)?")
_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff]")


class Reader(Protocol):
    def read(self, cell: Cell, decimal_mark: str) -> Any:
        """Reads a cell that is not empty. Raises Refusal."""


@dataclass(frozen=True)
class Text:
    longest: int = 1000

    def read(self, cell: Cell, decimal_mark: str = ".") -> str:
        refuse_failed_formula(cell)
        text = unicodedata.normalize("NFC", cell_text(cell))
        if len(text) > self.longest or isinstance(cell, LongCell):
            raise Refusal(Problem("too_long", {"limit": self.longest}))
        if _CONTROL.search(text):
            raise Refusal(Problem("bad_character"))
        return text


@dataclass(frozen=True)
class Number:
    quantity: Quantity

    def read(self, cell: Cell, decimal_mark: str = ".") -> float:
        refuse_failed_formula(cell)
        refuse_date(cell)
        # With an exponent, a workbook's 1.125 cannot be taken for 1125.
        return read_number(cell if isinstance(cell, str) else f"{cell:.14e}", self.quantity, decimal_mark)


class Key:
    """Reads one of `choices`, given as its key or as any of its labels. A refusal suggests only those `offered`."""

    def __init__(
        self, choices: Mapping[str, Iterable[str]], *, decree_letters: bool = False, offered: Iterable[str] = ()
    ) -> None:
        self._keys = tuple(choices)
        self._offered = tuple(offered) or self._keys
        self._decree_letters = decree_letters
        by_label = _unambiguous((self._fold(name), key) for key, names in choices.items() for name in names)
        self._by_folded = by_label | _unambiguous((self._fold(key), key) for key in choices)

    def find(self, cell: Cell) -> str | None:
        text = cell_text(cell)
        if len(text) > _MAX_LABEL_LENGTH:
            return None
        return text if text in self._keys else self._by_folded.get(self._fold(text))

    def count(self, cells: Iterable[Cell]) -> int:
        """Returns how many different keys these cells name."""
        return len({self.find(cell) for cell in cells if isinstance(cell, str) and cell} - {None})

    def read(self, cell: Cell, decimal_mark: str = ".") -> str:
        if (key := self.find(cell)) is not None:
            return key
        refuse_failed_formula(cell)
        refuse_date(cell)
        raise Refusal(unknown("unknown_key", cell_text(cell), self._offered))

    def _fold(self, text: str) -> str:
        return folded(from_decree_letter(text) if self._decree_letters else text)


@dataclass(frozen=True)
class KeyOrNumber:
    key: Key
    number: Reader

    def read(self, cell: Cell, decimal_mark: str = ".") -> Any:
        if self.key.find(cell) is None and not cell_text(cell)[:1].isalpha():
            return self.number.read(cell, decimal_mark)
        return self.key.read(cell)


class Flag:
    def read(self, cell: Cell, decimal_mark: str = ".") -> bool:
        return cell not in ("-", "–", "—") and YES_OR_NO.read(cell) == "yes"


# A reader, or a function that picks one from the values already read in the row.
ColumnReader = Reader | Callable[[Mapping[str, Any]], Reader]


def cell_text(cell: Cell) -> str:
    return str(cell) if isinstance(cell, str) else f"{Decimal(repr(cell)).normalize():f}"


def shortened(text: str) -> str:
    return text if len(text) <= LONGEST_CELL else LongCell(text[:LONGEST_CELL])


def decimal_mark_of(cells: Iterable[Cell], otherwise: str = "") -> str:
    """Returns the decimal mark of the numbers that can be read in one way only."""
    # Only what was typed counts: a workbook's percentages and dates are written by us.
    texts = [cell for cell in cells if type(cell) is str and len(cell) < 40 and ("," in cell or "." in cell)]
    commas = sum(1 for text in texts if _COMMA_DECIMAL.fullmatch(text))
    points = sum(1 for text in texts if _POINT_DECIMAL.fullmatch(text))
    return otherwise if commas == points else COMMA_THROUGHOUT if commas > points else "."


def ambiguous_number(cells: Sequence[Cell]) -> str:
    """Returns the first cell such as 1,250, which may be 1.25, unless the other cells settle that."""
    found = next((cell for cell in cells if isinstance(cell, str) and _THOUSANDS_OR_FRACTION.fullmatch(cell)), "")
    return "" if found and decimal_mark_of(cells) else found


def folded(text: str) -> str:
    """Returns a text's form for matching, which ignores case, spacing, punctuation and Cyrillic look-alikes."""

    def between_digits(gap: re.Match[str]) -> str:
        around = gap.string[max(gap.start() - 1, 0) : gap.start()] + gap.string[gap.end() : gap.end() + 1]
        return "-" if len(around) == 2 and around.isdigit() else ""

    return _PUNCTUATION.sub(between_digits, unicodedata.normalize("NFKC", text).casefold()).translate(_LOOKALIKES)


def from_decree_letter(text: str) -> str:
    return _DECREE_LETTER.sub(lambda letter: _DECREE_LETTERS[letter[0].lower()], text)


def escape_formula(text: str) -> str:
    """Puts an apostrophe before what a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA_START.match(text) else text


def unescape_formula(text: str) -> str:
    if text.startswith("'") and _FORMULA_START.match(text):
        return text[1:]
    quoted_text = _TEXT_FORMULA.fullmatch(text) if text.startswith("=") else None
    return quoted_text[1] if quoted_text else text


def column_letters(index: int) -> str:
    """Returns a column's letters: A for 0, and AA for 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[::-1])) - 1


def _unambiguous(names: Iterable[tuple[str, str]]) -> dict[str, str]:
    keys: dict[str, set[str]] = {}
    for name, key in names:
        keys.setdefault(name, set()).add(key)
    return {name: found.pop() for name, found in keys.items() if name and len(found) == 1}


def refuse_date(cell: Cell) -> None:
    if isinstance(cell, DateCell) or (isinstance(cell, str) and _DATE.fullmatch(cell)):
        raise Refusal(Problem("became_date", {"given": excerpt(cell)}))


def refuse_failed_formula(cell: Cell) -> None:
    if isinstance(cell, FailedFormula):
        raise Refusal(Problem("failed_formula", {"given": excerpt(cell)}))


YES_OR_NO = Key({"yes": ("y", "true", "1", "x", "+", "✓", "да", "истина"), "no": ("n", "false", "0", "нет", "ложь")})
