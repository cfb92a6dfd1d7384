import json

import pytest

from reliability.wording.language import use_language
from reliability.wording.problems import problem_message
from tests.engine.architecture.documents import architecture, component, layered, link
from tests.helpers import problems_of, result_of, summary_of

A, B = component("a", PU=0.5), component("b", PU=0.5)


def sweeping(**sweep):
    return architecture(A, B, sweeps=[{"vary": "PF", "from": 0, "to": 1, **sweep}])


REFUSED = [
    (architecture(), "components", "empty"),
    (architecture(*[A] * 1001), "components", "too_many"),
    (architecture(A, A), "components.1.name", "repeated_component"),
    (architecture(component(" ")), "components.0.name", "empty"),
    (architecture(component("x" * 201)), "components.0.name", "too_long"),
    (architecture(A), "components", "usage_not_normalised"),
    (architecture(component("a", PU=0), allow_unnormalised=True), "components", "nothing_used"),
    (architecture(component("a", PF=None)), "components.0.PF", "required"),
    (architecture(component("a", PF=True)), "components.0.PF", "wrong_type"),
    (architecture(component("a", PF=float("nan"))), "components.0.PF", "out_of_range"),
    (architecture(component("a", TU=0)), "components.0.TU", "out_of_range"),
    (architecture(component("a", level=1.5)), "components.0.level", "not_whole"),
    (architecture(component("a", PF=None, versions=[])), "components.0.versions", "empty"),
    (architecture(component("a", versions=[{"PF": 0.1}])), "components.0.versions", "excludes_field"),
    (architecture(component("a", PF=None) | {"lambda": 1}), "time_unit", "needs_time_unit"),
    (architecture(component("a"), repair="no"), "repair", "wrong_type"),
    (architecture(A, B, links=[link("a", "a", 1)]), "links.0.to", "link_to_itself"),
    (architecture(A, B, links=[link("a", "b", 1)] * 2), "links.1.to", "repeated_link"),
    (architecture(A, B, links=[link("zzz", "b", 1)]), "links.0.from", "unknown_component"),
    (architecture(A, B, links=[link("a", "B", 1)]), "links.0.to", "misspelt_component"),
    (architecture(A, B, links=[link("a", ["b"], 1)]), "links.0.to", "wrong_type"),
    (architecture(A, B, simulate={"ticks": 1e12}), "simulate.ticks", "too_many_calls"),
    (architecture(A, B, simulate={"ticks": 10, "window_start": 10}), "simulate.window_start", "window_after_run"),
    (sweeping(to=2), "sweeps.0.to", "out_of_range"),
    (sweeping(to=0), "sweeps.0.to", "sweep_backwards"),
    (sweeping(vary="PL"), "sweeps.0.component", "sweep_needs_links"),
    (sweeping(component="zzz"), "sweeps.0.component", "unknown_component"),
    (sweeping(vary="components", to=2.5, **{"from": 1}), "sweeps.0.to", "not_whole"),
    (sweeping(vary="components", to=2, component="a", **{"from": 1}), "sweeps.0.component", "not_for_this_sweep"),
    (sweeping(component="b", size=1), "sweeps.0.size", "component_cut_off"),
    ({"kind": "topology"}, "modules", "required"),
    ({"kind": "topology", "modules": 10_001}, "modules", "out_of_range"),
    ({"kind": "topology", "modules": 2, "p_module": 0.1, "size_band": {"lines": 5}}, "size_band", "excludes_field"),
]


@pytest.mark.parametrize(("document", "field", "code"), REFUSED)
def test_a_refusal_names_its_field_and_cause_in_both_languages(document, field, code):
    problems = problems_of(document)

    assert {name: problem.code for name, problem in problems.items()} == {field: code}
    with use_language("ru"):
        russian = problem_message(problems[field])
    assert russian != problem_message(problems[field])


def test_every_error_comes_at_once():
    document = architecture(component("a", PU=0.2, TA=-1), component("a", PU=0.2), 7, links=[link("a", "q", 2)])

    assert set(problems_of(document)) == {
        "components.0.TA",
        "components.1.name",
        "components.2",
        "links.0.to",
        "links.0.PL",
    }


def test_a_comparison_says_which_alternative_runs_too_long():
    document = {"kind": "comparison", "alternatives": [layered(), layered(simulate={"ticks": 1e12})]}

    assert list(problems_of(document)) == ["alternatives.1.simulate.ticks"]


def test_shares_may_miss_one_by_a_millionth():
    assert not result_of(architecture(*(component(name, PU=0.333333) for name in "abc"))).warnings
    assert "components" in problems_of(architecture(*(component(name, PU=0.33333) for name in "abc")))


def test_the_longest_run_that_an_error_offers_is_accepted():
    longest = problems_of(layered(simulate={"ticks": 1e12}))["simulate.ticks"].params["longest"]

    assert 0.98e8 < result_of(layered(simulate={"ticks": longest})).simulation.calls <= 1e8


@pytest.mark.parametrize("PF", [0, 5e-324, 1])
@pytest.mark.parametrize("time", [5e-324, 1e12])
def test_extreme_numbers_give_valid_json_and_a_summary(PF, time):
    parts = [component(name, PU=0.5, PF=PF, TU=time, TA=time, TC=0, TE=0) for name in "ab"]
    sweeps = [{"vary": "components", "from": 1, "to": 3}]
    document = architecture(*parts, links=[link("a", "b", 1)], simulate={"ticks": time}, sweeps=sweeps)
    result = result_of(document)

    assert json.loads(json.dumps(result.to_json(), allow_nan=False))["simulation"]["calls"] == 1
    assert not {"nan", "inf"} & set(summary_of(document).split())


def test_the_terminal_summary_has_both_sets_of_figures_the_run_and_the_sweep():
    sweeps = [{"vary": "TU", "from": 10, "to": 20, "points": 2, "figure": "long_run.uptime"}]
    text = summary_of(architecture(A, B, simulate={"ticks": 1e5}, sweeps=sweeps))

    assert "Available 93.17% of the time. All the components cause equal shares of the downtime." in text
    assert "MTTF, ticks 300 54 " in text
    assert "Downtime per failure, ticks 22 22 – 22 22" in text
    assert "Uptime between failures, ticks 10 100 20 200" in text
