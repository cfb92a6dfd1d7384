"""A form creates once, however often and however nearly together it is sent."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.http import HttpResponse
from django.test import Client
from django.urls import reverse

from coefficients_admin.models import Edition
from estimates import services
from estimates.accounts.models import Token
from estimates.api.models import PersonalToken
from estimates.models import Draft, Estimate, Invitation, PastProject, Project, Share
from reliability.models import StagedImport, Submission
from tests.forms import hidden_fields
from tests.once_guard import guard
from tests.pages import text_of, value_of

KEYED = {"form_key": "one"}
SAVE = {"lines": "5", "go": "report"}
FORMS = {
    "/new/program/": (SAVE, Project),
    "/projects/{project}/new/program/": (SAVE, Estimate),
    "/estimates/{estimate}/edit/check/?start=alternative": ({"go": "report"}, Estimate),
    "/estimates/{estimate}/copy/": ({}, Estimate),
    "/estimates/{estimate}/edit/check/": ({"go": "save-as-new"}, Estimate),
    "/projects/{project}/copy/": ({}, Project),
    "/projects/{project}/start/": ({"starter": "topology/paper"}, Estimate),
    "/projects/examples/worked/": ({}, Project),
    "/projects/{project}/team/": ({"role": "viewer"}, Invitation),
    "/projects/{project}/links/?e={estimate}": ({}, Share),
    "/history/new/": ({"name": "Old", "lines": "100", "faults": "3"}, PastProject),
    "/batches/": ({"pasted": "lines\n5"}, StagedImport),
    "/admin/accounts/user/invite/": ({}, Token),
    "/admin/coefficients_admin/edition/{edition}/copy/": ({"name": "Ours"}, Edition),
}


@pytest.mark.parametrize("address", FORMS)
def test_the_same_form_again_adds_nothing_and_a_new_one_does(address, owner, estimate):
    owner.is_superuser = owner.is_staff = True
    owner.save()
    url = address.format(project=estimate.project_id, estimate=estimate.pk, edition=estimate.revision.edition.pk)
    fields, model = FORMS[address]
    # A page that is sent again has the same address, which a tab would not repeat.
    owner_client = Client()
    owner_client.force_login(owner)
    before = model.objects.count()

    first = owner_client.post(url, fields | KEYED)
    drafts = Draft.objects.count()
    again = owner_client.post(url, fields | KEYED, follow=True)

    assert (model.objects.count(), Draft.objects.count()) == (before + 1, drafts)
    assert "nothing was added a second time" in text_of(again)
    assert first.status_code == 200 or again.redirect_chain[0][0] == first.url
    owner_client.post(url, fields | {"form_key": "another"})
    owner_client.post(url, fields)
    assert model.objects.count() == before + 3


def test_each_showing_of_a_form_has_its_own_key(owner_client):
    assert len({value_of(owner_client.get(reverse("api-tokens")), "form_key") for _ in range(2)}) == 2


def test_a_refused_form_may_be_sent_again_and_no_secret_is_kept(owner_client):
    url = reverse("api-tokens")
    for _ in range(2):
        assert "sent before" not in text_of(owner_client.post(url, KEYED, follow=True))
    for _ in range(2):
        page = owner_client.post(url, KEYED | {"name": "Nightly"}, follow=True)

    assert (PersonalToken.objects.count(), Submission.objects.get().location) == (1, url)
    assert "sent before" in text_of(page)


def test_another_file_in_the_same_form_is_another_submission(owner_client):
    for table in (b"lines\n5", b"lines\n5", b"lines\n6"):
        owner_client.post("/batches/", KEYED | {"file": SimpleUploadedFile("t.csv", table)})

    assert StagedImport.objects.count() == 2


def test_a_save_that_failed_halfway_is_done_when_sent_again(owner_client, monkeypatch):
    def away(**_):
        raise OperationalError

    owner_client.raise_request_exception = False
    with monkeypatch.context() as patch:
        patch.setattr(Submission.objects, "get_or_create", away)
        assert owner_client.post("/new/program/", SAVE | KEYED).status_code >= 500
    owner_client.post("/new/program/", SAVE | KEYED)

    assert Project.objects.count() == 1


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("is_one_page", [True, False], ids=["one page", "two tabs"])
def test_saves_of_a_new_estimate_sent_together_make_one(owner_client, is_one_page):
    owner_client.post("/new/program/", {"lines": "5"})
    forms = [hidden_fields(owner_client.get("/new/check/"), 'id="editor"') for _ in range(4)]
    start = Barrier(len(forms))

    def save(fields):
        client = Client()
        client.cookies = owner_client.cookies
        start.wait()
        try:
            return client.post("/new/check/", fields | {"go": "report"}, follow=True).request["PATH_INFO"]
        finally:
            connection.close()

    with ThreadPoolExecutor(len(forms)) as pool:
        reached = set(pool.map(save, forms[:1] * len(forms) if is_one_page else forms))

    assert reached == {Estimate.objects.get().get_absolute_url()}


def test_the_suite_fails_a_route_that_creates_without_it(rf, owner, settings):
    def careless(request):
        return HttpResponse(services.create_project(owner=owner, name="Twice"))

    assert "tests.once_guard.guard" in settings.MIDDLEWARE
    with pytest.raises(AssertionError, match="estimates_project"):
        guard(careless)(rf.post("/new-route/"))
