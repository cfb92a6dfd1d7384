"""Makes a research report of a document: its structural elements, title page, abstract and contents."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from estimates.reports.blocks import Caution, Paragraph, Table
from estimates.reports.print.chapters import Chapter
from estimates.reports.print.choices import TitlePage
from estimates.reports.print.paper import Contents, Cover, Extent, Grid, Heading, Item, Picture
from estimates.reports.print.runs import clean
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# The standard's structural elements, which have no number.
_ELEMENTS = {
    "summary": N_("ABSTRACT"),
    "purpose": N_("INTRODUCTION"),
    "verdict": N_("CONCLUSION"),
    "sources": N_("LIST OF REFERENCES"),
}


def formal_chapters(chapters: Sequence[Chapter], title: str) -> list[Chapter]:
    """Gives the standard's elements its titles. A summary alone takes the document's own."""
    if [chapter.key for chapter in chapters] == ["summary"]:
        # One sheet in large type has no room for a figure.
        kept = [block for block in chapters[0].blocks if isinstance(block, Paragraph | Table | Caution)]
        return [replace(chapters[0], title=clean(title), blocks=kept)]
    return [
        replace(one, title=_(_ELEMENTS[one.key]), is_summary=False, is_numbered=False) if one.key in _ELEMENTS else one
        for one in chapters
    ]


def with_front_matter(
    items: Sequence[Item], title: Sequence[str], page: TitlePage, sources: int, has_abstract: bool
) -> list[Item]:
    """Adds the title page and the contents. These follow the abstract, which opens with the report's extent."""
    starts = [place for place, item in enumerate(items) if isinstance(item, Heading) and item.level == 1]
    split = [*starts, len(items)][1] if has_abstract else 0
    abstract, body = list(items[:split]), items[split:]
    if abstract:
        abstract[:1] = [
            Heading(1, _(_ELEMENTS["summary"]), is_numbered=False, is_listed=False),
            _extent(items, sources),
        ]
    contents: list[Item] = [Heading(1, _("CONTENTS"), is_numbered=False, is_listed=False), Contents()]
    return [_cover(title, page), *abstract, *contents, *body]


def _extent(items: Sequence[Item], sources: int) -> Extent:
    """Lists what the report has, and leaves out what it has none of."""
    counts = Counter(map(type, items))
    parts = {
        _("figures: {count}"): counts[Picture],
        _("tables: {count}"): counts[Grid],
        _("sources: {count}"): sources,
        _("appendices: {count}"): sum(isinstance(item, Heading) and item.is_appendix for item in items),
    }
    listed = [_("Pages: {pages}"), *(words.format(count=count) for words, count in parts.items() if count)]
    return Extent(", ".join(listed).removesuffix(".") + ".")


def _cover(title: Sequence[str], page: TitlePage) -> Cover:
    signature = "_" * 24
    return Cover(
        organisation=clean(page.organisation),
        approval=[_("APPROVED"), clean(page.approver), signature, _("“___” ____________ 20___")],
        title=[_("REPORT"), *map(clean, [page.title] if page.title else title)],
        author=[_("Prepared by"), clean(page.author), signature],
        imprint=f"{clean(page.city)} {clean(page.year)}".strip(),
    )
