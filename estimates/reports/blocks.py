"""Describes a report as typed blocks. A kind builds them once, and each output format renders them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from estimates.reports.formulas import Quantity
from reliability.wording.language import gettext as _

if TYPE_CHECKING:
    from django.utils.safestring import SafeString


@dataclass(frozen=True)
class Symbol:
    """Holds a letter in the papers' notation, with "_" before a subscript: K_нов."""

    notation: str


@dataclass(frozen=True)
class Status:
    """Says how far a coefficient can be trusted."""

    status: str


@dataclass(frozen=True)
class Link:
    text: str
    url: str
    # A route's name and arguments, whose address goes before `url`. Only a page needs to look it up.
    route: tuple[str, ...] = ()


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Aside:
    """Sets a quieter remark on a line of its own."""

    text: "Text"


@dataclass(frozen=True)
class Marker:
    """Shows an alternative's number as it appears on the charts. It counts from 1."""

    number: int


@dataclass(frozen=True)
class ByMedium:
    """Holds words that suit only a page, such as an invitation to follow a link."""

    page: "Text"
    paper: "Text" = ""


# A plain string is always text, never markup.
Text = str | Symbol | Status | Link | Strong | Aside | Marker | ByMedium | tuple["Text", ...]


Tone = Literal["warning", "fact", "good", "bad"]


class Block:
    """A report is made of these. A kind registers its own with `html.page.block_html` and `print.layout.on_paper`."""


class Plot:
    """A chart draws this. A kind registers its own with `html.plotly_figures.figure` and `print.charts.draw`."""

    @property
    def key(self) -> list[tuple[int, str]]:
        """Returns what each number written on the chart stands for."""
        return []


@dataclass(frozen=True)
class Paragraph(Block):
    text: Text
    quiet: bool = False
    # In a document, its two parts stand around the number of the table or figure that follows.
    is_lead: bool = False


@dataclass(frozen=True)
class Callout(Block):
    text: Text
    tone: Tone = "warning"
    title: str = ""


@dataclass(frozen=True)
class Caution(Block):
    """Warns about the figures. One on the first tab goes into every download, whichever chapters are chosen."""

    text: str
    # A minor one is a line of small print, and any other a box.
    is_minor: bool = False
    title: str = ""

    @property
    def shown(self) -> Paragraph | Callout:
        return Paragraph(self.text, quiet=True) if self.is_minor else Callout(self.text, "warning", self.title)


@dataclass(frozen=True)
class Tile:
    label: Text
    value: str
    unit: str = ""
    # Under the value: the ends of its 90% band, or else a remark.
    band: str = ""
    note: str = ""
    # It is the mean, which a budget needs, with its unit. It stands beside the typical value, if there is one.
    average: str = ""
    goal: str = ""

    @property
    def remark(self) -> str:
        return _("90% band: {band}").format(band=self.band) if self.band else self.note


@dataclass(frozen=True)
class Headline(Block):
    sentence: str
    context: Text
    tiles: Sequence[Tile] = ()
    # It stands under the tiles.
    footnote: Text = ""


@dataclass(frozen=True)
class Column:
    heading: Text
    numeric: bool = False


@dataclass(frozen=True)
class Table(Block):
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Text]]
    # Its cells are short enough to stay side by side on a phone.
    is_compact: bool = False
    # Its headings are our own words and no user's names, so a page links their terms to the glossary.
    has_terms: bool = False


@dataclass(frozen=True)
class Equation:
    """Sets a quantity's symbol equal to its formula, to that with the numbers put in, and to its figure."""

    caption: str
    result: Quantity
    unit: str = ""
    # Its number in the method's paper, or else whose formula it is.
    number: int | None = None
    origin: Literal["", "ours", "our reading"] = ""
    omits: Literal["", "letters", "numbers", "figure"] = ""
    # A document brings it in with this whole sentence, where a page has only the caption.
    sentence: str = ""
    # What its bare numbers mean, by how they are written.
    constants: Mapping[str, str] = field(default_factory=dict)

    @property
    def figure(self) -> str:
        """Returns the figure that it ends in, or nothing if it is stated in general."""
        return self.result.write(self.result.value) if self.result.write and self.omits != "figure" else ""


@dataclass(frozen=True)
class Working(Block):
    equations: Sequence[Equation]
    # What the letters mean, by their notation. One that an earlier equation defines needs no entry.
    symbols: Mapping[str, str] = field(default_factory=dict)
    # The key of the paper in which the equations have their numbers.
    source: str = ""


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    is_log: bool = False
    is_share: bool = False
    # Writes a tick that is no plain number, such as a date.
    label: Callable[[float], str] | None = None
    # Where the ticks stand, if not at round numbers.
    ticks: Sequence[float] = ()


# An alternative's number, or what the thing drawn does to λ.
ChartTone = int | Literal["total", "worse", "better", "open"]
LineStyle = Literal["solid", "dashed", "dotted", "dashdot", "points", "joined"]
_DASHES: tuple[LineStyle, ...] = ("solid", "dashed", "dotted", "dashdot")


@dataclass(frozen=True)
class Curve:
    name: str
    x: Sequence[float]
    y: Sequence[float]
    # What each point says when pointed at.
    notes: Sequence[str]
    # Each band's lower and upper edge at each x. Where bands overlap, the shade is darker.
    bands: Sequence[tuple[Sequence[float], Sequence[float]]] = ()
    # A tone and a style that are not given follow from the curve's place in its chart.
    tone: ChartTone | None = None
    style: LineStyle | None = None


@dataclass(frozen=True)
class Mark:
    """Draws a labelled line across a chart, or a point if it has both x and y."""

    label: str
    x: float | None = None
    y: float | None = None
    is_labelled_below: bool = False


@dataclass(frozen=True)
class CurveChart(Plot):
    x: Axis
    y: Axis
    curves: Sequence[Curve]
    marks: Sequence[Mark] = ()
    # Several curves are told apart by numbers written on them, or else by a legend of their lines.
    is_numbered: bool = True
    # On a page, in pixels.
    height: int = 340

    @property
    def drawn(self) -> list[tuple[Curve, ChartTone, LineStyle]]:
        return [
            (curve, curve.tone or place + 1, curve.style or line_style(place))
            for place, curve in enumerate(self.curves)
        ]

    @property
    def key(self) -> list[tuple[int, str]]:
        has_numbers = self.is_numbered and len(self.curves) > 1
        return [(place, curve.name) for place, curve in enumerate(self.curves, 1)] if has_numbers else []

    @property
    def has_legend(self) -> bool:
        return not self.is_numbered and len(self.curves) > 1


def line_style(place: int) -> LineStyle:
    return _DASHES[place % len(_DASHES)]


@dataclass(frozen=True)
class Bar:
    """Runs from `start` to `end`, or from the axis when it has no start."""

    name: str
    end: float
    note: str
    start: float | None = None
    tone: ChartTone = "total"
    whiskers: tuple[float, float] | None = None


@dataclass(frozen=True)
class BarChart(Plot):
    x: Axis
    bars: Sequence[Bar]
    marks: Sequence[Mark] = ()


@dataclass(frozen=True)
class Point:
    name: str
    x: float
    y: float
    note: str
    # An alternative's number, written on the point.
    number: int | None = None
    # Drawn as a diamond, so that it does not stand out by colour alone.
    stands_out: bool = False


@dataclass(frozen=True)
class Guide:
    """Draws a straight line between two points."""

    label: str
    start: tuple[float, float]
    end: tuple[float, float]


@dataclass(frozen=True)
class PointChart(Plot):
    x: Axis
    y: Axis
    points: Sequence[Point]
    guides: Sequence[Guide] = ()
    marks: Sequence[Mark] = ()

    @property
    def key(self) -> list[tuple[int, str]]:
        return sorted({(point.number, point.name) for point in self.points if point.number})


@dataclass(frozen=True)
class Chart(Block):
    """Pairs a plot with the table of its numbers."""

    plot: Plot
    table: Table
    # Whether its table is worth printing where it cannot be folded away, as on a terminal.
    prints_table: bool = True


# The stylesheet of the next four blocks.
PANELS_CSS = "panels.css"


@dataclass(frozen=True)
class Drawing(Block):
    """Holds a picture whose `svg` needs no stylesheet."""

    title: str
    svg: "SafeString"
    caption: Text = ""


@dataclass(frozen=True)
class Panel:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Gallery(Block):
    """Shows small panels side by side."""

    panels: Sequence[Panel]
    # It is the caption of a document's figure.
    title: str = ""


@dataclass(frozen=True)
class Toggle(Block):
    """Shows one panel at a time on a screen, and all of them on paper."""

    key: str
    panels: Sequence[Panel]


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    blocks: Sequence[Block]
    # It is beside the point of this report, so a page shows only its title until that is pressed.
    is_folded: bool = False


@dataclass(frozen=True)
class Content:
    """Holds what one tab shows. A section with no blocks does not apply, and is left out."""

    opening: Sequence[Block] = ()
    sections: Sequence[Section] = ()

    @property
    def blocks(self) -> list[Block]:
        return [*self.opening, *(block for section in self.sections for block in section.blocks)]


@dataclass(frozen=True)
class Tab:
    """Names a page of a report, at the report's address with `?tab=key`, and builds it only when it is shown."""

    key: str
    title: str
    build: Callable[[], Content]
    # It is about something other than the stored result: only a link leads to it, and downloads leave it out.
    is_preview: bool = False
    # The keys of its sections that the command prints after the first tab.
    summarised: Sequence[str] = ()

    def content(self) -> Content:
        built = self.build()
        return Content(built.opening, [section for section in built.sections if section.blocks])


@dataclass(frozen=True)
class Report:
    """Holds a report's tabs. The first opens with a `Headline`, and fits one printed page if others follow."""

    title: str
    tabs: Sequence[Tab]
    # The static files that its blocks need on a page, beyond those of every report.
    stylesheets: Sequence[str] = ()

    @property
    def own_tabs(self) -> list[Tab]:
        return [tab for tab in self.tabs if not tab.is_preview]

    @staticmethod
    def one_page(title: str, opening: Sequence[Block], sections: Sequence[Section], *stylesheets: str) -> "Report":
        return Report(title, [Tab("answer", title, lambda: Content(opening, sections))], stylesheets)


def figures_table(
    caption: str, first: str, headings: tuple[str, ...], rows: Sequence[Sequence[Text]], has_terms: bool = False
) -> Table:
    """Returns a table whose first column holds names, and the others numbers."""
    return Table(
        caption, [Column(first), *(Column(heading, numeric=True) for heading in headings)], rows, has_terms=has_terms
    )
