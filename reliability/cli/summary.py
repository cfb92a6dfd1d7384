"""Renders a result's report as plain text for a terminal: its answer, and the sections that its other tabs offer."""

from collections.abc import Iterator, Sequence
from typing import Any

from estimates.kinds.reports import comparison_of, report_on
from estimates.reports.answer import main_figures
from estimates.reports.blocks import (
    Block,
    Callout,
    Caution,
    Chart,
    Gallery,
    Headline,
    Paragraph,
    Report,
    Table,
    Text,
    Toggle,
    Working,
)
from estimates.reports.print.runs import plain
from estimates.reports.report_input import ReportInput, compared_inputs
from reliability.cli.layout import edition_line, paragraph, printable, wrapped_columns
from reliability.engine.evaluation import ComparisonResult
from reliability.engine.results import Result
from reliability.wording.direction import isolated


def summary(document: dict[str, Any], result: Result) -> str:
    if isinstance(result, ComparisonResult):
        subjects, comparison = compared_inputs(document, result)
        report = comparison_of(subjects, comparison, [""] * len(subjects))
    else:
        report = report_on(ReportInput(result.name or "", document, result))
    parts = [printable(result.name or ""), *_report(report), edition_line(result.edition.name, result.edition.id)]
    return isolated("\n\n".join(filter(None, parts))) + "\n"


def _report(report: Report) -> Iterator[str]:
    first, *later = report.own_tabs
    answer = first.content()
    # Formulas cannot be set in a terminal, and the sources are those of a document.
    sections = [one for one in answer.sections if one.key != "sources" and Working not in map(type, one.blocks)]
    for tab in later:
        own = tab.content().sections if tab.summarised else []
        sections += [one for one in own if one.key in tab.summarised and not one.is_folded]
    yield from _blocks(answer.opening)
    for section in sections:
        yield from _titled(section.title, section.blocks)


def _titled(title: str, blocks: Sequence[Block]) -> list[str]:
    parts, heading = list(_blocks(blocks)), printable(title)
    return [f"{heading}\n{'-' * len(heading)}\n{parts[0]}", *parts[1:]] if parts else []


def _blocks(blocks: Sequence[Block]) -> Iterator[str]:
    """Yields the words and the tables. Pictures are left out, but a chart gives its numbers if nothing else does."""
    is_told = any(isinstance(one, Table) or (isinstance(one, Paragraph) and not one.quiet) for one in blocks)
    for block in blocks:
        match block:
            case Headline():
                # The sentence stays on one line, to be found and copied.
                yield printable(block.sentence)
                parts = [_paragraph(block.context), *_blocks(main_figures(block)), _paragraph(block.footnote)]
                yield from filter(None, parts)
            case Paragraph():
                yield _paragraph(block.text)
            case Caution():
                yield _paragraph(block.text, "! ")
            case Callout():
                yield _paragraph((block.title and block.title + ". ", block.text))
            case Table() if block.rows:
                rows = [[column.heading for column in block.columns], *block.rows]
                yield wrapped_columns([[plain(cell) for cell in row] for row in rows])
            case Chart() if block.prints_table and not is_told:
                yield from _blocks([block.table])
            case Gallery() | Toggle():
                for panel in block.panels:
                    if parts := list(_blocks(panel.blocks)):
                        yield "\n".join([printable(panel.title), *parts])


def _paragraph(text: Text, mark: str = "") -> str:
    return paragraph(plain(text), mark)
