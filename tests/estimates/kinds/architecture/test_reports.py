import json
import re
from xml.etree import ElementTree

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.architecture import random_architecture
from estimates.kinds.architecture.starters import papers_study, worked_example
from estimates.kinds.reports import comparison_of, report_on
from estimates.pages.sharing.services import create_share
from estimates.reports.report_input import ReportInput
from reliability.engine.architecture.document import SWEPT_FIGURES
from reliability.engine.comparison import compare
from tests.engine.architecture.documents import architecture, component, layered, link
from tests.helpers import result_of
from tests.pages import charts_of, html_of, text_of

CHANCES = st.sampled_from([0, 5e-324, 1e-200, 1e-12, 0.1, 1 - 1e-15, 1])
TIMES = st.sampled_from([5e-324, 1e-200, 1, 1e12])


@pytest.fixture
def report(saved, owner_client):
    return lambda document: owner_client.get(saved(document).get_absolute_url())


def test_the_papers_study_shows_its_published_figures_beside_the_long_run(report):
    page = report(papers_study())

    text = text_of(page)
    assert "Availability S 93.17% 98.40%" in text
    assert "Time to failure MTTF , ticks 300 675" in text
    assert "Downtime TR , ticks 22 11" in text
    assert "versions fail independently" in text
    assert charts_of(page)[4]["data"][0]["y"] == pytest.approx([27 * n**2 for n in range(1, 11)])
    assert len(charts_of(page)) == 2 + 12


def test_the_timeline_draws_every_spell_in_its_components_lane(report):
    parts = [component("a", PF=1), component("b", PU=0, TE=20)]
    page = report(architecture(*parts, links=[link("a", "b", 1)], simulate={"ticks": 100}))

    running, recovering, spread, failures = charts_of(page)[1]["data"]

    assert [(bars["base"], bars["x"], bars["y"]) for bars in (running, recovering, spread)] == [
        ([0, 84], [30, 30], [0, 0]),
        ([30, 114], [22, 22], [0, 0]),
        ([52, 136], [32, 32], [1, 1]),
    ]
    assert sorted(failures["x"]) == [30, 52, 114, 136]


def test_a_run_with_no_failure_says_so(report):
    text = text_of(report(architecture(component("a", PF=1e-12), simulate={"ticks": 3000})))

    assert "The simulated run had no failure" in text
    assert "Uptime between failures, ticks — over 1,001" in text


def test_names_stay_text_in_the_graph_and_the_charts(report):
    name = "<b>x</b> & </script>"
    parts = [component(name, PU=0.5), component("b", PU=0.5, PF=0)]
    page = report(architecture(*parts, links=[link(name, "b", 0.5)], simulate={"ticks": 5000}))

    graph = ElementTree.fromstring(re.search(r"<svg.*</svg>", page.text)[0])

    assert f"{name} → b: PL = 0.5" in list(graph.itertext())
    assert "<b>x" not in page.text + json.dumps(charts_of(page))


def test_a_large_graph_says_what_it_leaves_out(report):
    assert re.search(r"Components: 24 of 40; links: 60 of 1000\.", text_of(report(random_architecture(40, 1000))))


def test_a_comparison_goes_by_the_long_run_and_lists_what_differs(saved, owner_client, project):
    better = layered()
    better["components"][0]["PF"] = 0.001
    del better["links"][0]
    saved(layered(), "First"), saved(better, "Second")

    text = text_of(owner_client.get(reverse("comparison", args=[project.pk]), {"kind": "architecture"}))

    assert "“Second” is the most available" in text
    assert (
        "Input First Second ui Failure chance PF 0.05 0.001 api → ui Chance of spreading PL 0.6 — As published" in text
    )


def test_topologies_are_drawn_and_charted_both_ways(report):
    page = report({"kind": "topology", "modules": 3})

    ours, published = charts_of(page)

    assert "3 modules: the hierarchical topology has the lowest chance of failure, 17%." in text_of(page)
    assert page.text.count('class="sketch"') == 4
    assert ours["data"][0]["y"][2] == pytest.approx(1 - 0.96**3 * 0.98**4)
    assert published["data"][0]["y"][2] == pytest.approx(0.06**3 + 0.02)


@pytest.mark.parametrize("kind", ["architecture", "topology"])
def test_a_share_link_holds_the_report_and_nothing_of_the_linked_estimate(saved, client, owner, project, kind):
    source = {"source": {"estimate": "linked-id", "revision": 3, "name": "Secret plan"}}
    documents = {
        "architecture": architecture(component("a", PF=None) | {"lambda": 0.25} | source, time_unit="s"),
        "topology": {"kind": "topology", "modules": 3, "p_module": 0.25, **source},
    }
    estimates = [saved(documents[kind]), saved(documents[kind])]

    share = create_share(project=project, estimates=estimates, author=owner)

    assert not re.search("linked-id|Secret plan", json.dumps(share.snapshot))
    assert "Comparison of alternatives" in text_of(client.get(share.get_absolute_url()))
    assert "0.25" in text_of(client.get(share.get_absolute_url() + "1/"))


@st.composite
def extreme_architectures(draw):
    parts = [
        component(name, PU=PU, PF=draw(CHANCES), TU=draw(TIMES), TA=draw(TIMES), TC=0, TE=0, cost=draw(TIMES))
        for name, PU in (("a", 1), ("b", draw(CHANCES)))
    ]
    ends = sorted(draw(st.sets(CHANCES, min_size=2, max_size=2)))
    sweep = {"vary": draw(st.sampled_from(["PF", "PL", "TA"])), "from": ends[0], "to": ends[1], "points": 3}
    return architecture(
        *parts,
        links=[link("a", "b", draw(CHANCES)), link("b", "a", 1)],
        allow_unnormalised=True,
        simulate={"ticks": min(one["TU"] for one in parts)},
        sweeps=[sweep | {"figure": figure} for figure in SWEPT_FIGURES],
    )


EXTREME_TOPOLOGIES = st.fixed_dictionaries(
    {
        "kind": st.just("topology"),
        "modules": st.sampled_from([1, 2, 50, 10_000]),
        "p_module": CHANCES,
        "p_link": CHANCES,
    }
)


@pytest.mark.slow
@given(extreme_architectures() | EXTREME_TOPOLOGIES)
def test_any_stored_result_gives_a_report_and_a_comparison(document):
    baseline = worked_example() | {"simulate": None} if "components" in document else document
    subjects = [ReportInput.stored("x", one, result_of(one).to_json()) for one in (document, baseline)]
    comparison = comparison_of(subjects, compare([subject.result for subject in subjects]), ["/", "/"])

    for built in (report_on(subjects[0]), comparison):
        page = html_of(built)
        assert not re.search(r"\b(nan|inf)\b", page, re.IGNORECASE)


@pytest.mark.parametrize(("PF", "written"), [(1e-15, "10⁻¹⁵"), (1e-20, "10⁻²⁰")])
def test_chances_near_one_are_given_by_the_chance_of_failure(PF, written):
    # One tick up for each call and one down for each failure, so the share of time down is PF too.
    component = {"name": "a", "level": 1, "PU": 1, "PF": PF, "TU": 1, "TA": 1, "TC": 0, "TE": 0}
    document = {"kind": "architecture", "components": [component]}

    page = html_of(report_on(ReportInput("x", document, result_of(document)))).replace("\u00a0", " ")

    assert re.search(rf"Available 1 − (1.0×)?{written} of the time", page)
    assert re.search(rf"Reliability.*?1 − (1.0×)?{written}", page)


@pytest.mark.parametrize(("third_cost", "is_named"), [(9, True), (0, False)])
def test_the_best_saving_for_its_cost_is_named_only_when_every_saving_has_a_cost(report, third_cost, is_named):
    parts = [component(name, PU=1 / 3, cost=cost) for name, cost in zip("abc", (1, 2, third_cost), strict=True)]

    assert ("Best saving for its cost" in text_of(report(architecture(*parts)))) == is_named
