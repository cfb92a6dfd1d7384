"""What a new edition does, and does not do, to estimates."""

from dataclasses import replace
from typing import Annotated

import pytest
from django.urls import reverse

from coefficients_admin.services import make_current
from estimates import services
from estimates.kinds.presentation import EditionEffects
from estimates.kinds.registry import PRESENTATIONS
from estimates.kinds.reports import REPORTS
from estimates.models import Draft, Estimate, Membership
from estimates.pages.projects.reports import edition_notice
from estimates.pages.sharing.services import create_share
from estimates.reports.blocks import Report
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.kind import Kind
from reliability.engine.kinds import KINDS
from reliability.engine.results import EditionName, Result
from reliability.engine.schema import Accepts, Document, Key, OneOf
from tests.coefficients_admin.workbench import TESTER, draft_with, press_move, publish_with
from tests.pages import charts_of, text_of, value_of, whole_report


def revision(estimate):
    return Estimate.objects.get(pk=estimate.pk).revision


def test_the_impact_counts_everything_and_names_only_ones_own(bench, methodologist, make_estimate, owner):
    for answers in ({"team": "senior"}, {"team": {"senior": 1, "middle": 3}}, {"team": "junior"}):
        make_estimate("Secret plan", **answers)
    services.set_deleted(item=make_estimate(team="senior"), deleted=True, author=owner)
    own = services.create_project(owner=methodologist, name="<b>Mine</b>")
    document = {"area": "aviation", "lines": 1000, "team": "senior"}
    rate = services.create_estimate(
        project=own, author=methodologist, document=document, edition=bundled_edition()
    ).revision.result["lambda"]

    page = bench.get(reverse("edition-impact", args=[draft_with("team", "senior", value=1.4).pk]))

    text = text_of(page)
    # (1.4 + 3) / (0.7 + 3) for the mixed team.
    assert "λ would move in 3 estimates of 4, typically ×2. The changes run from ×1.19 to ×2." in text
    assert charts_of(page)[0]["data"][0]["x"] == [0, 1, 0, 1, 2]
    assert f"Baseline <b>Mine</b> {rate:.4g} {2 * rate:.4g} ×2" in text
    assert "Secret plan" not in page.text
    assert "Autopilot" not in page.text


def test_the_impact_counts_users_of_a_retired_row(bench, make_estimate):
    for team in ("student", {"student": 1, "senior": 1}, "senior"):
        make_estimate(team=team)

    text = text_of(bench.get(reverse("edition-impact", args=[draft_with("team", "student", retired=True).pk])))

    assert "λ would stay 1 Use a retired row 2" in text
    assert "Answer Estimates Team experience · Student 2" in text


def test_an_estimate_moves_only_when_its_owner_agrees(owner_client, owner, project, make_estimate, client):
    estimate = make_estimate(novelty="B-os")
    rate = revision(estimate).result["lambda"]
    link = create_share(project=project, estimates=[estimate], author=owner).get_absolute_url()
    shared = text_of(client.get(link))
    assert "The current edition is" not in text_of(owner_client.get(estimate.get_absolute_url()))
    publish_with("novelty", "B-os", value=1.62)

    assert "of “relicast 2”. The current edition is “Ours”" in text_of(owner_client.get(estimate.get_absolute_url()))
    preview = text_of(owner_client.get(reverse("move-estimate", args=[estimate.pk])))
    assert f"λ, per hour {rate:.4g} {2 * rate:.4g} ×2" in preview
    assert "Novelty Kнов 0.81 1.62 ×2" in preview
    assert revision(estimate).number == 1

    assert "The current edition is" not in text_of(press_move(owner_client, estimate))
    assert revision(estimate).result["lambda"] == pytest.approx(2 * rate)
    assert text_of(client.get(link)) == shared
    history = text_of(owner_client.get(reverse("estimate-history", args=[estimate.pk])))
    assert "2. Moved to another edition" in history
    assert f"relicast 2 Restore this revision λ, per hour {rate:.2g}" in history
    assert "new OS 0.81" in text_of(whole_report(owner_client, reverse("earlier-report", args=[estimate.pk, 1])))


@pytest.mark.parametrize("role", ["editor", "viewer"])
def test_other_members_see_the_figures_but_cannot_move_it(project, estimate, make_user, client_of, role):
    member = make_user(role)
    Membership.objects.create(project=project, user=member, role=role)
    publish_with("area.load", "aviation", value=6)

    assert "Only the project's owner" in text_of(client_of(member).get(reverse("move-estimate", args=[estimate.pk])))
    assert press_move(client_of(member), estimate).status_code == 404


def test_the_owner_agrees_only_to_the_edition_that_was_shown(owner_client, estimate):
    url = reverse("move-estimate", args=[estimate.pk])
    publish_with("area.load", "aviation", value=6)
    shown = value_of(owner_client.get(url), "shown")
    publish_with("area.load", "aviation", value=60, name="Later")

    assert "has just changed" in text_of(owner_client.post(url, {"shown": shown}, follow=True))
    assert revision(estimate).number == 1


def test_a_retired_row_asks_for_a_new_answer(owner_client, make_estimate):
    estimate = make_estimate(team="student", novelty="C")
    edition = publish_with("team", "student", retired=True)

    assert "“Student” has been retired" in text_of(press_move(owner_client, estimate))
    assert revision(estimate).edition_id == bundled_edition().id
    owner_client.post(reverse("wizard-edit", args=[estimate.pk, "team"]), {"team": "junior", "go": "report"})

    moved = revision(estimate)
    assert (moved.edition_id, moved.document["team"], moved.document["novelty"]) == (edition.digest, "junior", "C")


def test_new_answers_show_before_and_after_and_lapse_with_their_edition(owner_client, make_estimate, bundled):
    estimate = make_estimate(team="student")
    publish_with("team", "student", retired=True)
    press_move(owner_client, estimate)
    url = reverse("wizard-edit", args=[estimate.pk, "team"])

    check = owner_client.post(url, {"team": "middle", "go": "check"}, follow=True)
    assert "to the edition “Ours”. λ is 0.161 per hour now, and will be 0.0803." in text_of(check)
    make_current(edition=bundled, by=TESTER)
    owner_client.post(url, {"go": "report"})

    assert (revision(estimate).number, revision(estimate).edition_id) == (2, bundled.digest)


def test_topologies_that_would_move_are_counted_and_architectures_get_no_notice(bench, owner_client, project, owner):
    def add(document):
        return services.create_estimate(project=project, author=owner, document=document, edition=bundled_edition())

    for lines in (100_000, 1000):
        add({"kind": "topology", "modules": 5, "size_band": {"lines": lines}})
    architecture = add(PRESENTATIONS["architecture"].starters[0].document())

    edition = publish_with("size_band.high", "64000", value=200)

    assert "figures would change: 1." in text_of(bench.get(reverse("edition-impact", args=[edition.pk])))
    assert "The current edition is" not in text_of(owner_client.get(architecture.get_absolute_url()))


def test_unsaved_answers_survive_a_move(owner_client, estimate):
    url = reverse("wizard-edit", args=[estimate.pk, "team"])
    owner_client.post(url, {"team": "junior", "go": "check"})
    edition = publish_with("team", "junior", value=1.5)
    press_move(owner_client, estimate)

    owner_client.post(url, {"go": "report"})

    assert (revision(estimate).edition_id, revision(estimate).result["D"]) == (edition.digest, 1.5)
    assert not Draft.objects.filter(has_changes=True).exists()


def test_a_reports_sources_link_to_its_own_editions_rows(owner_client, owner, project, make_estimate, client):
    estimate = make_estimate(tools="4gl/lan")
    share = create_share(project=project, estimates=[estimate], author=owner)
    publish_with("tools", "4gl/lan", value=2)
    reference = f"/editions/{bundled_edition().id}/"

    for page in (
        whole_report(owner_client, estimate.get_absolute_url()),
        whole_report(client, share.get_absolute_url()),
    ):
        assert f'href="{reference}#tools:4gl/lan"' in page.text
    assert '<td id="tools:4gl/lan" title="4gl/lan"><strong>0.95' in client.get(reference).text


def test_the_notice_costs_one_query(estimate, django_assert_num_queries):
    publish_with("team", "junior", value=1.5)
    edition_notice(estimate)

    with django_assert_num_queries(1):
        assert edition_notice(estimate) == {"own_edition": "relicast 2", "new_edition": "Ours"}


class Crew(Document):
    kind: Annotated[str, Accepts(OneOf("crew"))]
    level: Annotated[str, Accepts(Key("team"))]


class CrewResult(Result):
    factor: float


@pytest.fixture
def crew(monkeypatch, project, owner):
    """An estimate of a kind that is not a program, and has no λ."""

    def evaluate(document, edition):
        named = EditionName(id=edition.id, name=edition.name)
        return CrewResult(kind="crew", edition=named, factor=edition.table("team")[document.level].value)

    presentation = replace(
        PRESENTATIONS["program"],
        figures=lambda result: [("Factor", str(result.factor))],
        edition_effects=EditionEffects(),
        owner_template="",
        owner_context=lambda *_: {},
    )
    monkeypatch.setitem(KINDS, "crew", Kind(Crew, CrewResult, evaluate))
    monkeypatch.setitem(PRESENTATIONS, "crew", presentation)
    monkeypatch.setitem(
        REPORTS, "crew", replace(REPORTS["program"], single=lambda one: Report.one_page(one.name, [], []))
    )
    document = {"kind": "crew", "level": "senior"}
    return services.create_estimate(project=project, author=owner, document=document, edition=bundled_edition())


def test_any_kind_of_estimate_is_counted_and_moves(bench, owner_client, crew):
    retiring = draft_with("team", "senior", retired=True)
    edition = publish_with("team", "senior", value=0.6)

    assert "Use a retired row 1" in text_of(bench.get(reverse("edition-impact", args=[retiring.pk])))
    assert "not in the chart: 1" in text_of(bench.get(reverse("edition-impact", args=[edition.pk])))
    assert "Factor 0.7 0.6" in text_of(owner_client.get(reverse("move-estimate", args=[crew.pk])))
    press_move(owner_client, crew)
    assert revision(crew).result["factor"] == 0.6
