"""A name that reverses writing, or is written right to left, must move none of our text."""

import json
import re
import subprocess
import zipfile
from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.pages.sharing.services import create_share
from estimates.reports.print import pdf
from reliability.cli import main
from reliability.wording.direction import isolated
from tests.estimates.reports.samples import PROGRAM, documents, file_of, text_of
from tests.marks import slow
from tests.pages import charts_of, value_of, whole_report
from tests.requirements import program

CONTROLS = re.compile("[\u202a-\u202e\u2066-\u2069]")
REVERSING = "Plan\u202e\u2067"
KINDS = ["program", "system", "architecture", "topology", "growth"]
# “Control system”, “version” and an acronym.
HEBREW, VERSION, ACRONYM, ARABIC = "מערכת בקרה", "גרסה", 'תנ"ך', "نظام التحكم"


def hostile(kind):
    """Gives two documents of a kind, with a reversing character in each name and reason."""

    def spoilt(document):
        text = json.dumps(document | ({"reasons": {"reuse": REVERSING}} if kind == "program" else {}))
        for name in set(re.findall(r'"name": ("[^"]+)"', text)):
            text = text.replace(f'{name}"', f'{name}\\u202e"')
        return json.loads(text)

    return list(map(spoilt, documents(kind)))


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("a\u202eb\u202c\u2069\u2067c", "abc"),
        (f"{HEBREW}, 2026", f"|{HEBREW}|, 2026"),
        (f"{ARABIC}: 0.5; {HEBREW}: 7", f"|{ARABIC}|: 0.5; |{HEBREW}|: 7"),
        (f"“{HEBREW}”, “{VERSION} 2.1”", f"“|{HEBREW}|”, “|{VERSION} 2.1|”"),
        (f"{HEBREW} ({VERSION} 2), {ACRONYM} (5%)", f"|{HEBREW} ({VERSION} 2), {ACRONYM}| (5%)"),
        ("a\u200f - 12", "a|\u200f| - 12"),
    ],
)
def test_a_right_to_left_phrase_is_fenced_whole_and_once(text, marked):
    assert isolated(text) == isolated(isolated(text)) == marked.replace("|", "\u200e")


@pytest.mark.parametrize("kind", KINDS)
def test_no_page_shows_a_reversing_character(kind, project, owner, owner_client):
    services.rename(item=project, name=REVERSING, author=owner)
    estimates = [
        services.create_estimate(project=project, author=owner, name=REVERSING, document=one, edition=current_edition())
        for one in hostile(kind)
    ]
    share = create_share(project=project, estimates=estimates, author=owner)
    urls = [item.get_absolute_url() for item in (project, estimates[0], share)] + [reverse("projects")]

    for page in (whole_report(owner_client, url) for url in urls):
        assert "Plan" in page.text
        assert not CONTROLS.search(page.text + json.dumps(charts_of(page), ensure_ascii=False))


def test_a_name_is_edited_and_exported_as_it_was_typed(make_estimate, owner_client, project):
    name = f"{HEBREW}\u202b, 2026"
    page = owner_client.get(make_estimate(name).get_absolute_url() + "rename/")

    assert value_of(page, "name") == name
    assert int(page["Content-Length"]) == len(page.content)
    assert (
        json.loads(owner_client.get(reverse("export-project", args=[project.pk])).content)["estimates"][0]["name"]
        == name
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("extension", [slow("pdf"), slow("docx"), "xlsx"])
def test_no_file_holds_a_reversing_character(kind, extension, monkeypatch):
    typeset, compile_with_typst = [], pdf.typst.compile
    monkeypatch.setattr(
        pdf.typst,
        "compile",
        lambda source, **given: typeset.append(given["sys_inputs"]["data"]) or compile_with_typst(source, **given),
    )
    title_page = dict.fromkeys(("organisation", "approver", "author", "city"), REVERSING)
    style = {"style": "gost", "title_page": title_page} if kind == "program" else {}

    content = file_of(extension, hostile(kind)[: 1 + (kind != "system")], name=REVERSING, project=REVERSING, **style)

    if extension != "pdf":
        archive = zipfile.ZipFile(BytesIO(content))
        typeset += [archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml")]
    assert "Plan" in text_of(content)
    assert not CONTROLS.search("".join(typeset))


@pytest.mark.slow
@pytest.mark.parametrize("city", ["Minsk\u202e", f"{HEBREW}\u202b", ARABIC])
def test_the_year_is_printed_forwards_and_last(city):
    content = file_of("pdf", [PROGRAM], style="gost", title_page={"city": city}, chapters=["purpose"])
    command = [program("pdftotext"), "-bbox", "-l", "1", "-", "-"]
    boxes = subprocess.run(command, input=content, capture_output=True, check=True).stdout.decode()
    words = [(float(y), float(x), word) for x, y, word in re.findall(r'xMin="(\S+)" yMin="(\S+)".*>(.+)</word>', boxes)]

    last_line = [(x, word) for y, x, word in words if y > max(words)[0] - 6]
    assert max(last_line)[1].endswith("2026")


def test_a_cell_that_is_only_a_name_stays_that_name():
    book = load_workbook(BytesIO(file_of("xlsx", [PROGRAM], name=ARABIC)))

    assert f"{ARABIC} 1" in [cell for sheet in book for row in sheet.values for cell in row]


@pytest.mark.parametrize("kind", KINDS)
def test_the_command_prints_no_reversing_character(kind, tmp_path, capsys):
    (file := tmp_path / "in.json").write_text(json.dumps([one | {"name": REVERSING} for one in hostile(kind)]))
    main(["estimate", str(file)])

    printed = "".join(capsys.readouterr())
    assert "Plan" in printed
    assert not CONTROLS.search(printed)


def test_the_command_prints_none_from_a_table_or_a_log(tmp_path, capsys):
    (table := tmp_path / "programs.csv").write_text(f"name,lines\n{REVERSING},900\n{REVERSING},?\n")
    (log := tmp_path / "log.csv").write_text(
        f"date,{REVERSING}\n" + "".join(f"2026-01-{day:02},{'ab'[day % 2]}\n" for day in (1, 2, 3, 4, 6, 9, 14, 25))
    )
    main(["estimate", str(table)])
    main(["growth", str(log)])

    printed = "".join(capsys.readouterr())
    assert "Plan" in printed
    assert not CONTROLS.search(printed)
