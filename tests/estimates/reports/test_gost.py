"""The style of GOST 7.32-2017, and the choice of chapters."""

import io
import re
from dataclasses import replace
from itertools import groupby

import docx
import pytest
from pypdf import PdfReader

from estimates.reports.print import word
from estimates.reports.print.choices import MAX_TITLE_FIELD, TITLE_FIELDS
from estimates.reports.print.paper import Grid, Picture
from estimates.reports.print.style import STYLES
from reliability.engine.kinds import KINDS
from reliability.wording.language import use_language
from tests.estimates.reports.samples import PAYMENTS, PROGRAM, TOPOLOGY, documents, file_of, part, text_of
from tests.estimates.reports.test_print import HOSTILE
from tests.marks import slow

POINTS_A_MM = 72 / 25.4
METHODS = {
    "2020": PROGRAM | {"method": "2020"},
    "2019": PROGRAM | {"method": "2019", "testing": 40},
    "empirical": PAYMENTS,
}


def gost(extension, chosen, language="ru", **more):
    return file_of(extension, chosen, language, style="gost", **more)


def pages_of(content):
    return PdfReader(io.BytesIO(content)).pages


def pieces_of(page):
    """Each piece of text, with its start in millimetres from the left and the top, its font and its size."""
    found = []

    def visit(text, outer, inner, font, size):
        if text.strip():
            x, y = (inner[4] * outer[axis] + inner[5] * outer[2 + axis] + outer[4 + axis] for axis in (0, 1))
            found.append((text.strip(), x / POINTS_A_MM, 297 - y / POINTS_A_MM, font["/BaseFont"], size))

    page.extract_text(visitor_text=visit)
    return found


@pytest.mark.parametrize(("searches", "names"), [(True, "TimesNewRoman|LiberationSerif|Tinos|STIX"), (False, "STIX")])
def test_the_pdf_has_the_standards_page_font_and_spacing_with_or_without_system_fonts(searches, names, monkeypatch):
    monkeypatch.setitem(STYLES, "gost", replace(STYLES["gost"], uses_system_fonts=searches))
    pages = pages_of(gost("pdf", [PROGRAM], chapters=["method"]))
    assert [round(side / POINTS_A_MM) for side in pages[2].mediabox[2:]] == [210, 297]
    pieces = pieces_of(pages[2])
    heading, first, second, third, *_others, number = (
        next(line) for _y, line in groupby(pieces, lambda one: round(one[2]))
    )
    assert all(re.search(names, font) and size == 14 for *_place, font, size in pieces)
    assert [line[1] for line in (heading, first, second)] == pytest.approx([42.5, 42.5, 30], abs=0.1)
    # A single line of Times New Roman is 1.15 of its size, of which 0.9 is above the baseline.
    assert third[2] - second[2] == pytest.approx(1.5 * 1.15 * 14 / POINTS_A_MM, abs=0.05)
    assert heading[2] == pytest.approx(20 + 0.9 * 14 / POINTS_A_MM, abs=0.1)
    # A digit is half as wide as its size, and is centred between margins of 30 and 15 mm.
    assert (number[0], number[1] + 3.5 / POINTS_A_MM) == ("3", pytest.approx((30 + 195) / 2, abs=0.1))
    assert number[2] > 277
    assert "1" not in [text for text, *_rest in pieces_of(pages[0])]


def test_the_docx_has_the_standards_page_font_and_spacing():
    document = docx.Document(io.BytesIO(gost("docx", [PROGRAM], chapters=["method"])))
    page, body = document.sections[0], document.styles["Body Text"]
    margins = (page.left_margin, page.right_margin, page.top_margin, page.bottom_margin)
    assert [round(side.mm) for side in (page.page_width, page.page_height, *margins)] == [210, 297, 30, 15, 20, 20]
    assert (body.font.name, body.font.size.pt, str(body.font.color.rgb)) == ("Times New Roman", 14, "000000")
    assert (body.paragraph_format.line_spacing, round(body.paragraph_format.first_line_indent.cm, 2)) == (1.5, 1.25)
    assert page.different_first_page_header_footer


@pytest.mark.parametrize(
    "case",
    ["topology 1", *(slow(f"{kind} {count}") for kind in KINDS for count in (1, 2) if (kind, count) != ("topology", 1))]
    + [slow(f"{method} 1") for method in METHODS],
)
def test_all_that_is_numbered_is_in_order_and_referred_to(case, monkeypatch):
    name, count = case.split()
    with use_language("ru"):
        chosen = [METHODS[name]] if name in METHODS else documents(name)[: int(count)]
    items, draw = [], word.write_docx
    monkeypatch.setattr(word, "write_docx", lambda front, given: items.extend(given) or draw(front, given))
    content = gost("docx", chosen)
    assert_referred_to(text_of(content), *(sum(isinstance(item, one) for item in items) for one in (Grid, Picture)))
    svg = "".join(item.svg for item in items if isinstance(item, Picture))
    assert all(colour == colour[:2] * 3 for colour in re.findall(r"#([0-9a-f]{6})\b", svg))
    assert not part(content).findall(".//{*}color")


def assert_referred_to(text, tables, figures):
    for caption, mention, total in (("Таблица", "таблице", tables), ("Рисунок", "рисунке", figures)):
        numbers = re.findall(rf"{caption} (\d+) — ", text)
        assert numbers == [str(place + 1) for place in range(total)]
        assert all(
            re.search(rf"{mention} {one}\b", text).start() < text.index(f"{caption} {one} — ") for one in numbers
        )
    # A chart's key has numbers in brackets too, but only among the results.
    formulas = re.findall(r"[,.] ?\((\d+)\)(?!\])", re.split("Результаты (?=Результаты|Сравнение)", text)[0])
    assert formulas == [str(place + 1) for place in range(len(formulas))] != []
    body, _heading, sources = text.rpartition("СПИСОК ИСПОЛЬЗОВАННЫХ ИСТОЧНИКОВ")
    listed = re.findall(r" (\d)\. (?=\w)", sources)
    assert list(dict.fromkeys(re.findall(r"\[(\d+)[],]", body))) == listed != []
    assert "Цель расчёта — " in text


def test_the_pdf_has_the_standards_parts_and_its_abstract_counts_them():
    content = gost("pdf", [TOPOLOGY])
    text, reader = text_of(content), PdfReader(io.BytesIO(content))
    pages, figures, tables = map(int, re.search(r"Отчёт (\d+) с\., (\d+) рис\., (\d+) табл\., 2 источн", text).groups())
    assert pages == len(reader.pages)
    assert_referred_to(text, tables, figures)
    assert "|".join(entry.title for entry in reader.outline if not isinstance(entry, list)) == (
        "РЕФЕРАТ|СОДЕРЖАНИЕ|ВВЕДЕНИЕ|1 Исходные данные|2 Методика|3 Расчёт|4 Результаты|"
        "ЗАКЛЮЧЕНИЕ|СПИСОК ИСПОЛЬЗОВАННЫХ ИСТОЧНИКОВ"
    )


def test_a_formula_has_its_sentence_its_citation_its_numbers_and_its_new_letters():
    text = text_of(gost("docx", [{"lines": 1000, "testing": 40}], chapters=["calculation", "sources"]))
    assert re.search(
        r"Эксплуатационная интенсивность отказов определяется по формуле \[1, \(6\)\] λэкс = λ0Q = [\d,]+40 = "
        r"[\d,]+ 1/ч, \(\d+\) где Q — коэффициент эффективности тестирования\.",
        text,
    )
    assert "1. Боровиков С. М., Казючиц В. О." in text


def test_a_long_table_says_that_it_goes_on():
    _cover, _contents, first, second, *_rest = pages_of(gost("pdf", [PROGRAM], chapters=["inputs"]))
    assert "Продолжение" not in first.extract_text()
    assert "Продолжение таблицы 1" in second.extract_text()


def test_words_fields_show_the_pages_before_they_are_updated():
    pages = len(pages_of(gost("pdf", [TOPOLOGY])))
    text = text_of(gost("docx", [TOPOLOGY]))
    assert f"Отчёт {pages} с." in text
    assert f"СПИСОК ИСПОЛЬЗОВАННЫХ ИСТОЧНИКОВ{pages} " in text


def test_a_programs_report_is_about_twelve_pages():
    assert 11 <= len(pages_of(gost("pdf", [PROGRAM]))) <= 13


def test_the_title_page_is_one_page_of_plain_text_however_long():
    fields = {
        name: (f"{words} " + "Щит " * 60)[:MAX_TITLE_FIELD] for name, words in zip(TITLE_FIELDS, HOSTILE, strict=False)
    }
    printed, edited = (gost(one, [TOPOLOGY], chapters=["purpose"], title_page=fields) for one in ("pdf", "docx"))
    assert "СОДЕРЖАНИЕ" in pages_of(printed)[1].extract_text()
    assert all(words in text_of(content) for content in (printed, edited) for words in (*HOSTILE, "2026", "УТВЕРЖДАЮ"))


@pytest.mark.parametrize("style", ["plain", "gost"])
def test_only_the_chosen_chapters_are_printed(style):
    content = file_of("docx", [TOPOLOGY], style=style, chapters=["method", "limits"])
    headings = [one.text for one in docx.Document(io.BytesIO(content)).paragraphs if one.style.name == "Heading 1"]
    assert headings == ["Method", "Limits of the estimate"]
    assert "[1]" not in text_of(content)


@pytest.mark.parametrize("style", ["plain", "gost"])
@pytest.mark.parametrize("count", [1, slow(2)])
@pytest.mark.parametrize("kind", KINDS)
def test_the_summary_alone_is_one_page(kind, count, style):
    with use_language("ru"):
        content = file_of("pdf", documents(kind)[:count], "ru", style=style, chapters=["summary"])
    assert len(pages_of(content)) == 1
    assert re.search("надёжност|Сравнение", text_of(content))
    assert re.search(r"\d,\d|\d %", text_of(content))
