import io
import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import load_workbook

from coefficients_admin.models import AuditEntry, Edition
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition as Content
from reliability.engine.editions.edition import Row
from reliability.engine.problems import Refusal
from reliability.files.edition_files import read_edition, write_edition
from reliability.wording.language import use_language
from tests.helpers import edition_with
from tests.pages import text_of

HEADER = "table;key;value;status;source;label_en;label_ru\n"
AWKWARD = Content(
    "a/b",
    [
        *(replace(row, retired=row.key == "student") for row in reversed(bundled_edition().rows)),
        Row("team", "lead", 1.125, "measured", "=1+1", '-5; "x", <b>', "'=a"),
        Row("team", "007", 1 / 3, "provisional", "1.05", "2026-05-01", "@b"),
        Row("area.density", "telecommunications", 1e-5, "measured", "Ours", "Radio", "Радио"),
        Row("constant@2019", "mips", 1250, "measured", "Ours", "Speed", "Скорость"),
    ],
)


@pytest.mark.parametrize("file_type", ["csv", "xlsx"])
@pytest.mark.parametrize(("written_in", "read_in"), [("en", "en"), ("en", "ru"), ("ru", "en"), ("ru", "ru")])
def test_what_is_exported_imports_unchanged(file_type, written_in, read_in):
    with use_language(written_in):
        content = write_edition(AWKWARD, file_type)
    with use_language(read_in):
        assert read_edition(content, "").rows == AWKWARD.rows


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("Новизна;В;0,6", ("novelty", "C", 0.6)),
        ("NOVELTY;Б-os;0.8", ("novelty", "B-os", 0.8)),
        ("novelty;А-cloud;2", ("novelty", "A-cloud", 2)),
        ("Team experience;Ведущий программист;0,7", ("team", "senior", 0.7)),
        ("tools;4GL / LАN;1", ("tools", "4gl/lan", 1)),
        ("labour.stage;В/draft;19%", ("labour.stage", "C/draft", 0.19)),
        ("size_band.low;32 000;1", ("size_band.low", "32000", 1)),
        ("constant@2021;exposure;2,38·10^-8", ("constant@2021", "exposure", 2.38e-8)),
    ],
)
def test_rows_as_people_type_them(typed, read):
    (row,) = read_edition(f"{HEADER}{typed};Second hand;Ours;Label;Название".encode("cp1251"), "").rows

    assert (row.table, row.key, row.value, row.status) == (*read, "second-hand")


def test_a_misspelt_retired_column_is_not_passed_over():
    content = write_edition(AWKWARD, "csv").replace(b",retired", b",retird")

    with pytest.raises(Refusal) as refusal:
        read_edition(content, "")

    assert [problem.code for problem in refusal.value.problems] == ["unknown_column"]


def upload(client, name, content):
    return client.post(reverse("admin:edition-import"), {"file": SimpleUploadedFile(name, content)}, follow=True)


def test_a_bad_file_changes_nothing_and_names_every_bad_cell(bench):
    rows = ["teem;a;1", "team;senior;01.май", "team;junior;500", "team;middle;1", "team;MIDDLE;1", "team;два слова;1"]

    text = text_of(upload(bench, "a.csv", (HEADER + "".join(f"{row};published;s;a;b\n" for row in rows)).encode()))

    for message in (
        "Row 2, column A (table): “teem” is not one of the choices. Did you mean “team”?",
        "Row 3, column C (value): “01.май” is a date",
        "Row 4, column C (value): Must be a number from 0.01 to 100.",
        "Row 6, column B (key): This key appears twice",
        "Row 7, column B (key): A key takes Latin letters",
    ):
        assert message in text
    assert (Edition.objects.count(), AuditEntry.objects.filter(action="imported").count()) == (2, 0)


def test_an_exported_workbook_is_edited_and_imported_as_a_draft(bench, bundled):
    book = load_workbook(io.BytesIO(bench.get(bundled.get_absolute_url(), {"download": "xlsx"}).content))
    next(row for row in book.active.iter_rows() if row[1].value == "senior")[2].value = 1.4
    book.save(saved := io.BytesIO())

    text = text_of(upload(bench, "Acme.xlsx", saved.getvalue()))

    assert "Acme Draft" in text
    assert "1 difference" in text
    assert "Senior developer senior Value 0.7 1.4 ×2" in text
    entry = AuditEntry.objects.first()
    assert (entry.who, entry.action, entry.reason, entry.changes[0]["after"]) == ("maria", "imported", "Acme.xlsx", 1.4)


@pytest.fixture
def relicast(tmp_path):
    settings = {name: value for name, value in os.environ.items() if not name.startswith(("DATABASE", "DJANGO"))}
    settings |= {"RELICAST_DATA": str(tmp_path / "data"), "LC_ALL": "C.UTF-8"}
    (tmp_path / "program.json").write_text('{"lines": 1000, "team": "senior"}')
    (tmp_path / "Acme.csv").write_bytes(write_edition(edition_with("team", "senior", value=0.35), "csv"))

    def run(*arguments):
        command = [sys.executable, "-m", "reliability", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=settings, capture_output=True, encoding="utf-8")

    return run


@pytest.mark.slow
def test_the_commands_that_need_no_database(relicast, tmp_path):
    relicast("edition", "export", "out.xlsx")
    result = json.loads(relicast("estimate", "program.json", "--json", "--edition", "Acme.csv").stdout)

    assert read_edition((tmp_path / "out.xlsx").read_bytes(), "").id == bundled_edition().id
    assert (result["D"], result["edition"]["name"]) == (0.35, "Acme")
    assert relicast("edition", "export", "out.pdf").returncode == 2
    assert not (tmp_path / "data").exists()


def test_nothing_is_computed_with_an_edition_that_fails_the_check(relicast, tmp_path):
    (tmp_path / "bad.csv").write_bytes(write_edition(edition_with("constant", "mips", retired=True), "csv"))

    refused = relicast("estimate", "program.json", "--edition", "bad.csv")

    assert (refused.returncode, refused.stdout) == (2, "")
    assert refused.stderr.startswith("--edition: constant:mips: The calculation needs this row")


@pytest.mark.slow
def test_the_import_command_makes_a_draft_and_shows_its_diff(relicast, tmp_path):
    printed = relicast("edition", "import", "Acme.csv", "--reason", "Six releases").stdout

    assert "Team experience · Senior developer (senior): Value: 0.7 → 0.35 (×0.5)" in printed
    assert "team,senior,0.7," in relicast("edition", "export", "-").stdout
    assert "team,senior,0.35," in relicast("edition", "export", "-", "--edition", "Acme").stdout
    with closing(sqlite3.connect(tmp_path / "data/relicast.sqlite3")) as database:
        last = database.execute("SELECT via, reason FROM coefficients_admin_auditentry ORDER BY -id").fetchone()
    assert last == ("command", "Acme.csv · Six releases")
