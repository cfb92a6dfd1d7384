"""A copied program gives away no reasons and no other project's name once its reader may not see its estimate."""

import io
import json
from importlib import import_module

import docx
import openpyxl
import pytest
from django.apps import apps
from django.test import Client

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.api.tokens import issue_token
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.system.links import copy_of
from estimates.links import program_snapshot, source_of
from estimates.models import Membership, Recheck, Share
from estimates.pages.downloads import process
from estimates.pages.downloads.render import make_here
from estimates.pages.sharing.services import create_share
from estimates.pages.transfer.exporting import export_project
from reliability.engine import ENGINE_VERSION
from tests.pages import whole_report

SECRET = "Zephyr"
PAST = {"program": {"lines": 30_000, "name": f"{SECRET} 1", "reasons": {"lines": SECRET}}, "faults": 90}
ANSWERS = {
    "lines": 2000,
    "team": "senior",
    "reasons": {"team": f"From {SECRET}"},
    "size_like": {"name": f"{SECRET} 2", "lines": 1000, "times": 2},
    "history": [PAST],
}


def log(source):
    prior = program_snapshot(source.revision) | {"source": source_of(source), "planned": 90}
    return {"kind": "growth", "failures": [3, 10, 25]} | prior


def system(source):
    return {"kind": "system", "blocks": {"app": copy_of(source.revision)}, "structure": "app"}


@pytest.fixture
def source(make_estimate):
    return make_estimate("Source", **ANSWERS)


@pytest.fixture(params=[log, system])
def holder(request, source, project, owner, monkeypatch):
    monkeypatch.setattr(process, "make_in_turn", lambda job, **options: make_here(job))
    document = request.param(source)
    return services.create_estimate(project=project, author=owner, document=document, edition=current_edition())


def api_of(user):
    return Client(headers={"Authorization": f"Bearer {issue_token(user=user, name='t')}"})


def reports_at(client, url):
    book = openpyxl.load_workbook(io.BytesIO(client.get(url + "report.xlsx").content))
    return {
        "page": whole_report(client, url).text,
        "workbook": str([row for sheet in book for row in sheet.values]),
        "document": docx.Document(io.BytesIO(client.get(url + "report.docx").content)).element.xml,
    }


def telling(texts):
    return [place for place, text in texts.items() if SECRET in text]


@pytest.mark.slow
def test_a_viewer_learns_nothing_of_a_deleted_source(holder, source, owner, make_user, client_of):
    viewer = make_user("viewer")
    Membership.objects.create(project=holder.project, user=viewer, role="viewer")
    client, api, address = client_of(viewer), api_of(viewer), f"/api/v1/estimates/{holder.pk}"
    assert SECRET in api.get(address).text

    services.set_deleted(item=source, deleted=True, author=owner)

    texts = reports_at(client, holder.get_absolute_url()) | {
        "API": api.get(address).text,
        "API's revision": api.get(address + "/revisions/1").text,
        "history": client.get(holder.get_absolute_url() + "results/").text,
    }
    assert telling(texts) == []


@pytest.mark.slow
def test_a_links_reader_learns_nothing_of_the_source(holder, owner):
    share = create_share(project=holder.project, estimates=[holder], author=owner)

    assert telling(reports_at(Client(), share.get_absolute_url()) | {"snapshot": json.dumps(share.snapshot)}) == []


def test_a_copy_of_the_project_without_the_source_tells_nothing(holder, source, owner, owner_client):
    services.set_deleted(item=source, deleted=True, author=owner)
    copy = services.copy_project(project=holder.project, owner=owner)
    editor = owner_client.get(PRESENTATIONS[holder.kind].editor_url(copy.estimates.get()), follow=True)

    assert telling({"export": export_project(copy).decode(), "editor": editor.text}) == []


def test_the_document_as_read_saves_unchanged_and_gives_the_same_figures(holder, source, owner):
    services.set_deleted(item=source, deleted=True, author=owner)
    api, address = api_of(owner), f"/api/v1/estimates/{holder.pk}"
    read = api.get(address).json()

    saved = api.put(address, {"revision": 1, "document": read["document"]}, content_type="application/json").json()
    evaluated = api.post("/api/v1/evaluate", read["document"], content_type="application/json").json()

    assert SECRET not in json.dumps(read)
    assert saved["revision"] == 1
    assert evaluated | {"warnings": []} == read["result"] | {"warnings": []}


def test_a_source_that_is_deleted_for_good_leaves_nothing_to_read(holder, source, owner):
    Recheck.objects.create(revision=source.revision, engine_version=ENGINE_VERSION, moved=[])
    services.set_deleted(item=source, deleted=True, author=owner)
    services.delete_for_good(item=source, author=owner)
    texts = {
        "API": api_of(owner).get(f"/api/v1/estimates/{holder.pk}").text,
        "export": export_project(holder.project).decode(),
    }

    assert telling(texts) == []


def test_the_upgrade_takes_a_linked_programs_reasons_out_of_old_links(source, project, owner):
    holder = services.create_estimate(project=project, author=owner, document=system(source), edition=current_edition())
    share = create_share(project=project, estimates=[holder], author=owner)
    share.snapshot["alternatives"][0]["document"]["blocks"]["app"]["program"]["reasons"] = ANSWERS["reasons"]
    Share.objects.update(snapshot=share.snapshot, revision_ids=[])

    import_module("estimates.migrations.0010_rechecks").find_revisions(apps, None)

    share.refresh_from_db()
    assert (share.revision_ids, SECRET in json.dumps(share.snapshot)) == ([holder.current_id], False)
