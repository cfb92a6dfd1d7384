import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from estimates.accounts.models import Token, User
from estimates.models import Invitation, Membership, PastProject
from estimates.pages.teams import services
from estimates.services import set_deleted
from tests.coefficients_admin.workbench import press_move, publish_with
from tests.pages import text_of


def roles(project):
    return dict(project.memberships.values_list("user__username", "role"))


def new_account(name, password):
    return {"username": name, "password1": password, "password2": password}


@pytest.fixture
def invite(owner_client, project):
    def link(role="editor"):
        page = owner_client.post(reverse("team", args=[project.pk]), {"role": role, "note": "<b>QA</b>"})
        return re.search(r"/invitation/[\w-]+/", page.text)[0]

    return link


@pytest.fixture
def editor(project, make_user):
    return Membership.objects.create(project=project, user=make_user("editor"), role="editor")


@pytest.mark.parametrize("role", ["editor", "viewer"])
def test_a_link_admits_one_person_and_only_by_post(role, invite, project, make_user, client_of):
    link, guest = invite(role), client_of(make_user("guest"))

    assert f"“Autopilot” as {'an editor' if role == 'editor' else 'a viewer'}" in text_of(guest.get(link))
    assert roles(project) == {"owner": "owner"}
    assert guest.post(link).url == project.get_absolute_url()
    assert client_of(make_user("second")).post(link).status_code == 404
    assert roles(project) == {"owner": "owner", "guest": role}


def test_a_link_is_shown_once_and_not_stored(invite, owner_client, project):
    secret = invite().split("/")[2]
    page = owner_client.get(reverse("team", args=[project.pk]))

    assert "<b>QA</b>" in text_of(page)
    assert secret not in page.text + str(list(Token.objects.values())) + str(list(Invitation.objects.values()))


def test_nobody_is_invited_as_owner(owner_client, project):
    owner_client.post(reverse("team", args=[project.pk]), {"role": "owner"})

    assert not Invitation.objects.exists()


def test_a_member_who_opens_a_link_neither_spends_it_nor_changes_role(invite, owner_client, project):
    link = invite("viewer")
    owner_client.post(link)

    assert roles(project) == {"owner": "owner"}
    assert Client().get(link).status_code == 200


@pytest.mark.parametrize(("mode", "joins"), [("open", True), ("invitation", True), ("closed", False)])
def test_a_newcomer_signs_up_through_the_link(mode, joins, settings, invite, project, client, password):
    settings.SIGN_UP = mode
    client.post(invite(), new_account("new", password))

    assert roles(project).get("new") == ("editor" if joins else None)
    assert User.objects.filter(username="new").exists() == joins


def test_a_weak_password_does_not_spend_the_link(invite, client, project, password):
    link = invite()

    assert "too short" in text_of(client.post(link, new_account("new", "x")))
    client.post(link, new_account("new", password))
    assert "new" in roles(project)


@pytest.mark.parametrize("ending", ["expired", "withdrawn", "handed over", "issuer closed", "project deleted"])
def test_an_invitation_ends(ending, invite, project, owner, owner_client, editor, make_user, client_of):
    link = invite()
    if ending == "expired":
        Token.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    elif ending == "withdrawn":
        owner_client.post(reverse("withdraw-invitation", args=[project.pk, Invitation.objects.get().pk]))
    elif ending == "handed over":
        owner_client.post(reverse("hand-over", args=[project.pk, editor.pk]))
    elif ending == "issuer closed":
        User.objects.filter(pk=owner.pk).update(is_active=False)
    else:
        set_deleted(item=project, deleted=True, author=owner)

    assert "no longer works" in text_of(client_of(make_user("guest")).post(link))
    assert "guest" not in roles(project)


@pytest.mark.django_db(transaction=True)
def test_of_many_who_accept_at_once_one_gets_in(project, owner, make_user):
    secret = services.invite(issuer=owner, project=project, role="editor").split("/")[2]

    def accept(user):
        try:
            return services.accept(secret=secret, user=user)
        except services.InvitationClosed:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        joined = list(pool.map(accept, [make_user(f"guest{number}") for number in range(6)]))

    assert joined.count(project) == 1
    assert len(roles(project)) == 2


def test_a_role_changes_and_a_removed_member_is_out(project, estimate, editor, owner_client, client_of):
    theirs, edit = client_of(editor.user), reverse("wizard-edit", args=[estimate.pk, "check"])
    assert theirs.get(edit).status_code == 200

    owner_client.post(reverse("change-role", args=[project.pk, editor.pk]), {"role": "viewer"})
    owner_client.post(reverse("change-role", args=[project.pk, editor.pk]), {"role": "owner"})
    assert (theirs.get(edit).status_code, theirs.get(estimate.get_absolute_url()).status_code) == (404, 200)

    owner_client.post(reverse("remove-member", args=[project.pk, editor.pk]))
    assert theirs.get(estimate.get_absolute_url()).status_code == 404


def test_handing_over_leaves_one_owner(project, editor, owner, owner_client, make_user):
    other = Membership.objects.create(project=project, user=make_user("other"), role="viewer")
    owner_client.post(reverse("hand-over", args=[project.pk, editor.pk]))

    # As if these had passed their access check just before.
    assert not services.hand_over(member=other, owner=owner, author=owner)
    services.remove(member=editor, author=editor.user)
    assert roles(project) == {"owner": "editor", "editor": "owner", "other": "viewer"}


def test_a_project_does_not_go_to_a_closed_account(project, editor, owner_client):
    User.objects.filter(pk=editor.user_id).update(is_active=False)
    page = owner_client.post(reverse("hand-over", args=[project.pk, editor.pk]), follow=True)

    assert "that account is closed" in text_of(page)
    assert roles(project)["owner"] == "owner"


def test_anyone_but_the_owner_may_leave(project, editor, owner_client, client_of):
    for client in (owner_client, client_of(editor.user)):
        client.post(reverse("leave-project", args=[project.pk]))

    assert roles(project) == {"owner": "owner"}


def test_a_shared_project_is_listed_once_with_its_true_size(project, make_estimate, editor, client_of):
    make_estimate(), make_estimate()

    listed = text_of(client_of(editor.user).get(reverse("projects")))

    assert listed.count("Autopilot") == 1
    assert "Editor 2 estimates" in listed


def test_an_editors_invitation_promotes_a_viewer(invite, project, make_user, client_of):
    guest = client_of(make_user("guest"))
    guest.post(invite("viewer"))
    guest.post(invite("editor"))

    assert roles(project)["guest"] == "editor"


def test_a_former_owner_cannot_finish_moving_an_estimate(project, make_estimate, editor, owner_client):
    estimate = make_estimate(team="student")
    publish_with("team", "student", retired=True)
    press_move(owner_client, estimate)
    owner_client.post(reverse("hand-over", args=[project.pk, editor.pk]))

    owner_client.post(reverse("wizard-edit", args=[estimate.pk, "team"]), {"team": "junior", "go": "report"})

    assert [revision.edition_id for revision in estimate.revisions.all()] == [estimate.revision.edition_id] * 2


def test_a_removed_members_record_no_longer_leads_into_the_project(estimate, editor, client_of):
    record = PastProject.objects.create(
        owner=editor.user, estimate=estimate, entry={"program": {"lines": 5}, "faults": 1}
    )
    theirs, url = client_of(editor.user), reverse("edit-past", args=[record.pk])
    assert theirs.get(url).context["from_estimate"] == estimate

    services.remove(member=editor, author=editor.user)

    assert theirs.get(url).context["from_estimate"] is None
