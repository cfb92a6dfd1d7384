"""Lists the few things that paper holds. Every block comes down to these, and PDF and DOCX each draw them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from estimates.reports.print.maths import Line
from estimates.reports.print.runs import Run
from estimates.reports.print.style import ACCENT
from reliability.wording.language import gettext as _
from reliability.wording.language import pgettext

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
    # The alternative's name, if the title is that of a project which has several.
    variant: str = ""
    # The facts as sentences, for a formal document.
    provenance: str = ""


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    is_numbered: bool = True
    # In the contents.
    is_listed: bool = True
    is_appendix: bool = False


@dataclass(frozen=True)
class Prose:
    runs: Sequence[Run]
    quiet: bool = False
    # It stays on the page of what follows it.
    leads: bool = False
    # A line that explains a formula's letter, and has no indent.
    is_legend: bool = False
    # A sentence that refers to the next table or figure goes on with these after its number.
    after_number: Sequence[Run] | None = None


@dataclass(frozen=True)
class Note:
    runs: Sequence[Run]
    colour: str


@dataclass(frozen=True)
class Formula:
    lead: Sequence[Run]
    lines: Sequence[Line]
    # What it gives, and what its letters mean.
    symbol: str
    legend: Mapping[str, str]
    number: str = ""
    # Its number in the source that has this key, or else whose formula it is.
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
    number: str = ""


@dataclass(frozen=True)
class Picture:
    caption: str
    svg: str
    width_mm: float
    # What its colours and numbers stand for.
    key: Sequence[Run] = ()
    number: str = ""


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


def appendix_letter() -> str:
    return pgettext("appendix", "A")


def figure_label() -> str:
    """Returns the word that labels a picture. The message "Figure" is taken: it heads a column of figures."""
    return _("Figure {number}").format(number="").strip()
