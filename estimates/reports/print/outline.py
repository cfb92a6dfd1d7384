"""Puts a report's blocks in the order of a design document's reliability section."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from estimates.reports.blocks import (
    Block,
    Callout,
    Caution,
    Content,
    Headline,
    Paragraph,
    Report,
    Section,
    Strong,
    Table,
    Text,
    figures_table,
)
from estimates.reports.notices import cautions_in
from estimates.reports.print.chapters import Chapter, PrintChapters, reasons_section
from estimates.reports.print.choices import CHAPTERS
from estimates.reports.print.style import current_style
from estimates.reports.report_input import ReportInput
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_title

# By their keys. Every other section is among the results.
_CHAPTER_OF = {
    **dict.fromkeys(
        ("inputs", "assumed", "diagram", "diagrams", "blocks", "standby-groups", "common-causes", "entered", "given"),
        "inputs",
    ),
    **dict.fromkeys(("month", "year-working"), "working"),
    **{key: key for key in ("working", "limits", "sources")},
}
# The warnings stand in the first of these chapters that is chosen. The others follow in their own order.
_HOMES_OF_WARNINGS = ("results", "summary", "verdict", "calculation", *CHAPTERS)


def chapters_of(
    report: Report, subjects: Sequence[ReportInput[Any]], added: PrintChapters, chosen: Sequence[str] = ()
) -> list[Chapter]:
    """Returns the chosen chapters, or else all. A plain document then has a summary only if its report has tabs."""
    first, *later = (tab.content() for tab in report.own_tabs)
    is_formal = current_style().is_formal
    sections: dict[str, list[Section]] = {key: [] for key in (*_CHAPTER_OF.values(), "results")}
    # An abstract has no room for the summary's tables and charts.
    for content in [first, *later] if is_formal else later or [first]:
        for section in content.sections:
            sections[_CHAPTER_OF.get(section.key, "results")].append(section)

    def blocks(key: str) -> list[Block]:
        return [block for section in sections[key] for block in section.blocks]

    def chapter(key: str, blocks: Sequence[Block], sections: Sequence[Section] = ()) -> Chapter:
        return Chapter(key, _(CHAPTERS[key]), blocks, sections)

    headline = next(block for block in first.opening if isinstance(block, Headline))
    callouts = [block for block in first.opening if isinstance(block, Callout | Caution)]
    aim: list[Block] = [Paragraph(added.purpose.of_report if is_formal else added.purpose.of_section)]
    results = [block for content in later for block in content.opening]
    if later and not is_formal:
        summary = _summary(report.tabs[0].title, first, added.main_figures)
        verdict: list[Block] = [replace(headline, tiles=()), *callouts]
    else:
        in_brief = _in_brief(headline, subjects)
        # A comparison's headline has no figures of its own, so its first table gives them.
        tables = [block for section in first.sections for block in section.blocks if isinstance(block, Table)]
        opening = [headline, *([] if headline.tiles else tables[:1]), *callouts]
        summary = _summary(_(CHAPTERS["summary"]), Content(opening), added.main_figures)
        if not is_formal:
            aim.append(in_brief)
        elif list(chosen) != ["summary"]:
            keywords = ", ".join(filter(None, [_("reliability, failure, estimate"), added.keywords]))
            summary = replace(summary, blocks=[Paragraph(keywords.upper()), *aim, in_brief])
        results = [*main_figures(headline, added.main_figures), *results]
        results += [Paragraph(headline.footnote)] if is_formal and headline.footnote else []
        verdict = [replace(block, tiles=()) if isinstance(block, Headline) else block for block in first.opening]
    if not any(subject.document.get("requirement") for subject in subjects):
        verdict.append(Paragraph(_("No requirement was stated, so none was checked.")))
    chapters = [
        *([summary] if later or is_formal or chosen else []),
        chapter("purpose", aim),
        chapter("inputs", [], [*sections["inputs"], *added.inputs, *reasons_section(subjects, added.reasons)]),
        chapter("method", added.method),
        chapter("calculation", [*blocks("working"), *added.working], added.working_sections),
        chapter("results", results, sections["results"]),
        chapter("verdict", [*verdict, *added.verdict]),
        chapter("limits", [*blocks("limits"), *added.limits]),
        chapter("sources", [*added.sources, *map(_in_full_voice, blocks("sources"))]),
    ]
    return _with_warnings([one for one in chapters if not chosen or one.key in chosen], cautions_in(first.blocks))


def _with_warnings(chapters: Sequence[Chapter], warnings: Sequence[Caution]) -> list[Chapter]:
    """Adds to the chapter with the most figures the warnings that it lacks."""
    home = min(chapters, key=lambda chapter: _HOMES_OF_WARNINGS.index(chapter.key))
    told = cautions_in(Content(home.blocks, home.sections).blocks)
    missing = [warning for warning in warnings if warning not in told]
    # The calculation's own blocks run for pages.
    blocks = [*missing, *home.blocks] if home.key == "calculation" else [*home.blocks, *missing]
    return [replace(home, blocks=blocks) if chapter is home else chapter for chapter in chapters]


def _summary(title: str, content: Content, caption: str) -> Chapter:
    blocks: list[Block] = []
    for block in content.opening:
        if isinstance(block, Headline):
            blocks += [replace(block, tiles=()), *main_figures(block, caption)]
            blocks += [Paragraph(block.footnote, quiet=True)] if block.footnote else []
        else:
            blocks.append(block)
    return Chapter("summary", title, blocks, content.sections, is_summary=True)


def _in_brief(headline: Headline, subjects: Sequence[ReportInput[Any]]) -> Paragraph:
    asked = getattr(subjects[0].result, "requirement", None) if len(subjects) == 1 else None
    verdict = f" {verdict_title(asked.verdict)}." if asked else ""
    return Paragraph((Strong(_("In brief.")), " ", headline.sentence, verdict))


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


def _in_full_voice(block: Block) -> Block:
    return replace(block, quiet=False) if isinstance(block, Paragraph) else block
