import io
import json
import zipfile
from itertools import count
from types import SimpleNamespace

import pytest
from django.urls import reverse

from coefficients_admin.models import Edition
from estimates import services
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Estimate, Membership, Project, Revision, Role
from estimates.pages.sharing.services import create_share
from estimates.pages.transfer import exporting
from estimates.pages.transfer.exporting import export_project
from reliability.engine import time_limit
from tests.estimates.pages.transfer.projects import import_project, revision_in, send
from tests.pages import text_of

FLAG = "kept as they stood in an imported file"


def test_a_project_comes_back_whole(file, imported):
    again = export_project(imported).decode()
    for before, after in zip(file["estimates"], json.loads(again)["estimates"], strict=True):
        assert before["id"] != after["id"]
        again = again.replace(after["id"], before["id"])

    assert json.loads(again) == file
    assert [(one["name"], len(one["revisions"])) for one in file["estimates"]] == [
        *(("Program", 2), ("Spare", 1), ("System", 1), ("Topology", 1), ("Architecture", 1))
    ]
    # The paper's aviation program, by seniors whose factor is 0.5.
    assert imported.estimates.get(name="Program").revision.result["lambda"] == pytest.approx(0.08030066688 / 2)


def test_it_has_one_member_and_no_links_and_every_page_opens(file, owner, owner_client):
    page = send(owner_client, file)
    project = page.context["project"]

    assert "gave the same figures" in text_of(page)
    assert list(project.memberships.values_list("user", "role")) == [(owner.pk, Role.OWNER)]
    assert not project.shares.exists()
    assert "sender" not in json.dumps(file)
    for estimate in project.estimates.filter(deleted_at=None):
        assert FLAG not in text_of(owner_client.get(estimate.get_absolute_url()))
        assert owner_client.get(PRESENTATIONS[estimate.kind].editor_url(estimate)).status_code == 200
    assert "Автопилот" in text_of(owner_client.get(reverse("projects"), {"q": "topol"}))


def test_links_lead_to_the_new_estimates(imported, owner_client):
    program, spare, system, topology = imported.estimates.all()[:4]
    blocks = system.revision.document["blocks"]

    assert blocks["app"]["link"] == {"estimate": str(program.pk), "revision": 1}
    assert (blocks["spare"]["link"]["estimate"], bool(spare.deleted_at)) == (str(spare.pk), True)
    assert topology.revision.document["source"]["estimate"] == str(program.pk)
    owner_client.post(reverse("system-update", args=[system.pk]))
    assert Estimate.objects.get(pk=system.pk).revision.document["blocks"]["app"]["link"]["revision"] == 2


@pytest.mark.parametrize("target", ["not an id", None])
def test_a_link_out_of_the_file_reaches_nothing(file, estimate, owner_client, target):
    revision_in(file, "System")["document"]["blocks"]["app"]["link"]["estimate"] = target or str(estimate.pk)
    system = send(owner_client, file).context["project"].estimates.get(name="System")

    assert not Estimate.objects.filter(pk=system.revision.document["blocks"]["app"]["link"]["estimate"]).exists()
    assert owner_client.get(reverse("system-edit", args=[system.pk])).status_code == 200


@pytest.mark.parametrize(
    ("name", "field"), [("Program", "lambda"), ("System", "mttf"), ("Architecture", "TR"), ("Topology", "p_link")]
)
def test_a_result_that_differs_is_kept_and_flagged_wherever_it_goes(file, owner, owner_client, client, name, field):
    claimed = revision_in(file, name)["result"]
    claimed[field] *= 2
    page = send(owner_client, file)
    estimate = page.context["project"].estimates.get(name=name)
    share = create_share(project=estimate.project, estimates=[estimate], author=owner)
    copy = services.copy_project(project=estimate.project, owner=owner).estimates.get(name=name)
    again = send(owner_client, export_project(estimate.project)).context["project"].estimates.get(name=name)

    assert f"kept and flagged: {name}." in text_of(page)
    assert estimate.revision.result[field] == claimed[field]
    for shown in (estimate, copy, again):
        assert text_of(owner_client.get(shown.get_absolute_url())).count(f"did not confirm: {field}.") == 1
    assert FLAG in text_of(client.get(share.get_absolute_url()))


def test_the_flag_gives_both_figures_and_an_edit_clears_it(file, owner, owner_client):
    revision_in(file, "Program")["result"]["lambda"] = 0.001
    estimate = send(owner_client, file).context["project"].estimates.get(name="Program")
    url = estimate.get_absolute_url()

    assert "gives λ as 0.001. Recomputed here, it is 0.0402." in text_of(owner_client.get(url))
    edition = estimate.revision.edition.content()
    services.save_estimate(estimate=estimate, base=2, author=owner, document={"lines": 9}, edition=edition)
    assert FLAG not in text_of(owner_client.get(url))


def test_a_result_copied_into_a_system_is_recomputed_too(file, owner_client):
    system = revision_in(file, "System")
    system["document"]["blocks"]["app"]["result"]["lambda"] /= 100
    del system["result"]
    estimate = send(owner_client, file).context["project"].estimates.get(name="System")

    assert "did not confirm: blocks.app." in text_of(owner_client.get(estimate.get_absolute_url()))


def test_rounding_and_fields_that_an_older_release_lacked_are_no_difference(file, owner_client):
    result = revision_in(file, "Program")["result"]
    result["lambda"] *= 1 + 1e-9
    del result["sensitivity"]

    assert "gave the same figures" in text_of(send(owner_client, file))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_again_by_a_windows_editor(file, owner_client, encoding):
    content = json.dumps(file, ensure_ascii=False, indent=2).replace("\n", "\r\n").encode(encoding)

    assert "gave the same figures" in text_of(send(owner_client, content))


def test_only_those_who_may_edit_can_export(imported, owner_client, client):
    url = reverse("export-project", args=[imported.pk])
    Membership.objects.update(role=Role.EDITOR)
    assert ".relicast.json" in owner_client.get(url)["Content-Disposition"]
    Membership.objects.update(role=Role.VIEWER)

    assert (owner_client.get(url).status_code, client.get(url).status_code) == (404, 302)


def test_past_the_limit_the_latest_and_the_linked_revisions_export(imported, owner, owner_client, monkeypatch):
    program = imported.estimates.get(name="Program")
    edition = program.revision.edition.content()
    services.save_estimate(estimate=program, base=2, author=owner, document={"lines": 9}, edition=edition)
    monkeypatch.setattr(exporting, "MAX_REVISIONS", 6)
    url = reverse("export-project", args=[imported.pk])
    file = owner_client.get(url, {"revisions": "latest"}).json()

    assert "Export only the latest revisions" in text_of(owner_client.get(url))
    assert [revision["number"] for revision in file["estimates"][0]["revisions"]] == [1, 3]
    assert "gave the same figures" in text_of(send(owner_client, file))


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda file: file.pop("kind"), "not a relicast project file"),
        (lambda file: file.update(format=2, more=1), "newer relicast"),
        (lambda file: file.update(members=[]), "no field “members”"),
        (lambda file: file.update(name="x" * 201), "name: Too long"),
        (lambda file: file["estimates"].append(file["estimates"][0]), "estimates.5: An earlier item"),
        (lambda file: revision_in(file, "Program").update(number=1), "revisions.1: An earlier item"),
        (lambda file: revision_in(file, "Program").update(created_at="today"), "Must be a date"),
        (lambda file: revision_in(file, "Program").update(edition="gone"), "no edition with this id"),
        (lambda file: revision_in(file, "Program").update(revision_in(file, "Topology"), number=2), "of one kind"),
        (
            lambda file: revision_in(file, "Topology")["document"].update(modules=0),
            "revisions.0.document.modules: Must",
        ),
        (lambda file: revision_in(file, "Topology")["result"].update(modules=10**9), "belongs to other answers"),
        (lambda file: revision_in(file, "Program")["result"].update(trace=[]), "result is damaged"),
        (lambda file: revision_in(file, "Program")["result"].update(warnings=[{"code": "x"}]), "result is damaged"),
        (lambda file: revision_in(file, "Program")["result"].update(A=float("nan")), "result.A: This number"),
        (lambda file: revision_in(file, "System")["document"]["blocks"]["app"]["program"].update(x="\0"), "character"),
        (lambda file: [row.update(value=0) for one in file["editions"] for row in one["rows"]], "editions.0.area"),
        (lambda file: file["editions"][1].update(rows=[]), "needs this row"),
    ],
)
def test_a_bad_file_changes_nothing(file, owner_client, spoil, says):
    spoil(file)

    assert says in text_of(send(owner_client, file))
    assert (Project.objects.count(), Edition.with_private.count()) == (0, 2)


def test_a_failure_while_writing_leaves_nothing(file, owner, monkeypatch):
    monkeypatch.setattr(Revision.objects, "bulk_create", lambda *args, **kwargs: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        import_project(content=json.dumps(file).encode(), owner=owner)

    assert (Project.objects.count(), Edition.with_private.count()) == (0, 2)


def test_work_is_bounded(file, owner_client, monkeypatch):
    assert "limit of 10 MB" in text_of(send(owner_client, b" " * (10 * 2**20 + 1)))
    monkeypatch.setattr(time_limit, "MAX_SECONDS", 0)

    assert "seconds of work" in text_of(send(owner_client, file))


def test_the_limit_on_work_holds_inside_one_document(file, owner_client, monkeypatch):
    # Each look at the clock takes a second, however fast the machine is.
    monkeypatch.setattr(time_limit, "time", SimpleNamespace(thread_time=count().__next__))
    monkeypatch.setattr(time_limit, "MAX_SECONDS", 500)
    file["estimates"] = [one for one in file["estimates"] if one["name"] == "Architecture"]
    assert "seconds of work" not in text_of(send(owner_client, file))
    components = revision_in(file, "Architecture")["document"]["components"]
    components += components[:1] * 900

    assert "seconds of work" in text_of(send(owner_client, file))


@pytest.mark.parametrize("latest_only", [False, True])
def test_a_restored_revision_stays_marked(imported, owner, owner_client, latest_only):
    program = imported.estimates.get(name="Program")
    for number, base in ((1, 2), (2, 3)):
        services.restore_revision(earlier=program.revisions.get(number=number), base=base, author=owner)
    again = send(owner_client, export_project(imported, latest_only)).context["project"].estimates.first()

    assert (again.revision.number, again.revision.restored_from) == (4, 2)
    assert owner_client.get(reverse("estimate-history", args=[again.pk])).status_code == 200


@pytest.mark.slow
def test_the_flag_is_in_a_downloaded_document(file, owner_client):
    revision_in(file, "Program")["result"]["lambda"] *= 2
    estimate = send(owner_client, file).context["project"].estimates.get(name="Program")
    content = owner_client.get(estimate.get_absolute_url() + "report.docx").getvalue()

    assert FLAG in zipfile.ZipFile(io.BytesIO(content)).read("word/document.xml").decode()
