"""Writes Word's XML for a title page and contents."""

from collections.abc import Iterator, Sequence

from estimates.reports.print import word_xml as xml
from estimates.reports.print.paper import Cover, Heading
from estimates.reports.print.runs import Run

_CENTRED = '<w:jc w:val="center"/>'
# Signatures stand in the right half of the page.
_AT_THE_RIGHT = f'<w:ind w:left="{xml.TEXT_WIDTH_TWIPS // 2}"/>'


def cover(page: Cover) -> str:
    def part(lines: Sequence[str], twips_before: int, placing: str) -> str:
        words = xml.runs([Run("\n".join(filter(None, lines)))])
        return xml.paragraph("Title", words, f'<w:spacing w:before="{twips_before}"/>{placing}')

    at_the_foot = f'<w:framePr w:w="{xml.TEXT_WIDTH_TWIPS}" w:hAnchor="margin" w:vAnchor="margin" w:yAlign="bottom"/>'
    return (
        xml.paragraph("Title", xml.runs([Run(page.imprint)]), at_the_foot + _CENTRED)
        + part([page.organisation], 0, _CENTRED)
        + part(page.approval, 1000, _AT_THE_RIGHT)
        + part(page.title, 1800, _CENTRED)
        + part(page.author, 1800, _AT_THE_RIGHT)
    )


def bookmarked(place: int, content: str) -> str:
    return f'<w:bookmarkStart w:id="{place}" w:name="_Ref{place}"/>{content}<w:bookmarkEnd w:id="{place}"/>'


def contents(headings: Sequence[Heading], pages: Sequence[int]) -> Iterator[str]:
    """Yields the contents, each page as a field. Inside a TOC field, LibreOffice would not update them."""
    counts = [0, 0, 0]
    for place, (heading, page) in enumerate(zip(headings, pages, strict=True), 1):
        level, words = heading.level, heading.text.replace("\n", " ")
        if heading.is_numbered:
            counts[level - 1 :] = [counts[level - 1] + 1, *[0] * (len(counts) - level)]
            words = f"{'.'.join(map(str, counts[:level]))} {words}"
        entry = xml.runs([Run(words)]) + xml.TAB + xml.field(f"PAGEREF _Ref{place} \\h", page)
        yield xml.paragraph(f"toc{level}", entry)
