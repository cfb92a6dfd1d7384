import re

import pytest
from django.test import Client
from django.urls import reverse

from coefficients_admin.roles import SiteRole, role_of
from estimates.accounts.models import User
from estimates.accounts.passwords import reset_path
from estimates.api.models import PersonalToken
from tests.pages import text_of

NEW = {"new_password1": "birch-lake-77", "new_password2": "birch-lake-77"}
USERS = "/admin/accounts/user/"


@pytest.fixture
def mail(db, settings, mailoutbox):
    settings.SENDS_MAIL, settings.PUBLIC_URL = True, "https://relicast.example.org"
    return mailoutbox


@pytest.fixture
def administrator(make_user, client_of):
    return client_of(make_user("root", is_staff=True, is_superuser=True))


def use(link):
    client = Client()
    return client.post(client.get(link, follow=True).request["PATH_INFO"], NEW)


def test_a_mailed_link_resets_the_password_once_and_ends_other_sessions(mail, client, make_user, client_of):
    user = make_user("olga", email="Olga@example.org")
    elsewhere = client_of(user)
    PersonalToken.objects.create(user=user, name="CI", digest="0")
    client.post(reverse("forgotten-password"), {"email": "olga@example.org"}, headers={"accept-language": "ru"})

    assert (mail[0].to, mail[0].subject) == (["Olga@example.org"], "Ваш пароль в relicast")
    link = re.search(r"^https://relicast\.example\.org(/\S+)$", mail[0].body, re.MULTILINE)[1]
    use(link)
    assert User.objects.get().check_password("birch-lake-77")
    assert elsewhere.get(reverse("projects")).status_code == 302
    assert not PersonalToken.objects.exists()
    assert "This link does not work" in text_of(use(link))


def test_the_form_does_not_tell_who_has_an_account(mail, make_user):
    make_user("olga", email="olga@example.org")
    known, unknown = (
        text_of(Client().post(reverse("forgotten-password"), {"email": email}, follow=True))
        for email in ("olga@example.org", "nobody@example.org")
    )

    assert known == unknown
    assert len(mail) == 1


def test_one_person_cannot_be_flooded_with_mail(mail, client, make_user):
    make_user("olga", email="olga@example.org")
    statuses = [client.post(reverse("forgotten-password"), {"email": "olga@example.org"}).status_code for _ in range(4)]

    assert (statuses, len(mail)) == ([302, 302, 302, 429], 3)


def test_setting_the_address_takes_the_password(mail, owner_client, password):
    owner_client.post(reverse("change-email"), {"email": "thief@example.org", "password": "guess"})
    assert User.objects.get().email == ""

    owner_client.post(reverse("change-email"), {"email": "me@example.org", "password": password})
    assert User.objects.get().email == "me@example.org"


def test_without_mail_the_administrator_makes_the_link(administrator, owner, client, mailoutbox):
    User.objects.filter(pk=owner.pk).update(email="owner@example.org")
    assert "sends no mail" in text_of(client.post(reverse("forgotten-password"), {"email": "owner@example.org"}))
    assert mailoutbox == []

    page = administrator.post(USERS, {"action": "make_reset_links", "_selected_action": owner.pk})
    use(re.search(r"/account/reset/[\w/-]+", page.text)[0])

    assert User.objects.get(pk=owner.pk).check_password("birch-lake-77")


@pytest.mark.parametrize("mode", ["invitation", "closed"])
def test_unless_sign_up_is_open_it_takes_the_administrators_link(mode, settings, administrator, client, password):
    settings.SIGN_UP = mode
    account = {"username": "new", "password1": password, "password2": password}
    assert client.post(reverse("sign-up"), account).status_code == 403
    assert not User.objects.filter(username="new").exists()

    link = re.search(r"/invitation/[\w-]+/", administrator.post(USERS + "invite/").text)[0]

    assert client.post(link, account).url == reverse("projects")
    assert not User.objects.get(username="new").is_staff
    assert Client().post(link, account | {"username": "second"}).status_code == 404


def test_a_password_set_by_the_administrator_ends_the_tokens(administrator, owner):
    PersonalToken.objects.create(user=owner, name="CI", digest="0")
    administrator.get(f"{USERS}{owner.pk}/password/")
    assert PersonalToken.objects.exists()

    administrator.post(f"{USERS}{owner.pk}/password/", {"password1": "birch-lake-77", "password2": "birch-lake-77"})

    assert not PersonalToken.objects.exists()


def test_a_deactivated_user_is_told_so_and_gets_no_new_password(administrator, owner, client, password):
    link = client.get(reset_path(owner)).url
    User.objects.filter(pk=owner.pk).update(is_active=False)

    def signing_in(typed):
        return text_of(client.post(reverse("sign-in"), {"username": owner.username, "password": typed}))

    assert "This account is deactivated" in text_of(client.post(link, NEW))
    assert "This account is deactivated" in signing_in(password)
    assert "Wrong username or password" in signing_in(NEW["new_password1"])
    page = administrator.post(USERS, {"action": "make_reset_links", "_selected_action": owner.pk}, follow=True)
    assert "/account/reset/" not in page.text
    assert f"Deactivated accounts get no link: {owner.username}" in text_of(page)


def test_a_new_account_gets_its_role_at_once(administrator, password):
    account = {"username": "Expert", "password1": password, "password2": password, "role": SiteRole.METHODOLOGIST}

    administrator.post(USERS + "add/", account)

    added = User.objects.get(username="expert")
    assert (role_of(added), added.check_password(password)) == (SiteRole.METHODOLOGIST, True)
