"""What each release stored must open with the same figures in every later one. Add a file here, never edit one."""

import gzip
import json
from pathlib import Path

import pytest
from django.db.models import QuerySet

from estimates.models import Estimate, Revision, Share
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.results import RETIRED_WARNINGS
from tests.pages import text_of, whole_report
from tests.releases.interface import record_warnings
from tests.releases.keep import kept

STORED = [
    pytest.param(record, id=f"{path.name}: {record['title']}")
    for path in sorted(Path(__file__).parent.glob("*.json.gz"))
    for record in json.loads(gzip.decompress(path.read_bytes()))
]


@pytest.mark.parametrize("record", STORED)
def test_an_estimate_and_its_link_open_with_their_figures(record, project, owner, owner_client, client):
    estimate = Estimate.objects.create(project=project, name=record["title"], kind=record["result"]["kind"], position=1)
    estimate.current = Revision.objects.create(
        estimate=estimate,
        number=1,
        document=record["document"],
        result=record["result"],
        edition_id=bundled_edition().id,
        engine_version=1,
        author=owner,
    )
    estimate.save()
    share = Share.objects.create(project=project, snapshot=record["snapshot"], created_by=owner)

    for page in (
        whole_report(owner_client, estimate.get_absolute_url()),
        whole_report(client, share.get_absolute_url() + "1/"),
    ):
        assert [figure for figure in record["figures"] if figure not in text_of(page)] == []
    assert "Comparison" in text_of(client.get(share.get_absolute_url()))


@pytest.mark.parametrize("release", kept("warnings"))
def test_every_stored_warning_is_worded_from_its_parameters_or_retired(release):
    today = record_warnings()
    stored = {code: names for code, names in kept("warnings")[release].items() if code not in RETIRED_WARNINGS}

    assert [code for code, names in stored.items() if code not in today or not set(today[code]) <= set(names)] == []


def test_a_result_with_a_retired_warning_opens_without_it(estimate, owner_client):
    warnings = [{"code": code, "params": {}} for code in RETIRED_WARNINGS]
    QuerySet(Revision).update(result=estimate.revision.result | {"warnings": warnings})

    assert whole_report(owner_client, estimate.get_absolute_url()).status_code == 200
    assert "row-warning" not in owner_client.get(estimate.project.get_absolute_url()).text
