import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from estimates.models import Estimate, Membership, Role
from estimates.pages.batches import views
from estimates.pages.batches.services import url_of
from estimates.pages.housekeeping import remove_expired
from reliability.engine import time_limit
from reliability.models import StagedImport
from tests.pages import text_of

RATE = 0.08030066688
TABLE = "name;area;lines;team;requirement.mttf\n<b>One</b>;Авиация;77 231;;13\nBad;;0;;\n;aviation;77231;0,7;13\n"
AS_SCRIPT = {"Accept": "application/json"}


@pytest.fixture
def upload(owner_client):
    def send(content=TABLE, name="fleet.csv", query="", **fields):
        file = SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())
        return owner_client.post(reverse("batches") + query, {"file": file, **fields}, follow=True)

    return send


@pytest.fixture
def done(upload, owner_client):
    url = url_of(upload().context["batch"])
    owner_client.post(url + "step/", {"start": ""})
    return url


def test_the_preview_shows_what_was_read_and_every_bad_cell(upload):
    page = upload()
    text = text_of(page)

    assert "2 programs are ready" in text
    assert "Lines of code: 77,231 Application area: Aviation Team experience: 0.7" in text
    assert "Row 3, column C (lines): Zero has no meaning here" in text
    assert "&lt;b&gt;One" in page.text
    assert "<b>One" not in page.text


def test_results_on_the_page_and_in_files(done, owner_client):
    first, bad, last = owner_client.get(done + "results.json").json()

    assert [first["lambda"], last["lambda"]] == pytest.approx([RATE, 0.7 * RATE])
    assert bad["errors"][0]["code"] == "zero"
    assert "2 programs are estimated 1 does not meet its requirement" in text_of(owner_client.get(done))
    assert len(owner_client.get(done + "results.csv").text.splitlines()) == 4
    assert 'filename="fleet, results.xlsx"' in owner_client.get(done + "results.xlsx")["Content-Disposition"]


def test_bands_can_be_added_afterwards(done, owner_client):
    assert "interval" not in owner_client.get(done + "results.json").json()[0]
    owner_client.post(done + "step/", {"start": "", "intervals": ""})

    assert owner_client.get(done + "results.json").json()[0]["requirement"]["verdict"] == "open"


def test_a_long_table_goes_in_steps_with_a_script_or_without(upload, owner_client, monkeypatch):
    monkeypatch.setattr(views, "SCRIPT_STEP", 0)
    url = url_of(upload("lines\n" + "1000\n" * 170).context["batch"])

    assert "Estimating: 50 of 170 Continue" in text_of(
        owner_client.post(url + "step/", {"start": ""}, follow=True)
    ).replace("The server did not answer. Nothing is lost: continue when you are ready. ", "")
    assert owner_client.get(url + "results.csv").status_code == 302
    assert owner_client.post(url + "step/", headers=AS_SCRIPT).json()["done"] == 100
    assert "170 programs are estimated" in text_of(owner_client.post(url + "step/", follow=True))
    assert text_of(owner_client.get(url + "?page=4")).count("Lines of code") == 20


def test_ticked_rows_become_alternatives(done, owner_client, project):
    owner_client.post(done + "add/", {"row": ["2", "3", "4"], "project": project.pk})
    owner_client.post(done + "add/", {"row": ["4"], "project": ""})
    added = {one.name: one.revision.result["lambda"] for one in project.estimates.all()}

    assert added == pytest.approx({"<b>One</b>": RATE, "Row 4": 0.7 * RATE})
    assert Estimate.objects.exclude(project=project).get().project.name == "fleet"
    assert "Tick the rows" in text_of(owner_client.post(done + "add/", follow=True))


def test_a_viewer_cannot_add_rows(done, owner_client, project):
    Membership.objects.update(role=Role.VIEWER)

    assert owner_client.post(done + "add/", {"row": "2", "project": project.pk}).status_code == 404
    assert not Estimate.objects.exists()


def test_an_upload_is_its_owners_alone(done, client, client_of, make_user):
    other = client_of(make_user("other", is_superuser=True))
    for person, status in ((other, 404), (client, 302)):
        assert [person.get(done + path).status_code for path in ("", "results.csv")] == [status] * 2
        assert [person.post(done + path).status_code for path in ("step/", "add/")] == [status] * 2


def test_json_as_notepad_saves_it(upload, owner_client):
    history = [{"program": {"lines": 1000}, "faults": 9}]
    documents = [
        {"lines": 5000, "method": 2020, "history": history},
        {"kind": "topology"},
        {"name": "a\0", "x": 1e999},
        3,
    ]
    page = upload(json.dumps(documents, indent=2).replace("\n", "\r\n").encode("utf-16"), "list.json")
    url = url_of(page.context["batch"])
    owner_client.post(url + "step/")

    assert "Method: 2020 Finished projects: 1" in text_of(page)
    assert "Document 2, kind: A table of results holds programs only." in text_of(page)
    assert [owner_client.get(f"{url}results.{ending}").status_code for ending in ("csv", "xlsx", "json")] == [200] * 3


def test_pasted_cells_outlive_a_refusal(owner_client):
    fields = {"pasted": "lines\towner\n5k\tAnna"}
    refused = text_of(owner_client.post(reverse("batches"), fields))
    accepted = text_of(owner_client.post(reverse("batches"), fields | {"skip_unknown": "on"}, follow=True))

    assert "There is no column “owner”" in refused
    assert "5k Anna" in refused
    assert "Columns passed over: owner" in accepted


def test_work_and_storage_are_bounded(upload, owner_client, monkeypatch):
    assert "more than 10,000 rows" in text_of(upload("lines\n" + "1\n" * 10_001))
    for _upload in range(6):
        upload()
    assert StagedImport.objects.count() == 5

    StagedImport.objects.update(created_at=timezone.now() - timedelta(hours=25))
    assert owner_client.get(f"/batches/{StagedImport.objects.first().pk}/").status_code == 404
    upload()
    remove_expired()
    monkeypatch.setattr(time_limit, "MAX_SECONDS", 0)
    assert "Send it in parts" in text_of(upload())
    assert StagedImport.objects.count() == 1


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_template_uploads_as_it_is(upload, owner_client, ending):
    template = owner_client.get(reverse("batch-template", args=[ending]))

    assert "1 program is ready" in text_of(upload(template.content, f"programs.{ending}"))
