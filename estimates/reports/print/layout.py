"""Lays blocks out as the few types of item that paper holds."""

from collections.abc import Sequence
from dataclasses import replace
from functools import singledispatch
from itertools import pairwise

from estimates.reports.blocks import (
    Block,
    Callout,
    Caution,
    Chart,
    Drawing,
    Gallery,
    Headline,
    Paragraph,
    Table,
    Toggle,
    Working,
)
from estimates.reports.print import diagrams
from estimates.reports.print.chapters import Chapter
from estimates.reports.print.charts import picture_of
from estimates.reports.print.derivation import derivations, in_one_step
from estimates.reports.print.monochrome import in_black
from estimates.reports.print.paper import NOTE_COLOURS, Formula, Grid, Heading, Item, Note, PageBreak, Picture, Prose
from estimates.reports.print.runs import BREAK, Run, clean, plain, runs_of
from estimates.reports.print.style import current_style
from estimates.reports.print.tables import grid_of

# A longer table would only repeat its chart, at length.
_MAX_ROWS_UNDER_A_CHART = 14


def lay_out(chapters: Sequence[Chapter]) -> list[Item]:
    items: list[Item] = []
    for chapter in chapters:
        if chapter.is_summary:
            items += [*_summary(chapter), PageBreak()]
            continue
        if chapter.blocks or chapter.sections:
            items += [Heading(1, chapter.title, chapter.is_numbered), *_items(chapter.blocks)]
        for section in chapter.sections:
            is_sole = len(chapter.sections) == 1 and section.key == "entered"
            items += [*([] if is_sole else [Heading(2, clean(section.title))]), *_items(section.blocks)]
    return list(map(in_black, items)) if current_style().is_monochrome else items


def _summary(chapter: Chapter) -> list[Item]:
    """Lays the summary out for one page. A section's title leads its first paragraph, unless that names itself."""
    items = _items(chapter.blocks)
    for section in chapter.sections:
        own = _items(section.blocks)
        if own and isinstance(first := own[0], Prose) and section.key != "basis":
            own[0] = replace(first, runs=[Run(f"{clean(section.title)}. ", bold=True), *first.runs])
        items += own
    return items


def _items(blocks: Sequence[Block]) -> list[Item]:
    items = [item for block in blocks for item in on_paper(block)]
    for place, (item, following) in enumerate(pairwise(items)):
        is_free = isinstance(item, Prose) and (item.is_legend or (item.quiet and place))
        if isinstance(item, Prose) and not is_free and isinstance(following, Grid | Picture | Formula):
            items[place] = replace(item, leads=True)
    return items


@singledispatch
def on_paper(block: Block) -> list[Item]:
    raise NotImplementedError(type(block))


@on_paper.register
def _paragraph(paragraph: Paragraph) -> list[Item]:
    return [Prose(runs_of(paragraph.text), paragraph.quiet)]


@on_paper.register
def _callout(callout: Callout) -> list[Item]:
    if callout.tone == "fact":
        return [Prose([*([Run(f"{callout.title}. ", bold=True)] if callout.title else []), *runs_of(callout.text)])]
    title = [Run(callout.title, bold=True), BREAK] if callout.title else []
    return [Note([*title, *runs_of(callout.text)], NOTE_COLOURS[callout.tone])]


@on_paper.register
def _caution(caution: Caution) -> list[Item]:
    if caution.is_minor or not caution.title:
        return on_paper(caution.shown)
    return [Note([Run(f"{caution.title}. ", bold=True), *runs_of(caution.text)], NOTE_COLOURS["warning"])]


@on_paper.register
def _headline(headline: Headline) -> list[Item]:
    """Lays a headline out without its tiles, which the outline has made into a table."""
    sentence = Prose([run._replace(bold=True) for run in runs_of(headline.sentence)])
    context = [Prose(runs_of(headline.context))] if headline.context else []
    return [sentence, *context]


@on_paper.register
def _table(table: Table) -> list[Item]:
    return [grid_of(table)] if table.rows else []


@on_paper.register
def _working(working: Working) -> list[Item]:
    return list(derivations(working) if current_style().is_formal else map(in_one_step, working.equations))


@on_paper.register
def _chart(chart: Chart) -> list[Item]:
    is_short = len(chart.table.rows) <= _MAX_ROWS_UNDER_A_CHART and chart.prints_table
    says_more = len(chart.table.columns) > 2
    return [
        picture_of(chart.plot, clean(chart.table.caption)),
        *(_table(chart.table) if is_short and says_more else []),
    ]


@on_paper.register
def _drawing(drawing: Drawing) -> list[Item]:
    return [diagrams.fitted(drawing.title, drawing.svg, runs_of(drawing.caption))]


@on_paper.register(Gallery)
@on_paper.register(Toggle)
def _panels(block: Gallery | Toggle) -> list[Item]:
    sketches = [panel.blocks[0] for panel in block.panels if isinstance(panel.blocks[0], Drawing)]
    if len(sketches) == len(block.panels):
        # Small drawings make one figure, and their remarks its key.
        remarks = (
            f"{panel.title}: {plain(part.text)[:1].lower()}{plain(part.text)[1:]}"
            for panel in block.panels
            for part in panel.blocks
            if isinstance(part, Paragraph)
        )
        return [diagrams.side_by_side(sketches, runs_of(" ".join(remarks)))]
    return [item for panel in block.panels for item in (Heading(3, clean(panel.title)), *_items(panel.blocks))]
