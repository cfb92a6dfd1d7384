"""Declares the form fields that every editor and form shares, so that an answer is read and shown in one way.

Each is a Django field, and serves in an ordinary `Form`. An editor's draft outlives the request and may be invalid, so
a field also says what a draft keeps of an input, and turns that into a value or back into text.
"""

import re
import unicodedata
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar

from django import forms

from estimates.editor.linking import Linkable
from reliability.engine import limits
from reliability.engine.problems import Problem, Refusal, unknown
from reliability.engine.ranges import Range, as_json, three_points
from reliability.engine.shapes import LONGEST_NAME
from reliability.reading import table_cells
from reliability.reading.numbers import Quantity
from reliability.reading.ranges import middle, read_amount, read_single
from reliability.reading.table_cells import Cell, cell_text
from reliability.wording.figures import NBSP, exact, number, percent, typed, typed_percent
from reliability.wording.language import decimal_mark
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_message

# PostgreSQL cannot store a null, and SVG cannot hold the other control characters.
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_BARE_NUMBER = re.compile(r"[\d\s.,]*")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
# By decimal mark: the numbers that are too short to be miscounted.
_OBVIOUS = {mark: re.compile(rf"(?!{_TWO_READINGS.pattern}$)\d{{0,4}}([{mark}]\d*)?") for mark in ".,"}
# A number with more digits than this came from arithmetic, and nobody typed it.
_TYPED_DIGITS = 9


class FieldError(forms.ValidationError):
    """Reports one of the engine's problems as an error of a Django form."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem_message(problem), code=problem.code)


@dataclass(frozen=True)
class Context:
    """Holds what a field needs, beside its own input, in order to be read and shown."""

    # The rows that a cell may name, each with its "id" and "name".
    named_rows: list[dict[str, Any]] = field(default_factory=list)
    estimates: Linkable | None = None
    decimal_mark: str = field(default_factory=decimal_mark)
    settings: dict[str, Any] = field(default_factory=dict)

    @cached_property
    def names(self) -> dict[int, str]:
        return {row["id"]: row.get("name", "") for row in self.named_rows}

    @cached_property
    def ids(self) -> dict[str, int]:
        return {name: row_id for row_id, name in reversed(self.names.items()) if name}

    @cached_property
    def _names_as_typed(self) -> table_cells.Key:
        return table_cells.Key(dict.fromkeys(self.ids, ()))

    def find(self, cell: Cell) -> int | None:
        """Finds the id of the row that a cell names, in any case or spacing."""
        name = cell_text(cell)
        return self.ids.get(name if name in self.ids else self._names_as_typed.find(name) or "")


@dataclass(eq=False)
class Field(forms.Field):
    """Takes a line of text, and is the base of the other fields. An editor's labels are marked, not translated."""

    name: str = ""
    label: Any = ""
    _: KW_ONLY
    required: bool = False
    max_length: int = LONGEST_NAME
    symbol: str = ""
    hint: Any = ""
    # An empty input shows what it stands for, or else an example.
    placeholder: str = ""
    example: str = ""
    # Whether it is counted in the unit that the editor's `UnitField` sets.
    has_unit: bool = False
    # The other headings that an imported table may give it, and the units that those may end in, with their spellings.
    aliases: tuple[str, ...] = ()
    heading_units: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    input_type: ClassVar[str] = "text"
    attributes: ClassVar[str] = ""

    def __post_init__(self) -> None:
        super().__init__(label=self.label, required=self.required, help_text=self.hint)

    @property
    def heading(self) -> str:
        return f"{_(self.label)} {self.symbol}".strip()

    def to_python(self, value: Any) -> Any:
        text = str(value or "").strip()
        try:
            return self.value(text, Context()) if text else None
        except Refusal as refusal:
            raise FieldError(refusal.problems[0]) from None

    def prepare_value(self, value: Any) -> Any:
        return self.shown(value, Context()) if isinstance(value, int | float) else value

    def keep(self, cell: Cell, previous: Any, context: Context, as_typed: bool = False) -> Any:
        """Returns what a draft keeps of an input, or None if it is empty. A person's own words are kept `as_typed`."""
        if previous is not None and cell == self.shown(previous, context):
            return previous
        # More than the limit is kept, so that the text is refused and not cut short.
        if not (text := " ".join(printable(cell_text(cell)[: 2 * self.max_length]).split())):
            return None
        kept = self.parse(text if isinstance(cell, str) else cell, context)
        return text if as_typed and self.keeps_words(text, kept, context) else kept

    def keeps_words(self, text: str, kept: Any, context: Context) -> bool:
        """Tells whether a draft should hold the typed text in place of what was parsed from it."""
        return False

    def parse(self, cell: Cell, context: Context) -> Any:
        """Returns what a draft keeps of a cell that is not empty. It never refuses."""
        return unicodedata.normalize("NFC", cell_text(cell))

    def shown(self, kept: Any, context: Context) -> str:
        """Returns the input's text for what a draft or a document holds."""
        return str(kept)

    def value(self, kept: Any, context: Context) -> Any:
        """Returns the document's value for what a draft holds, or raises Refusal."""
        if isinstance(kept, str) and len(kept) > self.max_length:
            raise Refusal(Problem("too_long", {"limit": self.max_length}))
        return kept

    def remark(self, text: str, value: Any, context: Context) -> str:
        """Says how the text was read, unless that is plain to see."""
        return ""

    def options(self, kept: Any, context: Context) -> Mapping[str, str]:
        """Returns a list's labels by their values."""
        return {}

    def reader(self) -> table_cells.Reader:
        """Returns the reader of this field's column in an imported table."""
        return table_cells.Text(self.max_length)


@dataclass(eq=False)
class NumberField(Field):
    """Takes a number, share, duration or range. A draft holds it as a number, or as the text that was typed."""

    quantity: Quantity = Quantity(limits.AMOUNT)  # noqa: RUF009  (it is frozen)
    unit: str = ""
    _: KW_ONLY
    takes_range: bool = False
    input_type = "number"
    shows_percent: ClassVar[bool] = True

    def widget_attrs(self, widget: forms.Widget) -> dict[str, str]:
        return {"class": "short"}

    def reader(self) -> table_cells.Number:
        return table_cells.Number(self.quantity)

    def parse(self, cell: Cell, context: Context) -> float | str:
        try:
            return self.reader().read(cell, context.decimal_mark)
        except Refusal:
            return cell if isinstance(cell, str) else typed(cell)

    def keeps_words(self, text: str, kept: Any, context: Context) -> bool:
        """Keeps “20 min” or “5%”. Bare digits become a number, and so does “1,250k”, which has two readings."""
        if not kept or isinstance(kept, str) or _BARE_NUMBER.fullmatch(text) or text == self.shown(kept, context):
            return False
        return all(self.parse(text, replace(context, decimal_mark=mark)) == kept for mark in ".,")

    def value(self, kept: float | str, context: Context) -> Any:
        if not isinstance(kept, str):
            amount = kept
        elif self.takes_range:
            amount = read_amount(kept, self.quantity, context.decimal_mark)
        else:
            table_cells.refuse_date(kept)
            amount = read_single(kept, self.quantity, context.decimal_mark)
        return int(amount) if self.quantity.is_count and not isinstance(amount, Range) else amount

    def shown(self, kept: float | str | dict[str, float], context: Context) -> str:
        if isinstance(kept, str):
            return kept
        points = [float(round(point)) if self.quantity.is_count else point for point in three_points(kept)]
        if not isinstance(kept, dict):
            return self._typed(points[1], context)
        low, likely, high = (self._typed(point, context) for point in points)
        if low == high:
            return likely
        return "..".join(
            (low, high) if points[1] == middle(points[0], points[2], self.quantity) else (low, likely, high)
        )

    def remark(self, text: str, value: float, context: Context) -> str:
        if not text or (not self._is_percent and (_OBVIOUS[decimal_mark()].fullmatch(text) or text == typed(value))):
            return ""
        if (read := self.describe(value)).replace(NBSP + "%", "%") in (text, text.replace(" ", "")):
            # To repeat “1,250” would not say which of its readings was taken.
            return read_as(typed(value)) if _TWO_READINGS.fullmatch(text) and not self.quantity.is_count else ""
        # “30 min” is 0.5 of something.
        return read_as(read + NBSP + _("h") if self._is_duration and text[-1].isalpha() else read)

    def describe(self, value: float) -> str:
        """Words a number or a range as it was read."""
        low, likely, high = (
            percent(point, 12) if self._is_percent else exact(point) if point == tidied(point) else number(point, 6)
            for point in three_points(as_json(value))
        )
        return likely if low == high else _("{likely}, from {low} to {high}").format(low=low, likely=likely, high=high)

    @property
    def _is_percent(self) -> bool:
        return self.quantity.is_share and self.shows_percent

    @property
    def _is_duration(self) -> bool:
        return "h" in self.quantity.units

    def _typed(self, amount: float, context: Context) -> str:
        """Writes a number as a person would type it, in a form that reads back as the very same number."""
        if self._is_duration and amount != tidied(amount):
            for per_hour, unit in ((60, _("min")), (3600, _("s"))):
                with suppress(Refusal):
                    if self.value(text := f"{typed(tidied(amount * per_hour))} {unit}", context) == amount:
                        return text
        return typed_percent(amount) if self._is_percent else typed(amount)


@dataclass(eq=False, kw_only=True)
class ChoiceField(Field):
    """Takes one of a list of values. `choices` gives their labels, in the page's language."""

    choices: Callable[[], Mapping[str, str]]
    input_type = "choice"

    def __post_init__(self) -> None:
        super().__post_init__()
        self.widget = forms.Select(choices=lambda: self.choices().items())  # type: ignore[arg-type]

    def options(self, kept: Any, context: Context) -> Mapping[str, str]:
        return self.choices()

    def value(self, kept: str, context: Context) -> str:
        if kept not in (options := self.options(kept, context)):
            raise Refusal(unknown("unknown_key", kept, filter(None, options)))
        return kept


class FlagField(Field):
    """Takes a tick."""

    input_type = "flag"
    widget = forms.CheckboxInput

    def parse(self, cell: Cell, context: Context) -> bool:
        return True

    def shown(self, kept: bool, context: Context) -> str:
        return "1" if kept else ""

    def value(self, kept: bool | str, context: Context) -> bool:
        return True


def printable(text: str) -> str:
    """Returns the text without its control characters, apart from tabs and line ends."""
    return _CONTROL.sub("", text)


def read_as(value: str) -> str:
    return _("Read as {value}").format(value=value)


def tidied(amount: float) -> float:
    """Rounds a number to as many digits as a person might type."""
    return float(f"{amount:.{_TYPED_DIGITS}g}")
