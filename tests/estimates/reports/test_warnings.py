"""A warning about the figures is printed with them, whichever chapters are chosen."""

import io

import docx
import openpyxl
import pytest

from estimates.pages.downloads.render import make_here
from estimates.reports.print import layout
from estimates.reports.print.choices import CHAPTERS
from estimates.reports.print.paper import Prose
from reliability.engine.kinds import KINDS
from tests.estimates.reports.samples import PAYMENTS, TOPOLOGY, documents, order_of, text_of
from tests.marks import slow

MARKS = {"source_changed": "CHANGED_PART", "stand_in": "EXAMPLE_PART"}


@pytest.fixture(autouse=True)
def without_charts(monkeypatch):
    """Drawing them would be most of the work."""
    monkeypatch.setattr(layout, "picture_of", lambda plot, caption: Prose([]))


def warned(extension, chosen, **options):
    job = order_of(extension, chosen, **options)
    added = [{"code": code, "params": {"parts": [part]}} for code, part in MARKS.items()]
    job.alternatives[-1]["result"]["warnings"] += added
    return make_here(job)


@pytest.mark.parametrize(
    ("extension", "style"),
    [
        ("xlsx", "plain"),
        *(pytest.param(one, style, marks=pytest.mark.slow) for one in ("pdf", "docx") for style in ("plain", "gost")),
    ],
)
@pytest.mark.parametrize("count", [1, slow(2)])
@pytest.mark.parametrize("kind", KINDS)
def test_each_chapter_alone_carries_each_warning_once(kind, count, extension, style):
    for chapter in CHAPTERS if extension == "docx" else ["results", "calculation"]:
        content = warned(extension, documents(kind)[:count], style=style, chapters=[chapter])
        if extension == "xlsx":
            sheets = [one for one in openpyxl.load_workbook(io.BytesIO(content)) if one.title != "Failure log"]
            texts = [" ".join(str(cell) for row in sheet.values for cell in row) for sheet in sheets]
        else:
            texts = [text_of(content)]
        assert {text.count(mark) for text in texts for mark in MARKS.values()} == {1}, chapter


@pytest.mark.parametrize("style", ["plain", "gost"])
def test_in_a_whole_document_the_warnings_are_among_the_results(style):
    chapter, homes = "", []
    for paragraph in docx.Document(io.BytesIO(warned("docx", [TOPOLOGY], style=style))).paragraphs:
        chapter = paragraph.text if paragraph.style.name == "Heading 1" else chapter
        homes += [chapter] * (MARKS["source_changed"] in paragraph.text)
    assert homes[0] == "Results"


def test_the_headlines_caveat_goes_with_the_results():
    assert "Only the first month is checked" in text_of(warned("docx", [PAYMENTS], chapters=["results"]))
