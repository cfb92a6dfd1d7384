"""Puts what a kind says in print in the order of a calculation report."""

from collections.abc import Sequence
from dataclasses import replace

from estimates.reports.blocks import Block, Caution, Paragraph, Section, Strong
from estimates.reports.print.chapters import Chapter, PrintChapters, Reference, is_called_baseline
from estimates.reports.print.choices import CHAPTERS
from estimates.reports.print.paper import Front
from estimates.reports.print.style import current_style
from reliability import __version__
from reliability.wording.figures import NBSP
from reliability.wording.language import gettext as _

OUR_SOURCE = "relicast"
# The warnings stand in the first of these chapters that is chosen. The others follow in their own order.
_HOMES_OF_WARNINGS = ("results", "summary", "verdict", "calculation", *CHAPTERS)


def listed_references(told: PrintChapters, chosen: Sequence[str]) -> list[Reference]:
    """Returns the sources that the chosen chapters cite, or none if there is to be no list of them."""
    if "sources" not in chosen:
        return []
    entry = _("relicast: a program for predicting software reliability. — Version {version}.")
    use = _("The calculation was made in relicast {source}. A formula that cites it is the program's own addition.")
    cited = [one for one in told.references if "analysis" in chosen or not one.is_for_analysis]
    return [*cited, Reference(OUR_SOURCE, entry.format(version=__version__), use)]


def chapters_of(told: PrintChapters, front: Front, warnings: Sequence[Caution], chosen: Sequence[str]) -> list[Chapter]:
    """Returns the chosen chapters. The limits close the conclusion, and have a chapter only without one."""
    references = list(enumerate(listed_references(told, chosen), 1))
    blocks: dict[str, list[Block]] = {
        "purpose": [Paragraph(_purpose(told, front))],
        "method": list(told.method),
        "verdict": [*map(Paragraph, told.findings), *map(Paragraph, told.limits if "limits" in chosen else ())],
        "limits": [] if "verdict" in chosen else list(map(Paragraph, told.limits)),
        "sources": [Paragraph(f"{number}.{NBSP}{one.entry}") for number, one in references],
    }
    if current_style().is_formal:
        blocks["purpose"].append(Paragraph(front.provenance))
    citing = next((key for key in ("method", "purpose", "verdict") if key in chosen), None)
    if references and citing:
        uses = (one.use.replace(" {source}", f"{NBSP}[{number}]") for number, one in references)
        # A method's description speaks of "the paper", so that is named first.
        blocks[citing].insert(0 if citing == "method" else len(blocks[citing]), Paragraph(" ".join(uses)))
    sections = {"inputs": told.inputs, "calculation": told.working, "results": told.results, "analysis": told.analysis}
    chapters = [_chapter(key, blocks.get(key, ()), sections.get(key, ())) for key in CHAPTERS if key in chosen]
    chapters = [one for one in chapters if one.blocks or one.sections]
    if "summary" in chosen:
        is_abstract = current_style().is_formal and bool(chapters)
        chapters.insert(0, _chapter("summary", _summary(told, front, warnings, is_abstract), ()))
    chapters = chapters or [_chapter(chosen[0], [Paragraph(_("The estimate has nothing for this chapter."))], ())]
    return _with_warnings(chapters, warnings)


def _chapter(key: str, blocks: Sequence[Block], sections: Sequence[Section]) -> Chapter:
    """Returns a chapter. A lone section needs no heading of its own."""
    filled = [section for section in sections if section.blocks]
    if len(filled) == 1:
        blocks, filled = [*blocks, *filled[0].blocks], []
    return Chapter(key, _(CHAPTERS[key]), blocks, filled, is_summary=key == "summary", is_appendix=key == "analysis")


def _purpose(told: PrintChapters, front: Front) -> str:
    variant = front.variant and _("The alternative considered is “{name}”.").format(name=front.variant)
    if is_called_baseline(front.variant):
        variant = _("The alternative considered is the baseline.")
    return f"{told.purpose.format(name=front.title)} {variant}".strip()


def _summary(told: PrintChapters, front: Front, warnings: Sequence[Caution], is_abstract: bool) -> list[Block]:
    findings: list[Block] = list(map(Paragraph, told.findings))
    if not is_abstract:
        return [*([Paragraph(Strong(told.gist))] if told.gist else []), *findings, *told.summary, *warnings]
    keywords = ", ".join([_("reliability, failure, estimate"), told.keywords]).upper()
    return [Paragraph(keywords), Paragraph(_purpose(told, front)), *findings[:2]]


def _with_warnings(chapters: Sequence[Chapter], warnings: Sequence[Caution]) -> list[Chapter]:
    """Adds to the chapter with the most figures the warnings that it lacks."""
    home = min(chapters, key=lambda chapter: _HOMES_OF_WARNINGS.index(chapter.key))
    missing = [warning for warning in warnings if warning not in home.blocks]
    # The calculation's own blocks run for pages.
    if home.key == "calculation":
        warned = replace(home, blocks=[*missing, *home.blocks])
    elif home.sections:
        first, *others = home.sections
        warned = replace(home, sections=[replace(first, blocks=[*first.blocks, *missing]), *others])
    else:
        warned = replace(home, blocks=[*home.blocks, *missing])
    return [warned if chapter is home else chapter for chapter in chapters]
