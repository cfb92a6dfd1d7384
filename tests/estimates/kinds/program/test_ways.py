import html
import re

import plotly.graph_objects as go
import pytest
from django.urls import reverse

from estimates import services
from estimates.kinds.program.wizard.form import WizardForm, answers_for
from estimates.models import Estimate
from estimates.pages.sharing.services import create_share
from reliability.engine.editions.bundled import bundled_edition
from tests.pages import charts_of, text_of, value_of, whole_report

pytestmark = pytest.mark.django_db
REQUIRED = {"requirement": {"hours": 8, "probability": 0.9}}


def read(**answers):
    return WizardForm.read({"lines": "1000", **answers}, bundled_edition())


def test_a_range_in_one_field_or_in_three():
    expected = {"low": 80_000, "value": 100_000, "high": 150_000}

    assert read(lines="80k..100k..150k").document["lines"] == expected
    assert read(**{"lines": "100k", "lines~low": "80k", "lines~high": "150k"}).document["lines"] == expected


@pytest.mark.parametrize(
    "document",
    [
        {"lines": {"low": 100, "value": 200, "high": 400}, "testing": {"low": 20, "value": 60, "high": 125}},
        {
            "lines": 5,
            "testing": {"effort": {"low": 0.8, "value": 0.9, "high": 1.3}},
            "mips": 9,
            "cpu_share": {"low": 0.01, "value": 0.02, "high": 0.5},
        },
        {"lines": 5, "testing": {"hours": 0}, "test_rigs": 2, "rig_hours": 8},
        {"lines": 5, "requirement": {"lambda": 2e-5, "availability": 0.99999, "counts": "failures"}, "mttr": 0.5},
        {"lines": 30, "size_parts": [{"name": "a", "lines": 10}, {"name": "", "lines": 20}]},
        {"lines": 30, "size_like": {"name": "a|b", "lines": 20, "times": 1.5, "revision": "7"}},
        {"lines": 5, "history": [{"program": {"lines": 9}, "faults": 1}]},
    ],
)
def test_plans_survive_the_trip_through_the_fields(document):
    form = WizardForm.read(answers_for(document, bundled_edition()), bundled_edition())

    assert (form.problems, form.document) == ({}, document)


@pytest.mark.parametrize(
    ("step", "answers", "field", "says"),
    [
        ("program", {"lines": "150k..80k"}, "lines", "The range is reversed"),
        ("program", {"lines": "9", "lines~low": "1", "lines~high": "5"}, "lines", "must lie inside the range"),
        ("program", {"lines": "", "lines~low": "1"}, "lines~high", "Fill in both"),
        ("program", {"size~helper": "size_parts", "size_parts.1.name": "UI"}, "size_parts.1.lines", "needs an answer"),
        (
            "program",
            {"size~helper": "size_like", "size_like.lines": "1e9", "size_like.times": "9"},
            "size~helper",
            "1,000,000,000",
        ),
        (
            "testing",
            {"requirement.probability": "100%", "requirement.hours": "8"},
            "requirement.probability",
            "above 0 and below 1",
        ),
        ("testing", {"requirement.availability": "99.9%"}, "mttr", "how long recovery takes"),
        ("testing", {"testing": "~budget", "testing.hours": "5..9"}, "testing.hours", "not a range"),
        ("testing", {"similar.failures": "3"}, "similar.hours", "Fill in both"),
    ],
)
def test_an_error_stands_at_its_field_and_nothing_typed_is_lost(client, step, answers, field, says):
    page = client.post(f"/new/{step}/", answers, follow=True)

    assert says in html.unescape(re.search(rf'id="note-{re.escape(field)}".*?</p>', page.text)[0])
    assert all(f'value="{typed}"' in page.text for typed in answers.values())
    assert says in text_of(client.get("/new/check/"))


def test_the_size_helper_adds_up_parts_and_the_report_keeps_them(owner_client):
    parts = {
        "size_parts.0.name": "Core",
        "size_parts.0.lines": "10k..40k",
        "size_parts.1.name": "UI",
        "size_parts.1.lines": "5k",
    }

    page = owner_client.post(
        "/new/program/", {"size~helper": "size_parts", "lines": "junk", "go": "report", **parts}, follow=True
    )

    assert Estimate.objects.get().revision.document["lines"] == {"low": 15_000, "value": 25_000, "high": 45_000}
    assert "Core 10,000 – 40,000 + UI 5,000" in text_of(whole_report(owner_client, page.request["PATH_INFO"]))


def test_the_size_helper_copies_an_earlier_estimate_and_a_link_does_not_name_it(owner_client, client, estimate, owner):
    option = html.unescape(re.search(r'<option value="(\d+\|[^"]+)"', owner_client.get("/new/program/").text)[1])
    answers = {"size~helper": "size_like", "size_like~estimate": option, "size_like.times": "2", "go": "report"}

    owner_client.post("/new/program/", answers)
    copy = Estimate.objects.exclude(pk=estimate.pk).get()
    assert "2 × 77,231 (Autopilot: Baseline)" in text_of(whole_report(owner_client, copy.get_absolute_url()))
    assert copy.revision.document["size_like"]["revision"] == str(estimate.current_id)
    share = create_share(project=copy.project, estimates=[copy], author=owner)
    assert "2 × 77,231 (an earlier project)" in text_of(whole_report(client, share.get_absolute_url()))


def test_a_shared_report_has_the_band_the_verdict_and_the_plans(client, make_estimate, project, owner):
    share = create_share(project=project, estimates=[make_estimate(test_rigs=2, **REQUIRED)], author=owner)

    page = whole_report(client, share.get_absolute_url())

    for expected in [
        "from one failure every 1.9 hours to one every 83 hours, and for the shift from 1.4% to 91%",
        "Unlikely to meet the requirement. Required: a 90% chance of 8 h without a failure.",
        "The chance of meeting it is 6%.",
        "Method 2020 Every showing of a fault, per running hour 7.143",
        "(Q = 50). That is 964 h (20.1 calendar days on the rigs)",
        "Labour is extrapolated",
    ]:
        assert expected in text_of(page)
    assert re.search(r"this report no Method 2020 [^×]+×0.14\d yes", text_of(page))
    assert sum("requirement" in str(go.Figure(chart).layout.annotations) for chart in charts_of(page)) == 3


def test_the_comparison_has_whiskers_chances_and_marks_the_unbeaten(owner_client, make_estimate, project):
    make_estimate("Plan", **REQUIRED), make_estimate("Reuse", reuse="60-plus"), make_estimate("Tested", testing=500)

    page = whole_report(owner_client, reverse("comparison", args=[project.pk]))
    bars, _curves, costs = (go.Figure(chart) for chart in charts_of(page))

    assert bars.data[1].x[:2] == pytest.approx((0.08030066688 / 6.644, 0.08030066688 * 6.644), rel=1e-3)
    assert bars.layout.shapes[0].x0 == pytest.approx(0.013170064457)
    assert costs.data[0].marker.symbol == ("circle", "diamond", "diamond")
    assert "over 99%" in text_of(page)


def first_way(page):
    return {name: value_of(page, name) for name in ("changes", "base")}


def test_a_card_gives_no_chance_where_its_report_cannot_tell(owner_client, make_estimate):
    lines = {"low": 80_000, "value": 100_000, "high": 150_000}
    estimate = make_estimate(area="management", lines=lines, testing={"hours": 700_000}, requirement={"mttf": 20_000})
    url = reverse("ways", args=[estimate.pk])

    page = owner_client.get(url, {"search": "", "team": "on", "reuse": "on", "likely": "on"})

    assert "Chance of meeting it cannot tell" in text_of(page)
    assert "Cannot tell" in text_of(owner_client.post(url, first_way(page), follow=True))


def test_a_way_found_before_an_edit_is_not_applied_after_it(owner_client, make_estimate, owner):
    estimate = make_estimate(**REQUIRED)
    url = reverse("ways", args=[estimate.pk]) + "?search=&testing=on"
    left_open = owner_client.get(url)
    edited = estimate.revision.document | {"team": "junior"}
    services.save_estimate(estimate=estimate, base=1, author=owner, document=edited, edition=bundled_edition())

    page = owner_client.post(url, first_way(left_open), follow=True)

    assert "The estimate has changed since those ways were found" in text_of(page)
    assert Estimate.objects.count() == 1
    owner_client.post(url, first_way(page))
    assert Estimate.objects.exclude(pk=estimate.pk).get().revision.result["requirement"]["met"]


def test_a_way_becomes_an_alternative_in_one_click(owner_client, make_estimate):
    url = reverse("ways", args=[make_estimate(testing=40, reasons={"testing": "Last time"}, **REQUIRED).pk])
    page = owner_client.get(url, {"search": "", "testing": "on"})

    report = owner_client.post(url, first_way(page), follow=True)

    adopted = Estimate.objects.get(name="Test 8.15 times as long as usual").revision
    assert adopted.document["testing"] == 400
    assert adopted.result["requirement"]["met"]
    assert "Last time" not in report.text
    assert owner_client.post(url, {"changes": "[1", "base": "1"}).status_code == 400


def test_the_empirical_methods_ways_are_lengths_and_never_a_change_of_tools(owner_client, make_estimate):
    # 1,000 × 0.004 × 0.00068 × 730.5 = 1.99 incidents before testing, so 0.12 takes a Q of 16.6: 1.73 times as long.
    estimate = make_estimate(method="empirical", area="management", lines=1000, requirement={"lambda": 0.12 / 730.5})
    url = reverse("ways", args=[estimate.pk])

    page = owner_client.get(url, {"search": "", "testing": "on", "testing_to": "1.8"})
    tools = owner_client.get(url, {"search": "", "tools": "on"})
    owner_client.post(url, first_way(page))

    assert "Test 1.8 times as long as usual Chance in the worst month 51%" in text_of(page)
    assert "These bounds allow no change." in text_of(tools)
    assert "tools" not in text_of(page).lower()
    assert Estimate.objects.get(name="Test 1.8 times as long as usual").revision.document["testing"] == {"length": 1.8}


def test_the_ways_page_says_when_nothing_suffices_and_checks_its_bounds(owner_client, make_estimate):
    url = reverse("ways", args=[make_estimate(**REQUIRED).pk])

    assert "This comes nearest. Raise the team's level: Senior developer" in text_of(
        owner_client.get(url, {"search": "", "team": "on"})
    )
    assert "from 0 to 32.6" in text_of(owner_client.get(url, {"search": "", "testing": "on", "testing_to": "5000"}))


def test_the_comparison_tells_outages_apart_and_states_the_requirement(owner_client, make_estimate, project):
    make_estimate("Brittle", critical_share=0.5, **REQUIRED), make_estimate("Guarded", critical_share=0.05, **REQUIRED)

    text = text_of(whole_report(owner_client, reverse("comparison", args=[project.pk])))

    assert "fail equally often. “Guarded” has the fewest outages." in text
    assert "outage: 250 h" in text
    assert text.count("Required for outages: a 90% chance of 8 h") == 1


def test_the_page_aims_at_a_likely_verdict_until_told_otherwise(owner_client, make_estimate):
    url = reverse("ways", args=[make_estimate(requirement={"mttf": 20}).pk])

    def chances(**query):
        found = re.findall(r"Chance of meeting it (\d+)%", text_of(owner_client.get(url, query)))
        return [int(chance) for chance in found]

    assert min(chances()) >= 80
    assert 50 <= min(chances(search="", testing="on")) < 60


def test_an_adopted_way_is_unpriced_and_is_not_named_cheapest(owner_client, make_estimate, project):
    original = make_estimate(requirement={"mttf": 20}, cost=90_000, fault_cost=500, reasons={"cost": "The quote"})
    url = reverse("ways", args=[original.pk])

    report = owner_client.post(url, first_way(owner_client.get(url)), follow=True)

    adopted = Estimate.objects.exclude(pk=original.pk).get().revision.document
    assert (adopted.get("cost"), adopted.get("reasons"), adopted["fault_cost"]) == (None, None, 500)
    asking = html.unescape(re.search(r'class="banner.*?href="([^"]+#costs)"', report.text, re.S)[1])
    assert 'name="cost"' in owner_client.get(asking, follow=True).text
    assert "is cheapest" not in text_of(whole_report(owner_client, reverse("comparison", args=[project.pk])))
