"""A report as typed blocks. Builders describe it once; each output format renders the description."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Symbol:
    """In the papers' notation, with "_" before a subscript: K_нов."""

    notation: str


@dataclass(frozen=True)
class Status:
    """How far a coefficient can be trusted."""

    status: str


@dataclass(frozen=True)
class Link:
    text: str
    url: str


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Aside:
    """A quieter remark, on a line of its own."""

    text: "Text"


@dataclass(frozen=True)
class Marker:
    """An alternative's number, as it appears on the charts. It counts from 1."""

    number: int


# A plain string is always text, never markup.
Text = str | Symbol | Status | Link | Strong | Aside | Marker | tuple["Text", ...]


@dataclass(frozen=True)
class Paragraph:
    text: Text
    quiet: bool = False


@dataclass(frozen=True)
class Callout:
    text: Text
    tone: Literal["warning", "fact"] = "warning"
    title: str = ""


@dataclass(frozen=True)
class Tile:
    label: Text
    value: str
    unit: str = ""


@dataclass(frozen=True)
class Headline:
    sentence: str
    context: str
    tiles: Sequence[Tile] = ()


@dataclass(frozen=True)
class Column:
    heading: Text
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Text]]


@dataclass(frozen=True)
class Product:
    factors: Sequence["Term"]


@dataclass(frozen=True)
class Fraction:
    above: "Term"
    below: "Term"


@dataclass(frozen=True)
class Decay:
    """exp(−exponent)."""

    exponent: "Term"


# A string is a number, already written in the reader's language.
Term = str | Symbol | Product | Fraction | Decay


@dataclass(frozen=True)
class Equation:
    """Its sides are equal: the symbol, its formula, the formula with numbers, the result."""

    caption: str
    sides: Sequence[Term]
    unit: str = ""
    # Its number in the method's paper.
    reference: str = ""


@dataclass(frozen=True)
class Working:
    equations: Sequence[Equation]


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    is_log: bool = False
    is_share: bool = False


@dataclass(frozen=True)
class Curve:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    # What each point says when pointed at.
    notes: Sequence[str]


@dataclass(frozen=True)
class CurveChart:
    x: Axis
    y: Axis
    curves: Sequence[Curve]


@dataclass(frozen=True)
class Bar:
    """Runs from `start` to `end`, or from the axis when it has no start."""

    name: str
    end: float
    note: str
    start: float | None = None
    # An alternative's number, or what the bar does to λ.
    tone: int | Literal["total", "worse", "better"] = "total"


@dataclass(frozen=True)
class BarChart:
    x: Axis
    bars: Sequence[Bar]


@dataclass(frozen=True)
class Chart:
    """Every chart comes with its numbers."""

    plot: CurveChart | BarChart
    table: Table


Block = Headline | Paragraph | Callout | Table | Working | Chart


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    title: str
    opening: Sequence[Block]
    sections: Sequence[Section]
