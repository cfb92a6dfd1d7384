"""PDF and DOCX: what they hold, and that users' text stays text."""

import dataclasses
import io
import math
import re
import subprocess
import typing
import zipfile

import docx
import pytest
from pypdf import PdfReader

import reliability.urls  # noqa: F401  Imports every feature, and so every type of block.
from estimates.kinds.architecture.starters import papers_study, worked_example
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.system.report.working import Worked
from estimates.reports import blocks, notation
from estimates.reports.html import markup, page, plotly_figures
from estimates.reports.print import budget, charts, layout, maths, paper, runs
from reliability.engine.kinds import KINDS
from reliability.paths import ASSETS
from reliability.wording.language import use_language
from tests.estimates.reports.samples import PROGRAM, TOPOLOGY, documents, file_of, part, sample, text_of
from tests.helpers import result_of
from tests.marks import slow
from tests.requirements import program

CHAPTERS = {
    "en": "Purpose|Inputs|Method|The calculation|Results|Conclusion|Sources",
    "ru": "Назначение|Исходные данные|Методика|Расчёт|Результаты|Заключение|Источники",
}
# Drawing the charts makes a PDF or a DOCX ten times as costly as a workbook.
FORMATS = [slow("pdf"), slow("docx"), "xlsx"]
HOSTILE = ["=1+1", "#set text(red) $x^$ *b*", "<b>x</b> &amp; ]]>", '"); #panic("', r"$\frac$ {page} _x0041_"]


def tables_in(body):
    """A formula and its number stand in a row of a table too."""
    return [table for table in body.iter("{*}tbl") if table.find(".//{*}oMath") is None]


def types_of(base):
    found = [one for one in base.__subclasses__() if one.__module__.startswith("estimates.")]
    return {*found, *(inner for one in found for inner in types_of(one))}


@pytest.mark.parametrize(
    ("base", "renderer"),
    [
        (blocks.Block, page.block_html),
        (blocks.Block, layout.on_paper),
        (blocks.Plot, plotly_figures.figure),
        (blocks.Plot, charts.draw),
    ],
)
def test_every_type_of_block_and_plot_is_rendered_on_a_page_and_on_paper(base, renderer):
    assert len(types_of(base)) >= 4
    assert types_of(base) - set(renderer.registry) == set()


def test_every_type_of_text_and_term_is_rendered_on_a_page_and_on_paper():
    def instances(union):
        kinds = [kind for kind in typing.get_args(union) if dataclasses.is_dataclass(kind)]
        return [
            kind(*(1 if one.type is int else "x" for one in dataclasses.fields(kind) if one.name != "route"))
            for kind in kinds
        ]

    for text in instances(blocks.Text):
        assert markup.text_html(text), text
        assert runs.runs_of(text), text
    for term in instances(notation.Term):
        assert markup.mathml(term), term
        assert maths.lines_of([term])[0], term


def test_every_kind_and_every_item_of_paper_is_provided_for():
    assert set(KINDS) == set(PRESENTATIONS)
    template = (ASSETS / "templates/reports/print/document.typ").read_text(encoding="utf-8")
    assert set(re.findall(r'item.type == "(\w+)"', template)) == {one.__name__ for one in typing.get_args(paper.Item)}


@pytest.mark.parametrize("language", ["en", slow("ru")])
@pytest.mark.parametrize("count", [1, slow(2)])
@pytest.mark.parametrize("kind", KINDS)
def test_every_report_has_the_chapters_of_a_design_document(kind, count, language):
    pdf, word = (sample(extension, kind, count, language) for extension in ("pdf", "docx"))
    reader, document = PdfReader(io.BytesIO(pdf)), docx.Document(io.BytesIO(word))
    chapters = CHAPTERS[language].split("|")
    assert [entry.title for entry in reader.outline if not isinstance(entry, list)] == [
        f"{place} {title}" for place, title in enumerate(chapters, 1)
    ]
    assert [one.text for one in document.paragraphs if one.style.name == "Heading 1"] == chapters

    day, table, figure, first_page = {
        "en": ("March 9, 2026", "Table", "Figure", "Page 1 of"),
        "ru": ("9 марта 2026", "Таблица", "Рисунок", "Страница 1 из"),
    }[language]
    for text in (text_of(pdf), text_of(word)):
        assert all(words in text for words in (day, "Autopilot", first_page))
        assert ("relicast 2 (" in text) == (kind != "architecture")
        for label, total in ((table, len(tables_in(part(word)))), (figure, len(document.inline_shapes))):
            assert re.findall(rf"{label} (\d+)(?:\.| —) ", text) == [str(number + 1) for number in range(total)]
        assert not re.search("How accurate|Show the numbers|Show it whole|Answer more|Насколько точна|/editions/", text)
    assert document.tables
    assert part(word).findall(".//{*}oMath")
    assert not any(sheet.get("/Annots") for sheet in reader.pages)
    assert not part(word).findall(".//{*}hyperlink")


@pytest.mark.parametrize("extension", ["pdf", "docx"])
def test_a_program_gives_its_reasons_its_numbers_and_its_verdict(extension):
    text = text_of(file_of(extension, [PROGRAM]))
    assert "= 0.8 Expert's value. Measured on the last release" in text
    assert "Grounds: Clause 4.2 of the contract." in text
    assert "= 5% Expert's value. No reason is recorded" in text
    assert "cannot be said with confidence whether the requirement will be met" in text
    # D = 1.3 · (2·1.3 + 3·1 + 0.7) / 6.
    assert "1.3·1.05=1.365" in text.replace(" ", "")


def test_words_equations_are_editable_and_its_tables_repeat_their_heads():
    body = part(file_of("docx", [{"lines": 1000, "testing": 40}]))
    fractions = [["".join(side.itertext()) for side in fraction] for fraction in body.iter("{*}f")]
    assert ["λ0", "Q"] in fractions
    assert ["10,000,000", "10,000"] in fractions
    assert ["10", "−8"] in [["".join(side.itertext()) for side in power] for power in body.iter("{*}sSup")]
    assert all(table.find("{*}tr/{*}trPr/{*}tblHeader") is not None for table in tables_in(body))


@pytest.mark.slow
def test_libreoffice_opens_the_docx_with_numbered_headings(tmp_path):
    (tmp_path / "report.docx").write_bytes(file_of("docx", [PROGRAM]))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "pdf", "report.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=180)
    text = text_of((tmp_path / "report.pdf").read_bytes())
    assert "2 Inputs" in text
    assert "Page 2 of" in text


def named(kind, name):
    if kind == "program":
        return PROGRAM | {"reasons": {"reuse": name}}
    if kind == "system":
        structure = {"parallel": [name, "b"]}
        return {"kind": kind, "blocks": {name: {"mttf": 100}, "b": {"program": {"lines": 900}}}, "structure": structure}
    if kind == "architecture":
        first, *others = (example := worked_example())["components"]
        return example | {"components": [first | {"name": name}, *others], "links": []}
    if kind == "growth":
        return documents(kind)[0] | {"unit": name, "reasons": {"observed": name}}
    return TOPOLOGY


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("kind", KINDS)
def test_users_text_stays_text(kind, extension):
    names = HOSTILE if extension != "xlsx" else HOSTILE[:-1]
    content = file_of(extension, [named(kind, name) for name in names], name=HOSTILE[1], project=HOSTILE[2])
    text = text_of(content)
    assert all(words in text for words in (HOSTILE[1:3] if kind == "topology" else names))
    if extension == "xlsx":
        sheets = [name for name in zipfile.ZipFile(io.BytesIO(content)).namelist() if "worksheets/sheet" in name]
        assert "1+1" not in [one.text for name in sheets for one in part(content, name).iter("{*}f")]


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("kind", KINDS)
def test_names_that_no_font_or_format_holds_do_no_harm(kind, extension):
    name = "調査 🚀 שלום $a$ " + "W" * 120
    for count in (1, 2):
        text = text_of(file_of(extension, [named(kind, name)] * count, name=f"a\x00\x0b\x1b\ud800\uffff z\n{name}"))
        assert "a z" in text
        assert extension == "pdf" or "調査 🚀" in text


@pytest.mark.slow
@pytest.mark.parametrize(
    "document",
    [
        {"lines": 1, "hours": []},
        {"lines": 1e9, "mips": 1e9, "load": 1000, "base_density": 1, "testing": 1, "requirement": {"lambda": 1e-15}},
        {"lines": 1, "mips": 0.001, "cpu_share": 1e-9, "testing": 1e6, "hours": [0, 1e12]},
        {"lines": 5000, "method": "2019", "requirement": {"mttf": 1e4}, "ways": {"team": True, "testing": True}},
        {"lines": 5000, "mttr": 0, "requirement": {"availability": 0.99}},
        {"kind": "system", "blocks": {"a": {"lambda": 1e-15, "mttr": 0}}, "structure": "a", "hours": []},
        {"kind": "architecture", "components": [{"name": "a", "PU": 1, "PF": 0, "TU": 1, "TA": 0, "TC": 0, "TE": 0}]},
        papers_study(),
        {"kind": "topology", "modules": 10_000},
        {"kind": "topology", "modules": 1, "p_module": 0, "p_link": 1},
    ],
)
def test_figures_at_their_limits_still_make_a_file(document):
    for extension, count in (("pdf", 1), ("pdf", 2), ("xlsx", 1)):
        text = text_of(file_of(extension, [document] * count))
        assert "Conclusion" in text
        assert not re.search(r"\b(nan|inf|None\b(?! is| of))\b", text)


def test_a_systems_worked_formulas_end_in_the_closed_form():
    with use_language("en"):
        pair, two_of_three = documents("system")
    server, operator = math.exp(-24 / 20_000), math.exp(-24 / 400)
    for document, servers in ((pair, 1 - (1 - server) ** 2), (two_of_three, 3 * server**2 - 2 * server**3)):
        result = result_of(document)
        last = Worked(result).survival(None)[-1].equations[-1]
        software = math.exp(-24 * result.blocks["Program"].rate)
        assert last.result.formula.evaluate() == pytest.approx(servers * software * operator, abs=1e-6)


def chain(count):
    rates = {f"unit {place}": {"lambda": 1e-5} for place in range(count)}
    return {"kind": "system", "blocks": rates, "structure": {"series": list(rates)}}


@pytest.mark.slow
def test_a_long_diagram_wraps_and_a_huge_one_gives_way_to_its_table():
    assert "Each row goes on in the next" in text_of(file_of("pdf", [chain(12)]))
    text = text_of(file_of("docx", [chain(130)]))
    assert "too large to draw" in text
    assert "unit 128; unit 129" in text


@pytest.mark.slow
def test_tables_past_the_budget_are_cut_and_say_so(monkeypatch):
    monkeypatch.setitem(budget.MAX_CELLS, "docx", 360)
    assert "the first 50 rows of 70" in text_of(file_of("docx", [chain(70)]))
