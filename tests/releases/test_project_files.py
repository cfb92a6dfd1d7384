"""What each release exported must import with its figures in every later one. Add a file here, never edit one."""

import gzip
import json
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from estimates.pages.project_warnings import report_inputs
from estimates.pages.transfer.exporting import export_project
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

    assert imported.flagged == []
    assert {estimate.kind for estimate in estimates} >= set(FIGURES) - {"growth"}
    for listed, estimate in zip(json.loads(content)["estimates"], estimates, strict=True):
        for written, stored in zip(listed["revisions"], estimate.revisions.order_by("number"), strict=True):
            figure = FIGURES[estimate.kind]
            assert stored.result[figure] == pytest.approx(written["result"][figure], rel=1e-5)
            assert stored.edition_id == written["edition"]
        assert estimate.deleted_at or owner_client.get(estimate.get_absolute_url()).status_code == 200


def corrected_later():
    """Returns a file of release 0.2.0 with an estimate for each thing that version 2 of the engine corrected."""
    return json.loads(gzip.decompress((Path(__file__).parent / "0.2.0.outdated.project.gz").read_bytes()))


def test_only_figures_that_were_corrected_are_outdated(owner):
    project = import_project(content=json.dumps(corrected_later()).encode(), owner=owner).project

    subjects = report_inputs(list(project.estimates.all()))

    current = {one.name for one in subjects if not one.result.warns("outdated")}
    assert current == {
        "Plain",
        "Unmoved system",
        "Copied rate",
        "Topology",
    }


def test_old_figures_stay_unflagged_through_a_second_export(owner):
    first = import_project(content=json.dumps(corrected_later()).encode(), owner=owner).project

    assert import_project(content=export_project(first), owner=owner).flagged == []


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("Budget", "result lambda"),
        ("Budget", "result Q"),
        ("Budget", "result faults_initial"),
        ("Budget", "document testing hours"),
        ("Length", "result test_hours"),
        ("Length", "result requirement chance"),
        ("Calibrated on a budget", "result mttf"),
        ("Reused", "result lambda"),
        ("Linked system", "result mttf"),
        ("Linked system", "document blocks app result lambda"),
        ("Inline system", "result mttf"),
        ("Linked log", "document result faults_initial"),
        ("Voter", "result long_run uptime"),
        ("Voter", "result TR"),
    ],
)
def test_an_altered_old_result_is_still_flagged(name, path, owner):
    file = corrected_later()
    [listed] = file["estimates"] = [one for one in file["estimates"] if one["name"] == name]
    *steps, last = path.split()
    reduce(getitem, steps, listed["revisions"][0])[last] *= 0.9

    assert [one.name for one in import_project(content=json.dumps(file).encode(), owner=owner).flagged] == [name]


def test_old_figures_that_claim_todays_engine_are_flagged(owner):
    file = corrected_later()
    [listed] = file["estimates"] = [one for one in file["estimates"] if one["name"] == "Budget"]
    listed["revisions"][0]["engine_version"] = ENGINE_VERSION

    assert import_project(content=json.dumps(file).encode(), owner=owner).flagged
