"""Makes a research report of a document: its order of chapters, title page, abstract, contents and references."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from estimates.reports.blocks import Block, Paragraph
from estimates.reports.notices import cautions_in
from estimates.reports.print.chapters import Chapter, Reference
from estimates.reports.print.choices import TitlePage
from estimates.reports.print.paper import Contents, Cover, Extent, Formula, Front, Grid, Heading, Item, Picture, Prose
from estimates.reports.print.runs import Run, clean, runs_of
from reliability import __version__
from reliability.wording.figures import NBSP
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# The standard's structural elements, which have no number.
_ELEMENTS = {
    "summary": N_("ABSTRACT"),
    "purpose": N_("INTRODUCTION"),
    "verdict": N_("CONCLUSION"),
    "sources": N_("LIST OF REFERENCES"),
}
_LAST = ("verdict", "sources")


def all_references(references: Sequence[Reference]) -> list[Reference]:
    entry = _("relicast: a program for predicting software reliability. — Version {version}.")
    return [*references, Reference("relicast", entry.format(version=__version__), _("The figures come from relicast"))]


def formal_chapters(chapters: Sequence[Chapter], references: Sequence[Reference], front: Front) -> list[Chapter]:
    """Orders and titles the chosen chapters. Sources are cited with the method, or else in the first chapter."""
    found = {chapter.key: _without_citations(chapter) if references else chapter for chapter in chapters}
    if list(found) == ["summary"]:
        return [replace(chapters[0], title=clean(f"{front.kind}: {front.title}"), is_summary=False, is_numbered=False)]

    def add(key: str, blocks: Sequence[Block]) -> None:
        found[key] = replace(found[key], blocks=[*found[key].blocks, *blocks])

    if "purpose" in found:
        add("purpose", [Paragraph(" ".join(f"{label}: {value.rstrip('.')}." for label, value in front.facts))])
    if sources := found.get("sources"):
        numbered, notes = list(enumerate(references, 1)), sources.blocks
        if citing := next((key for key in ("method", *found) if key in found and key != "sources"), None):
            add(citing, [Paragraph(" ".join(f"{one.use}{NBSP}[{number}]." for number, one in numbered)), *notes])
        entries = [Paragraph(f"{number}.{NBSP}{one.entry}") for number, one in numbered]
        found["sources"] = replace(sources, blocks=[*entries, *([] if citing else cautions_in(notes))])
    ordered = sorted(found.values(), key=lambda chapter: chapter.key in _LAST)
    return [
        replace(one, title=_(_ELEMENTS[one.key]), is_summary=False, is_numbered=False) if one.key in _ELEMENTS else one
        for one in ordered
    ]


def _without_citations(chapter: Chapter) -> Chapter:
    def kept(blocks: Sequence[Block]) -> list[Block]:
        return [block for block in blocks if not (isinstance(block, Paragraph) and block.is_citation)]

    sections = [replace(section, blocks=kept(section.blocks)) for section in chapter.sections]
    return replace(chapter, blocks=kept(chapter.blocks), sections=sections)


def referred_to(items: Sequence[Item], references: Sequence[Reference]) -> Iterator[Item]:
    """Numbers the formulas, and puts a sentence that names it before each formula, table and figure."""
    counts: Counter[type] = Counter()
    cited = {one.key: number for number, one in enumerate(references, 1)}
    for item in items:
        if isinstance(item, Grid | Picture):
            counts[type(item)] += 1
            is_table = isinstance(item, Grid)
            words = _("Table {number} gives “{caption}”.") if is_table else _("Figure {number} shows “{caption}”.")
            yield Prose(runs_of(words.format(number=counts[type(item)], caption=item.caption)))
        elif isinstance(item, Formula) and item.is_numbered:
            counts[Formula] += 1
            words = _("by formula ({number})").format(number=counts[Formula])
            lead = [*item.lead, Run(f" — {words}{_origin(item, cited)}:")]
            yield replace(item, lead=lead, number=counts[Formula])
            continue
        yield item


def _origin(formula: Formula, cited: Mapping[str, int]) -> str:
    if formula.number_in_source:
        source = f"[{cited[formula.source]}]" if formula.source in cited else _("the paper")
        return ", " + _("which is {number} in {source}").format(number=f"({formula.number_in_source})", source=source)
    return formula.origin and f", {formula.origin}"


def with_front_matter(
    items: Sequence[Item], front: Front, page: TitlePage, sources: int, has_abstract: bool
) -> list[Item]:
    """Adds the title page and the contents. These follow the abstract, which opens with the report's extent."""
    starts = [place for place, item in enumerate(items) if isinstance(item, Heading) and item.level == 1]
    split = starts[1] if has_abstract else 0
    abstract, body = list(items[:split]), items[split:]
    if abstract:
        counts = Counter(map(type, items))
        extent = _("Pages: {pages}; figures: {figures}; tables: {tables}; sources: {sources}.")
        abstract[0] = Heading(1, _(_ELEMENTS["summary"]), is_numbered=False, is_listed=False)
        abstract.insert(
            1, Extent(extent.format(pages="{pages}", figures=counts[Picture], tables=counts[Grid], sources=sources))
        )
    contents: list[Item] = [Heading(1, _("CONTENTS"), is_numbered=False, is_listed=False), Contents()]
    return [_cover(front, page), *abstract, *contents, *body]


def _cover(front: Front, page: TitlePage) -> Cover:
    signature = "_" * 24
    return Cover(
        organisation=clean(page.organisation),
        approval=[_("APPROVED"), clean(page.approver), signature, _("“___” ____________ 20___")],
        title=[_("REPORT"), *map(clean, [page.title] if page.title else [front.kind, front.title])],
        author=[_("Prepared by"), clean(page.author), signature],
        imprint=f"{clean(page.city)} {clean(page.year)}".strip(),
    )
