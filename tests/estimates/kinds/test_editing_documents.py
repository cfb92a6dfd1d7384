"""The wizard on documents that it did not write, as the API and imports store them."""

import pytest
from django.urls import reverse

from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Estimate
from tests.estimates.kinds.system.editor import add_system
from tests.pages import value_of
from tests.releases.drafts import form_at


def save(client, estimate, step="check", **answers):
    response = client.post(reverse("wizard-edit", args=[estimate.pk, step]), {"go": "report", **answers})
    assert response.url == estimate.get_absolute_url()
    return Estimate.objects.get(pk=estimate.pk).revision


def test_a_reason_stays_for_as_long_as_its_answer(make_estimate, owner_client):
    estimate = make_estimate(team="senior", tools=0.5, reasons={"team": "leads", "area": "autopilot", "tools": "ours"})

    assert save(owner_client, estimate).number == 1
    assert save(owner_client, estimate, "team", team="junior").document["reasons"].keys() == {"area", "tools"}
    assert save(owner_client, estimate, "design", **{"reasons.tools": ""}).document["reasons"] == {"area": "autopilot"}


def test_a_search_goes_with_its_requirement(make_estimate, owner_client):
    estimate = make_estimate(requirement={"mttf": 100}, ways={"team": True})

    assert "ways" in save(owner_client, estimate, "team", team="junior").document
    assert "ways" not in save(owner_client, estimate, "testing", **{"requirement.mttf": ""}).document


@pytest.mark.parametrize("answers", [{"mips": 20}, {"lines": 1234.6}])
def test_what_the_wizard_would_not_take_saves_with_the_same_rate(answers, make_estimate, owner_client):
    estimate = make_estimate(**answers)

    assert save(owner_client, estimate).result["lambda"] == pytest.approx(estimate.revision.result["lambda"])


@pytest.mark.parametrize(
    ("document", "page"), [({"lines": 5}, "edit/check/"), ({"kind": "topology", "modules": 3}, "topology/")]
)
def test_a_page_left_open_does_not_undo_a_renaming(document, page, project, owner, owner_client):
    estimate = services.create_estimate(project=project, author=owner, document=document, edition=current_edition())
    url = estimate.get_absolute_url() + page
    shown = {name: value_of(owner_client.get(url), name) for name in ("name", "base_name", "base")}
    services.rename(item=estimate, name="Newer", author=owner)

    assert owner_client.post(url, shown | {"go": "report"}).url == estimate.get_absolute_url()
    assert Estimate.objects.get().name == "Newer"


def test_a_comparison_and_a_system_offer_calibration_where_the_rate_is_extrapolated(make_estimate, owner, owner_client):
    fast, usual = make_estimate(mips=3000), make_estimate()
    link = {"estimate": str(fast.pk), "revision": 1}
    block = {"program": fast.revision.document, "result": fast.revision.result, "link": link}
    system = add_system(fast.project, owner, {"kind": "system", "blocks": {"app": block}, "structure": "app"})

    for url in (reverse("comparison", args=[fast.project_id]), system.get_absolute_url()):
        page = owner_client.get(url).text
        assert [f"{one.get_absolute_url()}edit/testing/?check#history" in page for one in (fast, usual)] == [
            True,
            False,
        ]


def edited(client, project, owner, document, step, typed):
    estimate = services.create_estimate(project=project, author=owner, document=document, edition=current_edition())
    url = PRESENTATIONS[estimate.kind].editor_url(estimate).replace("check/", step)
    client.post(url, form_at(client, url) | typed | {"go": "report"})
    return Estimate.objects.get().revision.document


_PUMP = {"kind": "system", "blocks": {"p.1": {"mttf": 900, "mttr": 2}}, "structure": "p.1"}


@pytest.mark.parametrize(
    ("document", "step", "typed", "changed", "same"),
    [
        ({"lines": 5, "cost": 7}, "program/", {"lines": "50"}, "lines", "cost"),
        ({"kind": "topology", "modules": 3, "p_link": 0.1}, "", {"settings.0.modules": "4"}, "modules", "p_link"),
        ({"kind": "growth", "failures": [1, 2]}, "", {"failures.1.time": "3"}, "failures.1", "failures"),
        (_PUMP, "", {"mttr": "3"}, "blocks.p.1.mttr", "blocks.p.1.mttf"),
    ],
)
def test_a_reason_that_no_page_shows_goes_with_its_number(
    owner_client, project, owner, document, step, typed, changed, same
):
    reasons = {changed: "Measured", same: "Agreed"}

    saved = edited(owner_client, project, owner, document | {"reasons": reasons}, step, typed)

    assert saved["reasons"] == {same: "Agreed"}


def test_a_log_in_days_leaves_out_the_hidden_hours_a_day(owner_client, project, owner):
    log = {"kind": "growth", "failures": [1, 2], "hours_a_day": 8, "start": "2020-01-01"}

    saved = edited(
        owner_client, project, owner, log, "", {"settings.0.unit": "days", "settings.0.hours_a_day": "99999"}
    )

    assert (saved.get("unit"), saved.get("hours_a_day")) == ("days", None)
