import json

import pytest
from django.urls import reverse

from coefficients_admin import services as editions
from coefficients_admin.models import AuditEntry, Edition, PublishedEditionError
from coefficients_admin.roles import set_methodologist
from coefficients_admin.selectors import current_edition, find_edition, public_editions, published_edition
from estimates import services
from estimates.kinds.system.links import copy_of
from estimates.models import Membership, Role
from estimates.pages.editions.impact import impact_of
from estimates.pages.transfer.exporting import export_project
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.problems import Refusal
from tests.coefficients_admin.workbench import TESTER
from tests.estimates.pages.transfer.projects import OURS, revision_in, send
from tests.pages import text_of, whole_report

REFERENCE = f"/editions/{OURS.id}/"


def ours_in(file):
    return next(edition for edition in file["editions"] if edition["id"] == OURS.id)


@pytest.fixture
def bench(make_user, client_of):
    methodologist = make_user("maria", is_superuser=True)
    set_methodologist(methodologist, True)
    return client_of(methodologist)


def test_members_follow_a_reports_sources_and_nobody_else_does(imported, owner, make_user, client_of, client, bench):
    viewer = make_user("viewer")
    Membership.objects.create(project=imported, user=viewer, role=Role.VIEWER)
    member = client_of(viewer)

    assert f'href="{REFERENCE}#team:senior"' in whole_report(member, imported.estimates.first().get_absolute_url()).text
    assert "Avionics 2 Private" in text_of(member.get(REFERENCE))
    for outsider in (client, bench):
        assert [outsider.get(REFERENCE + query).status_code for query in ("", "?download=csv")] == [404, 404]
    services.set_deleted(item=imported, deleted=True, author=owner)
    assert member.get(REFERENCE).status_code == 404


def test_it_is_invisible_to_the_workbench_the_reference_and_the_command(imported, bench):
    private, bundled = Edition.with_private.get(is_private=True), Edition.objects.get(name="relicast 2")
    root = reverse("admin:coefficients_admin_edition_changelist")

    for url in (root, f"{root}trail/", f"{root}{bundled.pk}/changes/", f"{root}{bundled.pk}/impact/", "/editions/"):
        page = bench.get(url)
        assert (page.status_code, "Avionics" in page.text) == (200, False)
    for tail in ("", "changes/", "impact/", "copy/", "current/", "publish/", "delete/", "trail/", "table/team/"):
        assert bench.get(f"{root}{private.pk}/{tail}").status_code == 404
    assert bench.get(f"{root}{bundled.pk}/changes/?against={private.pk}").status_code == 404
    assert [edition.name for edition in public_editions()] == ["relicast 2", "relicast 1"]
    assert not AuditEntry.objects.filter(edition_name="Avionics 2").exists()
    for asked in ("Avionics 2", OURS.id):
        with pytest.raises(Refusal) as refusal:
            find_edition(asked)
        assert refusal.value.problems[0].params["known"] == ["relicast 2", "relicast 1"]


def test_it_refuses_changes_as_a_published_one_does(imported):
    private = Edition.with_private.get(is_private=True)
    for change in (private.save, private.delete, private.rows.first().save, private.rows.all().delete):
        with pytest.raises(PublishedEditionError):
            change()


def test_the_impact_preview_does_not_quote_its_keys(file, owner_client):
    rows = ours_in(file)["rows"]
    rows.append(next(row for row in rows if row["table"] == "team") | {"key": "secret-lab"})
    revision_in(file, "Program")["document"]["team"] = "secret-lab"
    send(owner_client, file)

    assert impact_of(current_edition()).retired_in_use == [("A row of a private edition", 1)]


def test_a_copy_of_the_project_keeps_access(imported, make_user, client_of):
    other = make_user("other")
    imported.memberships.update(user=other)
    services.copy_project(project=imported, owner=other)
    imported.memberships.all().delete()

    assert client_of(other).get(REFERENCE).status_code == 200


def test_a_second_project_shares_the_rows_and_not_the_name(file, imported, make_user, client_of, owner_client):
    other = client_of(make_user("other"))
    ours_in(file)["name"] = "Theirs"
    program = send(other, file).context["project"].estimates.first()

    assert Edition.with_private.count() == 3
    assert program.revision.result["edition"] == {"id": OURS.id, "name": "Theirs"}
    for member, secret in ((other, "Avionics"), (owner_client, "Theirs")):
        page = member.get(REFERENCE)
        assert (page.status_code, secret in page.text) == (200, False)


# With real commits, since the revisions' foreign keys are checked only then.
@pytest.mark.django_db(transaction=True)
def test_a_methodologist_can_publish_the_same_tables_later(file, imported, client, owner_client, bench):
    assert published_edition(OURS.id).name == "Avionics 2"
    draft, _changes = editions.import_draft(content=OURS, by=TESTER)
    assert bench.get(reverse("admin:edition-publish", args=[draft.pk])).context["twin"] is None
    editions.publish(draft=draft, note="Adopted", name="Company 3", by=TESTER)
    program = imported.estimates.first()

    assert (program.revision.edition.pk, published_edition(OURS.id).name) == (draft.pk, "Company 3")
    assert not Edition.with_private.filter(is_private=True).exists()
    assert "Company 3 Current" in text_of(client.get(REFERENCE))
    assert owner_client.get(program.get_absolute_url()).status_code == 200
    assert "only its members" not in text_of(send(owner_client, file))


def test_the_hash_is_recomputed_so_changed_rows_cannot_pass_for_a_published_edition(file, owner_client):
    claimed = next(edition for edition in file["editions"] if edition["id"] == bundled_edition().id)
    next(row for row in claimed["rows"] if (row["table"], row["key"]) == ("area.density", "aviation"))["value"] /= 2
    page = send(owner_client, file)
    first = page.context["project"].estimates.first().revisions.get(number=1)

    assert first.edition.is_private
    assert first.result["edition"] == {"id": first.edition_id, "name": f"relicast 2 ({first.edition_id[:6]})"}
    assert "kept and flagged: Program, Spare, System." in text_of(page)
    assert current_edition().id == bundled_edition().id


def test_naming_a_private_edition_does_not_export_it(imported, make_user):
    other = make_user("other")
    project = services.create_project(owner=other, name="Other")
    document = {"kind": "system", "blocks": {"a": copy_of(imported.estimates.first().revision)}, "structure": "a"}
    services.create_estimate(project=project, author=other, document=document, edition=current_edition())

    assert [edition["name"] for edition in json.loads(export_project(project))["editions"]] == ["relicast 2"]
