"""What each release exported must import with its figures in every later one. Add a file here, never edit one."""

import gzip
import json
from pathlib import Path

import pytest

from reliability.engine import ENGINE_VERSION
from tests.estimates.pages.transfer.projects import import_project

FIGURES = {"program": "lambda", "system": "mttf", "architecture": "TR", "topology": "p_module", "growth": "rate"}
FILES = sorted(Path(__file__).parent.glob("*.project.gz"))


def test_there_is_a_file():
    assert FILES


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_an_exported_project_imports_with_its_figures(path, owner, owner_client):
    content = gzip.decompress(path.read_bytes())
    imported = import_project(content=content, owner=owner)
    estimates = imported.project.estimates.all()

    assert {estimate.kind for estimate in estimates} >= set(FIGURES) - {"growth"}
    for listed, estimate in zip(json.loads(content)["estimates"], estimates, strict=True):
        for written, stored in zip(listed["revisions"], estimate.revisions.order_by("number"), strict=True):
            figure = FIGURES[estimate.kind]
            assert stored.result[figure] == pytest.approx(written["result"][figure], rel=1e-5)
            assert stored.edition_id == written["edition"]
            assert estimate not in imported.flagged or written["engine_version"] < ENGINE_VERSION
        assert estimate.deleted_at or owner_client.get(estimate.get_absolute_url()).status_code == 200
