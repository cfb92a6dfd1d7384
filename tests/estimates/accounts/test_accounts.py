from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from estimates.accounts.models import Token, User
from estimates.accounts.services import issue_setup_path
from estimates.models import Draft, Estimate
from estimates.pages.teams.services import invite
from tests.pages import text_of, value_of

pytestmark = pytest.mark.django_db


@pytest.fixture
def credentials(password):
    return {"username": "Ольга", "password1": password, "password2": password}


def test_signing_up_keeps_the_visitors_estimate(client, credentials):
    client.post("/new/program/", {"area": "aviation", "lines": "77k", "go": "report"})

    page = client.post(reverse("sign-up"), credentials, follow=True)

    assert page.request["PATH_INFO"] == Estimate.objects.get().get_absolute_url()
    assert "every 12 hours" in text_of(page)
    assert not Draft.objects.filter(has_changes=True).exists()


def test_signing_in_keeps_an_unfinished_draft_beside_the_users_own(client, owner_client, password):
    owner_client.post("/new/program/", {"lines": "1k"})
    client.post("/new/program/", {"lines": "lots"})

    page = client.post(reverse("sign-in"), {"username": "owner", "password": password}, follow=True)

    assert value_of(page, "lines") == "lots"
    assert value_of(owner_client.get("/new/program/"), "lines") == "1k"
    assert client.get("/projects/").text.count(">Continue<") == 2


def test_a_username_is_the_same_in_any_case(client, credentials, password):
    client.post(reverse("sign-up"), credentials)
    client.post(reverse("sign-out"))

    assert "already exists" in text_of(client.post(reverse("sign-up"), credentials | {"username": "ОЛЬГА"}))
    assert client.post(reverse("sign-in"), {"username": "оЛЬга", "password": password}).url == reverse("projects")


def test_signing_up_gives_no_rights_and_follows_no_outside_address(client, credentials):
    response = client.post(reverse("sign-up"), credentials | {"is_superuser": "on", "next": "//other.example/"})

    assert response.url == reverse("projects")
    assert not User.objects.get().is_superuser


def test_a_weak_password_is_refused(client):
    page = client.post(reverse("sign-up"), {"username": "a", "password1": "password", "password2": "password"})

    assert "too common" in text_of(page)


def test_changing_the_password(owner_client, owner, password):
    new = "maple-lantern-4"

    owner_client.post(
        reverse("change-password"), {"old_password": password, "new_password1": new, "new_password2": new}
    )

    assert User.objects.get().check_password(new)
    assert owner_client.get(reverse("projects")).status_code == 200


def test_the_setup_link_makes_one_administrator(client, credentials):
    path, spare = issue_setup_path(), issue_setup_path()

    assert path.split("/")[-2] not in str(list(Token.objects.values()))
    assert client.get(path).status_code == client.post(path, {}).status_code == 200
    client.post(path, credentials)

    assert User.objects.get().is_superuser
    assert client.get("/admin/").status_code == 200
    for used in (path, spare):
        assert client.post(used, credentials | {"username": "second"}).status_code == 404
    assert issue_setup_path() is None


def test_the_setup_link_fails_when_wrong_expired_or_needless(client, credentials, make_user):
    expired = issue_setup_path()
    Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert client.post(expired, credentials).status_code == 404

    fresh = issue_setup_path()
    assert client.post(reverse("setup", args=["wrong"]), credentials).status_code == 404
    make_user("root", is_superuser=True)
    assert client.post(fresh, credentials).status_code == 404


@pytest.mark.parametrize("name", ["owner", "Owner", "", "two words"])
def test_a_taken_or_bad_username_is_refused_on_every_form(name, owner, client, admin_client, credentials):
    invitation = invite(issuer=User.objects.get(is_superuser=True))
    for who, url in ((client, reverse("sign-up")), (client, invitation), (admin_client, "/admin/accounts/user/add/")):
        page = who.post(url, credentials | {"username": name})

        assert 'id="id_username_error"' in page.text
    assert User.objects.count() == 2
