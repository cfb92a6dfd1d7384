"""Lists the few things that paper holds. Every block comes down to these, and PDF and DOCX each draw them."""

from collections.abc import Sequence
from dataclasses import dataclass

from estimates.reports.print.maths import Line
from estimates.reports.print.runs import Run
from estimates.reports.print.style import ACCENT
from reliability.wording.language import gettext as _

# On A4, in every style.
TEXT_WIDTH_MM, TALLEST_PICTURE_MM = 165, 205
NOTE_COLOURS = {"warning": "#b4530a", "fact": ACCENT, "good": "#3f7a18", "bad": "#b3261e"}


@dataclass(frozen=True)
class Front:
    """Holds what stands above the first chapter."""

    kind: str
    title: str
    facts: Sequence[tuple[str, str]]
    language: str


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    is_numbered: bool = True
    # In the contents.
    is_listed: bool = True


@dataclass(frozen=True)
class Prose:
    runs: Sequence[Run]
    quiet: bool = False
    # It stays on the page of what follows it.
    leads: bool = False
    # A line that explains a formula's letter, and has no indent.
    is_legend: bool = False


@dataclass(frozen=True)
class Note:
    runs: Sequence[Run]
    colour: str


@dataclass(frozen=True)
class Formula:
    lead: Sequence[Run]
    lines: Sequence[Line]
    is_numbered: bool = False
    number: int = 0
    # Its number in the source that has this key, or else whose formula it is, in words.
    number_in_source: int | None = None
    source: str = ""
    origin: str = ""


@dataclass(frozen=True)
class Grid:
    caption: str
    head: Sequence[Sequence[Run]]
    rows: Sequence[Sequence[Sequence[Run]]]
    numeric: Sequence[bool]
    # Shares of the text's width.
    widths: Sequence[float]
    points: float


@dataclass(frozen=True)
class Picture:
    caption: str
    svg: str
    width_mm: float
    # What its colours and numbers stand for.
    key: Sequence[Run] = ()


@dataclass(frozen=True)
class PageBreak:
    """Ends the summary's page."""


@dataclass(frozen=True)
class Cover:
    """Holds a title page's lines, from top to bottom."""

    organisation: str
    approval: Sequence[str]
    title: Sequence[str]
    author: Sequence[str]
    imprint: str


@dataclass(frozen=True)
class Contents:
    pass


@dataclass(frozen=True)
class Extent:
    """Holds a sentence of ours, in which {pages} becomes the number of pages."""

    text: str


Item = Heading | Prose | Note | Formula | Grid | Picture | PageBreak | Cover | Contents | Extent


def figure_label() -> str:
    """Returns the word that labels a picture. The message "Figure" is taken: it heads a column of figures."""
    return _("Figure {number}").format(number="").strip()
