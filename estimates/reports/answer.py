"""Gives the first tab of a report its shape: a verdict, three figures, one chart, and what stands behind them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from estimates.reports.blocks import (
    Block,
    Caution,
    Chart,
    Content,
    Headline,
    Paragraph,
    Section,
    Strong,
    Text,
    Tile,
    figures_table,
)
from reliability.wording.figures import NBSP, between, duration_in_band, in_band
from reliability.wording.language import gettext as _

# Of the first tab's chart, in pixels. It then fits a screen, and a printed page, with all the rest.
CHART_HEIGHT = 260
_MAX_FEATURED = 6

Item = TypeVar("Item")


@dataclass(frozen=True, kw_only=True)
class Answer:
    """Holds what a reader takes in at a glance. Whatever is empty is left out."""

    # One sentence.
    verdict: str
    figures: Sequence[Tile] = ()
    chart: Chart | None = None
    # A comparison may set another beside it. What stands behind the figures then follows the sections.
    second_chart: Chart | None = None
    # One line each.
    assumed: Text = ""
    caveat: str = ""
    change: Text = ""
    # Small print under the verdict, and under the figures.
    context: Text = ""
    footnote: Text = ""
    # Lesser warnings. Like the caveat, they go into every download.
    notes: Sequence[str] = ()
    # What the printed page must also hold, such as the costs and the inputs.
    sections: Sequence[Section] = ()

    def content(self) -> Content:
        basis: list[Block] = [
            *([Caution(self.caveat, title=_("Caution"))] if self.caveat else []),
            *_line(_("Assumed:"), self.assumed),
            *_line(_("What would change it most:"), self.change),
        ]
        charts = {"chart": self.chart, "second-chart": self.second_chart}
        behind = Section("basis", _("Behind the figures"), basis)
        sections = [
            *(Section(key, chart.table.caption, [chart]) for key, chart in charts.items() if chart),
            *([*self.sections, behind] if self.second_chart else [behind, *self.sections]),
            Section("notes", _("Keep in mind"), [Caution(note, is_minor=True) for note in self.notes]),
        ]
        return Content([Headline(self.verdict, self.context, self.figures, footnote=self.footnote)], sections)


def _line(lead: str, text: Text) -> list[Block]:
    return [Paragraph((Strong(lead), " ", text))] if text else []


def featured(alternatives: Sequence[Item], badness: Callable[[Item], float]) -> list[Item]:
    """Returns as many alternatives as a first tab's chart can show: the baseline and the best others, in order."""
    best = sorted(range(1, len(alternatives)), key=lambda place: badness(alternatives[place]))[: _MAX_FEATURED - 1]
    return [alternatives[place] for place in (0, *sorted(best))]


def inputs_section(inputs: Mapping[str, str]) -> Section:
    """Returns the inputs in one paragraph, so that a page which is passed on says what it rests on."""
    listed = " · ".join(f"{title}: {value}" for title, value in inputs.items() if value)
    return Section("given", _("Inputs"), [Paragraph(listed, quiet=True)] if listed else [])


def main_figures(headline: Headline, caption: str = "") -> list[Block]:
    """Returns a headline's tiles as a table, if it has any."""
    tiles = headline.tiles
    has_remarks = any(tile.note for tile in tiles)
    figures: dict[str, list[Text]] = {
        _("Typically") if any(tile.average for tile in tiles) else _("Value"): [
            Strong(f"{tile.value} {tile.unit}".strip()) for tile in tiles
        ],
        _("On average"): [tile.average for tile in tiles],
        _("Remark") if has_remarks else _("90% band"): [tile.remark if has_remarks else tile.band for tile in tiles],
        _("Goal"): [tile.goal for tile in tiles],
    }
    filled = {heading: cells for heading, cells in figures.items() if any(cells)}
    rows = list(zip((tile.label for tile in tiles), *filled.values(), strict=True))
    return [figures_table(caption or _("Main figures"), _("Figure"), tuple(filled), rows)] if rows else []


def band_tile(label: Text, band: Sequence[float], average: float | None = None, unit: str = "", goal: str = "") -> Tile:
    """Returns the tile of an amount, from its 5%, 50% and 95% points, with the digits that they support."""

    def write(value: float) -> str:
        return in_band(value, band)

    mean = "" if average is None else NBSP.join(filter(None, [write(average), unit]))
    return Tile(label, write(band[1]), unit, between(band, write), average=mean, goal=goal)


def duration_tile(label: Text, hours: Sequence[float], average: float | None = None, goal: str = "") -> Tile:
    """Returns the tile of a length of time, as `band_tile` does, with each figure in the unit that suits it."""

    def write(value: float) -> str:
        return duration_in_band(value, hours)

    mean = "" if average is None else write(average)
    return Tile(label, write(hours[1]), band=between(hours, write), average=mean, goal=goal)
