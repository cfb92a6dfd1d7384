"""Lays blocks out as the few types of item that paper holds."""

from collections.abc import Sequence
from functools import singledispatch
from itertools import groupby

from estimates.reports.blocks import (
    Block,
    Callout,
    Caution,
    Chart,
    Drawing,
    Equation,
    Gallery,
    Headline,
    Paragraph,
    Table,
    Toggle,
    Working,
)
from estimates.reports.notation import letters_of, sides_of
from estimates.reports.notices import cautions_in
from estimates.reports.print import diagrams
from estimates.reports.print.chapters import Chapter
from estimates.reports.print.charts import picture_of
from estimates.reports.print.maths import lines_of
from estimates.reports.print.monochrome import in_black
from estimates.reports.print.paper import NOTE_COLOURS, Formula, Heading, Item, Note, PageBreak, Prose, appendix_letter
from estimates.reports.print.runs import BREAK, Run, clean, plain, runs_of
from estimates.reports.print.style import current_style
from estimates.reports.print.tables import grid_of
from reliability.wording.figures import NBSP
from reliability.wording.language import gettext as _


def lay_out(chapters: Sequence[Chapter]) -> list[Item]:
    items: list[Item] = []
    for chapter in chapters:
        if chapter.is_summary:
            # One page has no room for sentences that only refer to its tables.
            told = [block for block in chapter.blocks if not (isinstance(block, Paragraph) and block.is_lead)]
            title = [Heading(2, chapter.title, is_numbered=False)] if current_style().is_formal else []
            items += [*title, *_items(told), PageBreak()]
        elif chapter.is_appendix:
            items += _appendix(chapter)
        else:
            items += [Heading(1, chapter.title, chapter.is_numbered), *_items(chapter.blocks)]
            for section in chapter.sections:
                items += [Heading(2, clean(section.title)), *_items(section.blocks)]
    return list(map(in_black, items)) if current_style().is_monochrome else items


def _appendix(chapter: Chapter) -> list[Item]:
    words = (
        _("APPENDIX {letter}\n(informative)\n{title}") if current_style().is_formal else _("Appendix {letter}. {title}")
    )
    title = words.format(letter=appendix_letter(), title=chapter.title)
    items = [Heading(1, title, is_numbered=False, is_appendix=True), *_items(chapter.blocks)]
    for place, section in enumerate(chapter.sections, 1):
        heading = Heading(2, f"{appendix_letter()}.{place} {clean(section.title)}", is_numbered=False)
        items += [heading, *_items(section.blocks)]
    return items


def _items(blocks: Sequence[Block]) -> list[Item]:
    items: list[Item] = []
    for are_warnings, run in groupby(blocks, lambda block: isinstance(block, Caution)):
        if are_warnings and current_style().is_formal:
            items += _notes(cautions_in(run))
        else:
            items += [item for block in run for item in on_paper(block)]
    return items


def _notes(warnings: Sequence[Caution]) -> list[Item]:
    """Sets warnings as the standard sets notes."""
    if len(warnings) == 1:
        return [Prose(runs_of(f"{_('Note')} — {warnings[0].text}"))]
    notes = (Prose(runs_of(f"{place}{NBSP}{one.text}")) for place, one in enumerate(warnings, 1))
    return [Prose([Run(_("Notes"))], leads=True), *notes]


@singledispatch
def on_paper(block: Block) -> list[Item]:
    raise NotImplementedError(type(block))


@on_paper.register
def _paragraph(paragraph: Paragraph) -> list[Item]:
    if paragraph.is_lead and isinstance(paragraph.text, tuple):
        before, after = map(runs_of, paragraph.text)
        return [Prose(before, after_number=after)]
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
    sentence = Prose([run._replace(bold=True) for run in runs_of(headline.sentence)])
    context = [Prose(runs_of(headline.context))] if headline.context else []
    return [sentence, *context]


@on_paper.register
def _table(table: Table) -> list[Item]:
    return [grid_of(table)] if table.rows else []


@on_paper.register
def _working(working: Working) -> list[Item]:
    return [_formula(equation, working) for equation in working.equations]


def _formula(equation: Equation, working: Working) -> Formula:
    letters = [] if equation.omits == "letters" else letters_of(equation.result.definition)
    return Formula(
        runs_of(equation.sentence or f"{equation.caption}:"),
        lines_of(sides_of(equation), equation.unit),
        equation.result.symbol,
        {
            **equation.constants,
            **{letter: clean(working.symbols[letter]) for letter in letters if letter in working.symbols},
        },
        number_in_source=equation.number,
        source=working.source,
        origin=equation.origin,
    )


@on_paper.register
def _chart(chart: Chart) -> list[Item]:
    return [picture_of(chart.plot, clean(chart.table.caption))]


@on_paper.register
def _drawing(drawing: Drawing) -> list[Item]:
    return [diagrams.fitted(drawing.title, drawing.svg, runs_of(drawing.caption))]


@on_paper.register(Gallery)
@on_paper.register(Toggle)
def _panels(block: Gallery | Toggle) -> list[Item]:
    sketches = [panel.blocks[0] for panel in block.panels if isinstance(panel.blocks[0], Drawing)]
    if isinstance(block, Gallery) and len(sketches) == len(block.panels):
        # Small drawings make one figure, and their remarks its key.
        remarks = (
            f"{panel.title}: {plain(part.text)[:1].lower()}{plain(part.text)[1:]}"
            for panel in block.panels
            for part in panel.blocks
            if isinstance(part, Paragraph)
        )
        return [diagrams.side_by_side(block.title, sketches, runs_of(" ".join(remarks)))]
    return [item for panel in block.panels for item in (Heading(3, clean(panel.title)), *_items(panel.blocks))]
