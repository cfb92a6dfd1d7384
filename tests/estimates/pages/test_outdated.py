"""A stored result keeps its figures, and says so everywhere if today's engine would give others."""

import pytest
from django.db.models import QuerySet
from django.test import Client
from django.urls import reverse

from estimates import services
from estimates.api.tokens import issue_token
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.system.links import copy_of
from estimates.links import program_snapshot, source_of
from estimates.models import Membership, Recheck, Revision
from estimates.pages import outdated, project_warnings
from estimates.pages.sharing.services import create_share
from reliability.engine import ENGINE_VERSION
from reliability.engine.versions import moved_figures
from reliability.wording.figures import short_duration
from tests.engine.architecture.documents import architecture, component
from tests.estimates.pages.test_project_warnings import add, everywhere  # noqa: F401
from tests.helpers import result_of
from tests.pages import text_of
from tests.releases.drafts import form_at

OUTDATED = "figures are outdated"
PROGRAM = {"lines": 50_000, "testing": 20}
LOG = {"kind": "growth", "failures": [3, 10, 25, 47], "planned": 200}


def kinds(Q):
    """A document of each kind whose figures depend on Q, which here stands for what a later engine corrects."""
    program = PROGRAM | {"testing": Q}
    return {
        "program": program,
        "system": {"kind": "system", "blocks": {"app": {"program": program}}, "structure": "app"},
        "growth": LOG | {"program": program},
        "architecture": architecture(component("a", PF=1 / Q)),
        "topology": {"kind": "topology", "modules": 3, "p_module": 1 / Q},
    }


def from_earlier_engine(estimate, result=None):
    changes = {"engine_version": ENGINE_VERSION - 1} | ({"result": result.to_json()} if result else {})
    QuerySet(Revision).filter(pk=estimate.current_id).update(**changes)
    estimate.current.refresh_from_db()
    return estimate


@pytest.fixture
def old(add):  # noqa: F811
    return lambda kind="program": from_earlier_engine(add(kinds(20)[kind]), result_of(kinds(40)[kind]))


def codes(estimate):
    estimate.refresh_from_db()
    return [one.code for one in project_warnings.report_input(estimate).result.warnings]


def recompute(client, estimate, base=1):
    client.post(reverse("recompute", args=[estimate.pk]), {"base": base})
    estimate.refresh_from_db()
    return estimate.revision


@pytest.mark.slow
@pytest.mark.parametrize("kind", kinds(20))
def test_outdated_figures_are_told_everywhere(kind, old, add, everywhere, owner_client, project):  # noqa: F811
    texts = everywhere(old(kind), add(kinds(20)[kind]))

    assert [place for place, text in texts.items() if OUTDATED not in text] == []
    assert owner_client.get(project.get_absolute_url()).text.count("outdated figures") == 1


@pytest.mark.parametrize("kind", kinds(20))
def test_an_earlier_engines_equal_figures_are_not_outdated(kind, add):  # noqa: F811
    assert "outdated" not in codes(from_earlier_engine(add(kinds(20)[kind])))


def test_a_list_recomputes_once(old, owner_client, project, monkeypatch):
    old()
    owner_client.get(project.get_absolute_url())
    monkeypatch.delattr(outdated, "recompute")

    assert "outdated figures" in owner_client.get(project.get_absolute_url()).text


def test_what_there_was_no_time_to_check_says_so_and_is_checked_later(old):
    estimate = old()

    assert project_warnings.report_inputs([estimate], patience=-1)[0].result.warnings[0].code == "unchecked"
    assert not Recheck.objects.exists()
    assert codes(estimate)[0] == "outdated"


@pytest.mark.parametrize("kind", kinds(20))
def test_one_page_shows_both_and_saves_the_new_figures(kind, old, owner_client):
    estimate, url = (one := old(kind)), reverse("recompute", args=[one.pk])
    before = estimate.revision.result
    assert url in owner_client.get(estimate.get_absolute_url()).text
    assert "Save the new figures" in owner_client.get(url).text

    saved = recompute(owner_client, estimate)

    assert (saved.number, saved.engine_version) == (2, ENGINE_VERSION)
    assert saved.result == result_of(kinds(20)[kind]).to_json()
    assert estimate.revisions.get(number=1).result == before
    assert "outdated" not in codes(estimate)
    assert "2. Recomputed" in text_of(owner_client.get(reverse("estimate-history", args=[estimate.pk])))
    assert recompute(owner_client, estimate).number == 2


def test_a_viewer_sees_both_and_cannot_save(old, make_user, client_of):
    estimate, viewer = old(), make_user("viewer")
    Membership.objects.create(project=estimate.project, user=viewer, role="viewer")
    page = client_of(viewer).get(reverse("recompute", args=[estimate.pk]))
    mttf = result_of(PROGRAM).mttf

    assert f"hours {2 * mttf:.4g} {mttf:.4g} ×0.5" in text_of(page)
    assert "Save the new figures" not in page.text
    assert "report.pdf" not in page.text
    assert recompute(client_of(viewer), estimate).number == 1


def test_the_api_saves_an_unchanged_document_once(old, owner):
    api, address = Client(headers={"Authorization": f"Bearer {issue_token(user=owner, name='t')}"}), old().pk
    body = {"revision": 1, "document": PROGRAM}

    answers = [api.put(f"/api/v1/estimates/{address}", body, content_type="application/json") for _ in range(2)]

    assert [answer.json()["revision"] for answer in answers] == [2, 2]


def test_a_link_keeps_its_figures_and_its_warning(old, owner, owner_client):
    estimate = old()
    url = create_share(project=estimate.project, estimates=[estimate], author=owner).get_absolute_url()
    recompute(owner_client, estimate)

    assert OUTDATED in text_of(Client().get(url))
    assert f"{result_of(kinds(40)['program']).mttf:.2g} hours" in text_of(Client().get(url))


def test_restoring_old_figures_makes_a_revision_that_is_outdated(old, owner, owner_client):
    estimate = old()
    recompute(owner_client, estimate)

    services.restore_revision(earlier=estimate.revisions.get(number=1), base=2, author=owner)

    assert (codes(estimate)[0], estimate.revision.number) == ("outdated", 3)


def holding(kind, source, result=None):
    copy = program_snapshot(source.revision) | ({"result": result} if result else {})
    if kind == "growth":
        return LOG | copy | {"source": source_of(source)}
    return {"kind": "system", "blocks": {"app": copy_of(source.revision) | copy}, "structure": "app"}


@pytest.fixture
def old_holder(add):  # noqa: F811
    def make(kind, source):
        document = holding(kind, source, source.revision.result)
        holder = add(document)
        QuerySet(Revision).filter(pk=holder.current_id).update(document={"format": 1} | document)
        return from_earlier_engine(holder, result_of(document))

    return make


@pytest.mark.parametrize("kind", ["system", "growth"])
@pytest.mark.parametrize("is_source_first", [False, True])
def test_the_holder_of_an_outdated_copy_is_outdated(kind, is_source_first, old, old_holder, owner_client):
    source = old()
    holder = old_holder(kind, source)
    before = holder.revision.result
    if is_source_first:
        recompute(owner_client, source)
    assert {"outdated", "source_changed"} & set(codes(holder)) == {"outdated"}

    saved = recompute(owner_client, holder)

    assert saved.result == result_of(holding(kind, source)).to_json() != before
    assert {"outdated", "source_changed"} & set(codes(holder)) == set()


def test_a_new_link_takes_todays_figures(old):
    assert program_snapshot(old().revision)["result"]["lambda"] == pytest.approx(result_of(PROGRAM).rate)


def test_a_rate_copied_from_outdated_figures_says_so(old, add, owner_client):  # noqa: F811
    source = old()
    part = component("a", PF=None, source=source_of(source)) | {"lambda": source.revision.result["lambda"]}
    holder = add(architecture(part, time_unit="s"))
    assert codes(holder) == ["source_outdated"]

    recompute(owner_client, source)

    assert codes(holder) == ["source_changed"]


def test_answers_that_are_now_refused_keep_their_figures(old, owner_client):
    estimate = old()
    QuerySet(Revision).update(document=PROGRAM | {"team": "unheard of"})

    assert codes(estimate)[0] == "outdated"
    assert "unheard of" in text_of(owner_client.get(reverse("recompute", args=[estimate.pk])))
    assert recompute(owner_client, estimate).number == 1


@pytest.mark.parametrize("kind", ["program", "architecture", "topology", "linked system", "linked growth"])
def test_saving_in_the_editor_with_no_change_stores_the_figures_that_it_shows(kind, old, old_holder, owner_client):
    estimate = old_holder(kind.split()[1], old()) if " " in kind else old(kind)
    editor = owner_client.get(PRESENTATIONS[estimate.kind].editor_url(estimate), follow=True)
    address = editor.redirect_chain[-1][0] if editor.redirect_chain else editor.wsgi_request.get_full_path()
    expected = outdated.recompute(estimate.revision, estimate.project_id)[1]
    if estimate.kind == "system":
        assert short_duration(expected["mttf"]) in editor.text

    owner_client.post(address, form_at(owner_client, address) | {"go": "report"}, follow=True)

    assert "outdated" not in codes(estimate)
    assert (estimate.revision.number, moved_figures(expected, estimate.revision.result)) == (2, [])


def test_ways_are_set_against_todays_figures(add, owner_client):  # noqa: F811
    asked = {"requirement": {"mttf": 6}}
    estimate = from_earlier_engine(add(PROGRAM | asked), result_of(kinds(40)["program"] | asked))

    page = text_of(owner_client.get(reverse("ways", args=[estimate.pk])))

    assert f"{result_of(PROGRAM).rate:.3g}" in page
