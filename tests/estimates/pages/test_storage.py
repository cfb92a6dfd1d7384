"""The allowance of storage, and deleting for good."""

import json
from dataclasses import replace
from importlib import import_module
from uuid import uuid4

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import bulk, services, storage
from estimates.access import Forbidden
from estimates.accounts.models import Token, User
from estimates.accounts.throttle import VISITORS_BYTES
from estimates.editor import versions
from estimates.kinds.program import past_projects
from estimates.links import program_snapshot, source_of
from estimates.models import Draft, Estimate, Membership, PastProject, Project, Revision, Share
from estimates.pages.housekeeping import remove_expired
from estimates.pages.project_warnings import report_input
from estimates.pages.sharing.services import create_share, revoke_share
from estimates.pages.teams.services import hand_over, invite
from estimates.pages.transfer.exporting import export_project
from tests.estimates.api.conftest import Caller, errors_of, issue_token
from tests.estimates.kinds.growth.logs import WEEKLY
from tests.forms import choose, hidden_fields
from tests.pages import text_of, value_of

AUTOSAVE = {"HX-Request": "true"}


def used(user):
    return storage.usage_of(user).used


def finished(name="Old"):
    return {"id": str(uuid4()), "program": {"name": name, "lines": 900}, "faults": 4}


def delete(item, author):
    services.set_deleted(item=item, deleted=True, author=author)


@pytest.fixture
def fill(settings, make_estimate):
    """Gives the owner an estimate that takes all of the allowance."""
    settings.STORAGE_MEGABYTES = 1

    def with_ballast():
        storage.charge(ballast := make_estimate("Ballast"), storage.MEGABYTE)
        return ballast

    return with_ballast


@pytest.fixture
def editor(make_user, project):
    return Membership.objects.create(project=project, user=make_user("ed"), role="editor").user


@pytest.mark.parametrize("part", [1, 50])
def test_the_charge_follows_what_is_stored_however_it_is_written(estimate, project, owner, monkeypatch, part):
    monkeypatch.setattr(bulk, "PART_REVISIONS", part)
    for base in (1, 2):
        services.save_estimate(
            estimate=estimate, base=base, author=owner, document={"lines": base}, edition=current_edition()
        )
    stored = sum(1000 + len(json.dumps([one.document, one.result])) for one in Revision.objects.all())
    before = used(owner)
    assert before == pytest.approx(1000 + stored, rel=0.01)

    services.copy_project(project=project, owner=owner)

    assert used(owner) == pytest.approx(2 * before, rel=0.01)


def test_the_owner_is_charged_for_a_teams_work_until_the_project_is_handed_over(project, owner, editor):
    added = services.create_estimate(project=project, author=editor, document={"lines": 5}, edition=current_edition())
    unshared = used(owner)
    share = create_share(project=project, estimates=[added], author=editor)
    assert (used(editor), used(owner) > unshared > 1000) == (0, True)

    revoke_share(share=share, author=editor)
    hand_over(member=project.memberships.get(user=editor), owner=owner, author=owner)

    assert (used(editor), used(owner)) == (unshared, 0)


def test_nothing_grows_past_the_allowance_and_the_rest_goes_on(estimate, project, owner, owner_client, fill):
    file = SimpleUploadedFile("a.json", json.dumps(json.loads(export_project(project)) | {"name": "New"}).encode())
    fill()
    call, before, url = Caller(issue_token(user=owner, name="CI")), used(owner), estimate.get_absolute_url()
    pages = [
        owner_client.post(url + "copy/"),
        owner_client.post(project.get_absolute_url() + "copy/"),
        owner_client.post(reverse("add-example", args=["worked"])),
        owner_client.post(reverse("links", args=[project.pk]) + f"?e={estimate.pk}"),
        owner_client.post(reverse("add-past"), {"name": "Old", "lines": "900", "faults": "4"}),
        owner_client.post(reverse("import-project"), {"file": file}, follow=True),
    ]
    if "matches-seen" in pages[-1].text:
        pages[-1] = choose(owner_client, pages[-1], "add")
    calls = [
        call("POST /projects", {"name": "More"}),
        call(f"POST /projects/{project.pk}/estimates", {"document": {"lines": 5}}),
        call(f"PUT /estimates/{estimate.pk}", {"revision": 1, "document": {"lines": 5}}),
    ]

    assert [(page.status_code, "There is no room" in page.text) for page in pages] == [(422, True)] * len(pages)
    assert [errors_of(one) for one in calls] == [{"": "storage_full"}] * len(calls)
    assert (used(owner), Project.objects.count()) == (before, 1)
    assert owner_client.get(url).status_code == owner_client.get(reverse("storage")).status_code == 200
    assert owner_client.post(url + "rename/", {"name": "Still mine"}).status_code == 302


def test_a_large_write_stops_where_the_room_ends_and_leaves_nothing(project, owner, settings, monkeypatch):
    settings.STORAGE_MEGABYTES, made = 1, []
    monkeypatch.setattr(bulk, "PART_REVISIONS", 2)

    def revisions():
        for _place in range(100):
            made.append(
                services.first_revision(project=project, author=owner, document={"lines": 5}, edition=current_edition())
            )
            made[-1].result["padding"] = "x" * 100_000
            yield made[-1]

    with pytest.raises(storage.StorageFull):
        services.store(project=project, author=owner, revisions=revisions())

    assert len(made) <= 12
    assert (Revision.objects.count(), Project.objects.count()) == (0, 1)


def test_a_refused_save_keeps_its_draft_and_is_sent_again_once_there_is_room(estimate, owner, editor, client_of, fill):
    ballast, client, step = fill(), client_of(editor), estimate.get_absolute_url() + "edit/program/"
    state = hidden_fields(client.get(step), 'name="page"')
    refused = client.post(step, state | {"lines": "42k", "go": "report"})

    assert refused.status_code == 422
    assert "that owner has" in text_of(refused)
    assert value_of(client.get(step), "lines") == "42k"

    delete(ballast, owner)
    assert client.post(step, hidden_fields(refused, "Send again")).status_code == 422
    services.delete_for_good(item=ballast, author=owner)
    assert client.post(step, hidden_fields(refused, "Send again")).url == estimate.get_absolute_url()
    assert Estimate.objects.get().revision.document["lines"] == 42000


def test_a_visitors_answers_stay_a_draft_when_their_account_is_full(client, owner, password, fill):
    fill()
    client.post("/new/program/", {"lines": "42k"})

    page = client.post(reverse("sign-in"), {"username": "owner", "password": password}, follow=True)

    assert page.status_code == 200
    assert Draft.objects.get(user=owner).answers["lines"] == "42k"


def test_an_administrator_gives_more_and_zero_means_no_limit(
    owner, make_user, client_of, fill, settings, make_estimate
):
    fill()
    administrator = client_of(make_user("root", is_staff=True, is_superuser=True))
    account = {"username": "owner", "role": "user", "is_active": "on", "extra_megabytes": "1"}
    administrator.post(reverse("admin:accounts_user_change", args=[owner.pk]), account)
    fill()
    with pytest.raises(storage.StorageFull):
        make_estimate()

    settings.STORAGE_MEGABYTES = 0
    assert make_estimate()


def test_drafts_have_an_allowance_of_their_own_and_can_be_discarded(owner_client, owner, estimate, settings):
    def autosave():
        typed = {"name": "x" * 30_000, "lines": "5" * 30_000}
        return owner_client.post(f"/new/program/?draft={uuid4()}", typed, headers=AUTOSAVE).status_code

    settings.STORAGE_MEGABYTES = 1
    statuses = [autosave() for _tab in range(120)]
    assert (statuses[0], statuses[-1]) == (204, 422)
    assert storage.drafts_usage(owner).used <= storage.MEGABYTE / 10

    owner_client.post(reverse("discard-drafts"))
    assert (autosave(), Estimate.objects.count()) == (204, 1)


def test_visitors_drafts_are_charged_to_their_address(client, db, monkeypatch):
    def autosave(address):
        path = f"/new/program/?draft={uuid4()}"
        return client.post(path, {"lines": "5"}, headers=AUTOSAVE, REMOTE_ADDR=address).status_code

    monkeypatch.setattr(versions, "VISITORS_BYTES", replace(VISITORS_BYTES, most=2500))

    assert [autosave("127.0.0.1") for _tab in range(3)] + [autosave("127.0.0.2")] == [204, 204, 429, 204]
    assert Draft.objects.count() == 3


def test_the_upgrade_measures_what_is_there_and_stops_nobody(estimate, project, owner, editor, monkeypatch):
    create_share(project=project, estimates=[estimate], author=editor)
    past_projects.add_past_projects(owner=owner, entries=[finished()])
    charged, migration = used(owner), import_module("estimates.migrations.0013_storage")
    for model in (Estimate, Share, PastProject):
        model.objects.update(size=0)
    monkeypatch.setattr(migration, "_MUCH", 2000)
    monkeypatch.setattr(migration, "_MEGABYTE", 1000)

    migration.measure(apps, None)

    # PostgreSQL counts a Russian letter once, and a write is charged for its six-character escape.
    assert used(owner) == pytest.approx(charged, rel=0.2)
    assert dict(User.objects.values_list("username", "extra_megabytes")) == {"owner": used(owner) // 1000 - 1, "ed": 0}


def test_a_project_goes_for_good_only_when_deleted_and_confirmed(estimate, project, owner, owner_client, client):
    link = create_share(project=project, estimates=[estimate], author=owner).get_absolute_url()
    invite(issuer=owner, project=project, role="viewer")
    owner_client.post(estimate.get_absolute_url() + "edit/program/", {"lines": "1k"}, headers=AUTOSAVE)
    purge, before = reverse("purge-project", args=[project.pk]), used(owner)
    assert owner_client.post(purge).status_code == 404

    delete(project, owner)
    Project.objects.update(deleted_at="2001-01-01T00:00Z")
    remove_expired()
    assert purge in owner_client.get(reverse("storage")).text
    assert "1 share link" in owner_client.get(purge).text
    assert used(owner) == before

    owner_client.post(purge)

    assert [model.objects.count() for model in (Project, Estimate, Revision, Share, Draft, Token)] == [0] * 6
    assert (used(owner), client.get(link).status_code) == (0, 404)


def test_what_refers_to_an_estimate_outlives_it(estimate, make_estimate, project, owner, owner_client, client):
    other, edition = make_estimate("Other"), current_edition()
    document = WEEKLY | program_snapshot(estimate.revision) | {"source": source_of(estimate), "planned": 90}
    log = services.create_estimate(project=project, author=owner, document=document, edition=edition)
    with_it, without = (
        create_share(project=project, estimates=chosen, author=owner).get_absolute_url()
        for chosen in ([estimate, other], [other])
    )
    past_projects.add_past_projects(owner=owner, entries=[finished()], estimate=estimate)
    delete(estimate, owner)

    owner_client.post(reverse("purge-estimate", args=[estimate.pk]))

    assert (set(Estimate.objects.all()), Project.objects.count()) == ({other, log}, 1)
    assert (client.get(with_it).status_code, client.get(without).status_code) == (404, 200)
    assert owner_client.get(reverse("edit-past", args=[PastProject.objects.get().pk])).status_code == 200
    assert Estimate.objects.get(pk=log.pk).revision.result == log.revision.result
    assert "source_gone" in [warning.code for warning in report_input(log).result.warnings]
    assert owner_client.post(log.get_absolute_url() + "log/", {"go": "report"}).url == log.get_absolute_url()
    call = Caller(issue_token(user=owner, name="CI"))
    read = call(f"GET /estimates/{log.pk}").json()
    changed = {"revision": read["revision"], "document": read["document"] | {"planned": 99}}
    assert call(f"PUT /estimates/{log.pk}", changed).status_code == 200
    assert services.copy_project(project=project, owner=owner).estimates.count() == 2
    assert len(json.loads(export_project(project))["estimates"]) == 2


def test_the_service_refuses_an_editor_and_what_was_restored_meanwhile(estimate, owner, editor):
    delete(estimate, editor)
    with pytest.raises(Forbidden):
        services.delete_for_good(item=estimate, author=editor)

    Estimate.objects.update(deleted_at=None)
    with pytest.raises(Forbidden):
        services.delete_for_good(item=estimate, author=owner)


def test_only_ones_own_deleted_and_ticked_records_go_for_good(owner, owner_client, editor):
    past_projects.add_past_projects(owner=owner, entries=[finished(name) for name in ("ticked", "unticked", "live")])
    past_projects.add_past_projects(owner=editor, entries=[finished("theirs")])
    records = {str(record): record for record in PastProject.objects.all()}
    for name in ("ticked", "unticked", "theirs"):
        past_projects.set_deleted(owner=records[name].owner, record=records[name], deleted=True)
    before = used(owner)

    sent = [records[name].pk for name in ("ticked", "live", "theirs")]
    page = owner_client.post(reverse("purge-past"), {"record": [*sent, "nonsense"]}, follow=True)

    assert {str(record) for record in PastProject.objects.all()} == {"unticked", "live", "theirs"}
    assert before - used(owner) == records["ticked"].size > 0
    assert ("unticked" in page.text, "theirs" in page.text) == (True, False)
