"""Takes a page's tables and figures into a document, which gives each a caption and a sentence of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from estimates.reports.blocks import (
    Block,
    Callout,
    Caution,
    Chart,
    Drawing,
    Gallery,
    Headline,
    Paragraph,
    Report,
    Table,
    Toggle,
    Working,
)
from estimates.reports.notices import cautions_in
from reliability.wording.language import gettext as _


class Words(NamedTuple):
    """Holds what a document says of a table or a figure."""

    # With none, it keeps the page's.
    caption: str
    # A whole sentence, in which {number} becomes the table's or the figure's.
    sentence: str


def shown(exhibit: Block, caption: str, sentence: str, **names: str) -> list[Block]:
    """Returns a table or a figure under a new caption, after the sentence that refers to it."""
    # It is split before the names go in, since a user's name may hold anything.
    halves = tuple(half.format(**names) for half in sentence.split("{number}"))
    return [Paragraph(halves, is_lead=True), _captioned(exhibit, caption.format(**names)) if caption else exhibit]


def _captioned(exhibit: Any, caption: str) -> Block:
    if isinstance(exhibit, Chart):
        return replace(exhibit, table=replace(exhibit.table, caption=caption))
    captioned: Block = replace(exhibit, **{"caption" if isinstance(exhibit, Table) else "title": caption})
    return captioned


class Page:
    """Holds what a report's page shows, in all its tabs, by the keys of its sections."""

    def __init__(self, report: Report) -> None:
        contents = [tab.content() for tab in report.own_tabs]
        self.headline = next(block for block in contents[0].opening if isinstance(block, Headline))
        self.warnings = cautions_in(contents[0].blocks)
        self.has_tabs = len(contents) > 1
        # Where two tabs have a section, the later one has it in full.
        self._sections = {section.key: section.blocks for content in contents for section in content.sections}

    def blocks(self, key: str) -> Sequence[Block]:
        return self._sections.get(key, ())

    def exhibits(self, key: str) -> list[Block]:
        """Returns a section's tables and figures, and none of its words."""
        return [block for block in _unfolded(self.blocks(key)) if not isinstance(block, _WORDS)]

    def show(self, key: str, *words: Words | None, only: type[Block] = Block) -> list[Block]:
        """Returns a section's first tables and figures, each under the next of `words`. None passes one over."""
        pairs = zip((one for one in self.exhibits(key) if isinstance(one, only)), words, strict=False)
        return [block for exhibit, said in pairs if said for block in shown(exhibit, *said)]

    def show_all(self, key: str, words: Words) -> list[Block]:
        """Returns a section with its own paragraphs, and the same sentence before each table or figure."""
        blocks = _unfolded(self.blocks(key))
        return [one for block in blocks for one in ([block] if isinstance(block, _WORDS) else shown(block, *words))]

    def show_differences(self, key: str) -> list[Block]:
        """Returns the tables of how alternatives differ from the baseline, which a page captions with their names."""
        caption = _("How the alternative “{name}” differs from the baseline")
        sentence = _("The differences of the alternative “{name}” from the baseline are given in table {number}.")
        tables = [table for table in self.exhibits(key) if isinstance(table, Table)]
        return [block for table in tables for block in shown(table, caption, sentence, name=table.caption)]

    def show_table(self, key: str, words: Words) -> list[Block]:
        """Returns a section's tables, with those of its charts in place of the charts."""
        tables = (one.table if isinstance(one, Chart) else one for one in self.exhibits(key))
        return [block for table in tables if isinstance(table, Table) for block in shown(table, *words)]

    def show_chart(self, key: str, figure: Words, table: Words) -> list[Block]:
        """Returns a section's chart, and then the table of its numbers."""
        charts = [block for block in self.exhibits(key) if isinstance(block, Chart)]
        return [block for chart in charts for block in (*shown(chart, *figure), *shown(chart.table, *table))]

    def remarks(self, key: str) -> list[Block]:
        """Returns a section's paragraphs, for a section whose paragraphs only state facts."""
        paragraphs = (block for block in self.blocks(key) if isinstance(block, Paragraph))
        return [Paragraph(paragraph.text) for paragraph in paragraphs]


_WORDS = (Paragraph, Callout, Caution, Working)


def _unfolded(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Gallery | Toggle) and not all(isinstance(one.blocks[0], Drawing) for one in block.panels):
            yield from (part for panel in block.panels for part in panel.blocks)
        else:
            yield block
