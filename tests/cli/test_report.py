import json
import os
import subprocess
import sys

import pytest

from reliability.cli import main
from reliability.engine.editions.bundled import bundled_edition
from reliability.files.edition_files import write_edition
from tests.estimates.reports.samples import PROGRAM, documents, text_of


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    (tmp_path / "router.json").write_text(json.dumps(PROGRAM), encoding="utf-16")
    return tmp_path


def test_it_needs_no_database_and_leaves_nothing_behind(folder):
    (folder / "home").mkdir()
    places = dict.fromkeys(
        ("HOME", "TMPDIR", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_CONFIG_HOME"), str(folder / "home")
    )
    environment = os.environ | places | {"RELICAST_DATA": str(folder / "data"), "DATABASE_URL": "nonsense"}
    command = [sys.executable, "-m", "reliability", "report", "router.json", "--output", "Out.PDF", "--language", "ru"]
    subprocess.run(command, env=environment, check=True, capture_output=True)
    assert "надёжность программы «router»" in text_of((folder / "Out.PDF").read_bytes())
    assert sorted(path.name for path in folder.rglob("*")) == ["Out.PDF", "home", "router.json"]


@pytest.mark.slow
def test_a_comparison_names_its_alternatives(folder):
    first, second = documents("system")
    comparison = {"kind": "comparison", "name": "Depot", "alternatives": [first, second | {"name": "Voting"}]}
    (folder / "both.json").write_text(json.dumps(comparison))
    assert main(["report", "both.json", "-o", "both.docx"]) == 0
    text = text_of((folder / "both.docx").read_bytes())
    assert all(words in text for words in ("Depot", "(1) Alternative 1", "(2) Voting"))


def test_it_computes_with_another_edition(folder):
    (folder / "ours.csv").write_bytes(write_edition(bundled_edition(), "csv").replace(b",0.0078,", b",0.0061,"))
    assert main(["report", "router.json", "-o", "out.xlsx", "--edition", "ours.csv"]) == 0
    assert "0.0061" in text_of((folder / "out.xlsx").read_bytes())


@pytest.mark.parametrize(
    ("content", "output", "message"),
    [
        ('{"lines": 5}', "out.txt", "--output: The name must end in .pdf, .docx or .xlsx."),
        ('{"lines": -5}', "out.pdf", "lines: "),
        ('[{"lines": 5}]', "out.pdf", "put them in a comparison"),
        ("{", "out.pdf", "Not valid JSON"),
        ('{"lines": 5}', "nowhere/out.xlsx", "no such file or folder"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(folder, capsys, content, output, message):
    (folder / "in.json").write_text(content)
    assert main(["report", "in.json", "--output", output]) == 2
    assert message in capsys.readouterr().err
    assert not (folder / output).exists()
