import pytest
from django.test import Client
from django.urls import reverse

from estimates.accounts import throttle
from estimates.editor import versions
from estimates.editor.sheets import drafts
from estimates.kinds.registry import STARTS
from estimates.models import Estimate, Project
from reliability.models import StagedImport
from tests.estimates.kinds.growth.importer import Importer
from tests.estimates.kinds.growth.logs import Editor
from tests.pages import text_of

WEEKS = "Week,Failures\n1,30\n2,22\n3,15\n4,9\n5,6\n6,3\n"
MONTHS = {f"periods.{row}.failures": str(count) for row, count in enumerate((12, 9, 14, 11))}


def sign_in(client, owner, password):
    return client.post(reverse("sign-in"), {"username": owner.username, "password": password}, follow=True)


def importer(client, editor):
    return Importer(client, None, editor.url.replace("?", "import/?"))


@pytest.mark.parametrize("start", STARTS, ids=lambda start: start.example)
def test_a_visitor_opens_each_start_and_its_example(start, client, db):
    home, example = client.get(reverse("home")).text, reverse("example", args=[start.example, 1])

    assert f'href="{start.url(None)}"' in home
    assert f'href="{example}"' in home
    assert 'id="editor"' in client.get(start.url(None), follow=True).text
    assert f'href="{start.url(None)}"' in client.get(example).text


def test_the_home_page_shows_the_first_examples_own_verdict(client, db):
    example = client.get(reverse("example", args=["plan", 1])).text
    verdict = example.split('class="headline-sentence">')[1].split("<")[0]

    assert "99.9%" in verdict
    assert verdict in client.get(reverse("home")).text
    assert client.get(reverse("example", args=["other"])).status_code == 404


def test_a_visitors_upload_and_typed_service_are_reported_and_kept(client, owner, password):
    log, service = Editor(client), Editor(client, query="?start=service")
    upload = importer(client, log)
    upload.send(WEEKS)

    assert "Keep this estimate" in upload.press()
    assert "Keep this estimate" in service.press("report", MONTHS | {"name": "Shop"})
    assert client.get(reverse("home")).text.count("draft=") == 2
    assert not Project.objects.exists()

    landed = sign_in(client, owner, password)

    saved = {one.name: one for one in Estimate.objects.filter(project__memberships__user=owner)}
    assert {name: one.revision.result["failures"] for name, one in saved.items()} == {"Failure log": 85, "Shop": 46}
    assert saved["Shop"].revision.document["phase"] == "service"
    assert landed.request["PATH_INFO"] == saved["Shop"].get_absolute_url()


def test_a_visitors_newer_file_adds_to_the_draft(client, db):
    log = Editor(client)
    for sheet in (WEEKS, "Week,Failures\n7,2\n"):
        upload = importer(client, log)
        upload.send(sheet)
        upload.press()

    assert [log.fields[f"periods.{row}.failures"] for row in (0, 6)] == ["30", "2"]


@pytest.mark.parametrize(
    ("query", "typed"),
    [
        ("", {"settings.0.delay_cost": "100"}),
        ("", {"settings.0.observed": "soon"}),
        ("", {"periods.6.failures": "?"}),
        ("?start=service", {"settings.0.availability": "99.9%"}),
    ],
)
def test_an_unfinished_answer_does_not_lose_the_drafts_log_to_a_newer_file(query, typed, client, db):
    log = Editor(client, query=query)
    upload = importer(client, log)
    upload.send(WEEKS)
    upload.press()
    assert "need another look" in log.press("report", typed)

    upload.send("Week,Failures\n7,2\n")
    upload.press()

    assert [log.fields[f"periods.{row}.failures"] for row in (0, 6)] == ["30", "2"]


def test_a_draft_opens_in_its_own_phase_whatever_the_address_says(client, db):
    service = Editor(client, query="?start=service")
    service.press("stay", MONTHS)

    assert "<h1>Running service</h1>" in client.get(service.url.replace("&start=service", ""), follow=True).text


def test_a_visitors_upload_is_theirs_alone_and_follows_them_in(client, owner, password):
    upload = importer(client, Editor(client))
    upload.send(WEEKS)

    assert "saved, cancelled or replaced" in text_of(Client().get(upload.url, follow=True))
    sign_in(client, owner, password)
    upload.page = client.get(upload.url)
    upload.press()
    assert Estimate.objects.get().revision.result["failures"] == 85


def test_a_visitors_uploads_count_against_their_address(client, db, monkeypatch):
    scant = throttle.Allowance("visitors' drafts", 50, throttle.VISITORS_BYTES.period)
    for module in (drafts, versions):
        monkeypatch.setattr(module, "VISITORS_BYTES", scant)
    upload = importer(client, Editor(client))

    upload.send(WEEKS)

    assert (upload.page.status_code, StagedImport.objects.count()) == (429, 0)


def test_keeping_one_estimate_leads_to_it_and_not_to_a_later_draft(client, owner, password):
    finished, refused = Editor(client, query="?start=service"), Editor(client, query="?start=service")
    finished.press("report", MONTHS | {"name": "Shop"})
    query = finished.page.text.split(f'href="{reverse("sign-up")}?keep=')[1].split('"')[0]
    refused.press("report", MONTHS, availability="soon")

    answers = {"username": owner.username, "password": password}
    landed = client.post(f"{reverse('sign-in')}?keep={query}", answers, follow=True)

    assert landed.request["PATH_INFO"] == Estimate.objects.get(name="Shop").get_absolute_url()
