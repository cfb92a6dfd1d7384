"""Outages, shares of downtime, common causes and standby groups, against a simulation and closed forms."""

import math
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability.engine.formats import read_result
from tests.engine.system import reference
from tests.engine.system.reference import system
from tests.engine.system.simulation import Simulation
from tests.helpers import problems_of, result_of

FIGURES = {"a": (20, 6), "b": (30, 9), "c": (12, 4), "d": (40, 5), "e": (25, 8), "f": (150, 3)}
BLOCKS = {name: {"mttf": mttf, "mttr": mttr} for name, (mttf, mttr) in FIGURES.items()}
WARM = {"standby": list("abc"), "dormant": 0.4, "switch": 0.8, "switchover": 0.6}
COLD = {"standby": ["a", "b"], "switch": 0.7, "recovery": 2}
SIMULATED = {
    "warm spares, with a cause in series": {
        "structure": {"series": [WARM, {"parallel": ["d", "e"]}, "f"]},
        "common_causes": [{"name": "rack", "blocks": list("abc"), "share": 0.2}],
    },
    "a cause across branches, and a shared block": {
        "structure": {"k": 2, "of": [COLD, {"series": ["c", "f"]}, {"series": ["d", "f"]}, "e"]},
        "common_causes": [{"name": "power", "blocks": ["a", "b", "e"], "share": 0.5}],
    },
}
simulated = pytest.mark.parametrize(
    "document",
    [{"kind": "system", "blocks": BLOCKS, "hours": [15], **one} for one in SIMULATED.values()],
    ids=SIMULATED,
)


def by_way(shares, groups, field):
    """Returns the shares by unit and way, as the simulation counts them."""
    split = {(group.key, way): share for group in groups for way, share in getattr(group, field).items()}
    return split | {(key, "failed"): share for key, share in shares.items() if key not in [one.key for one in groups]}


@simulated
def test_a_long_run_of_events_gives_the_figures_with_repair(document):
    result, hours = result_of(document), 200_000

    blamed, outages = Simulation(document).with_repair(hours)

    assert blamed.total() / hours == pytest.approx(result.unavailability, rel=0.04)
    assert outages / hours * 8760 == pytest.approx(result.outages_per_year, rel=0.04)
    assert (hours - blamed.total()) / outages == pytest.approx(result.mtbf, rel=0.04)
    assert blamed.total() / outages == pytest.approx(result.mean_downtime, rel=0.04)
    shares = by_way(result.downtime_shares, result.standby, "downtime_shares")
    assert {line: blamed[line] / blamed.total() for line in shares} == pytest.approx(shares, abs=0.015)


@simulated
def test_many_lives_give_the_figures_with_no_repair(document):
    result, simulation, count = result_of(document), Simulation(document), 8000

    lives = [simulation.life() for _life in range(count)]

    assert sum(life[0] for life in lives) / count == pytest.approx(result.mttf, rel=0.025)
    assert sum(life[0] > 15 for life in lives) / count == pytest.approx(result.survival[0], abs=0.015)
    blamed, shares = Counter(life[1:] for life in lives), by_way(result.shares, result.standby, "shares")
    assert {line: blamed[line] / count for line in shares} == pytest.approx(shares, abs=0.015)


@settings(max_examples=30)
@given(reference.structures(), st.permutations(reference.NAMES), st.sampled_from([0.3, 1]))
def test_common_causes_in_any_structure_match_a_sum_over_all_states(structure, order, share):
    rates = {name: 0.01 * (1 + reference.NAMES.index(name)) for name in reference.names(structure)}
    sets = {"X": [one for one in order[:3] if one in rates], "Y": [one for one in order[3:5] if one in rates]}
    sets = {event: names for event, names in sets.items() if len(names) > 1}
    causes = [{"name": event, "blocks": names, "share": share} for event, names in sets.items()]
    own = rates | {event: share * min(map(rates.get, names)) for event, names in sets.items()}
    events = {name: event for event, names in sets.items() for name in names}
    own |= {name: rates[name] - own[event] for name, event in events.items()}

    def expanded(node):
        if isinstance(node, str):
            return {"series": [node, events[node]]} if node in events else node
        return {key: value if key == "k" else list(map(expanded, value)) for key, value in node.items()}

    result = result_of(system(structure, rates, mttr=5, hours=[20], common_causes=causes))

    assert result.survival[0] == pytest.approx(reference.survival(expanded(structure), own, 20), rel=1e-10)
    downs = {name: 5 * rate / (1 + 5 * rate) for name, rate in own.items()}
    ups = {name: 1 - down for name, down in downs.items()}
    assert result.unavailability == pytest.approx(reference.chance(expanded(structure), ups, downs, False), rel=1e-10)


@pytest.mark.parametrize("rates", [[0.01] * 6, [1e-9, 3, 0.01, 0.01 + 1e-12], [1e-15, 1e15]])
def test_hot_spares_with_a_perfect_switch_are_a_parallel_group_to_the_last_digits(rates):
    rates, hours = dict(zip("abcdef", rates, strict=False)), [0, 1e-6, 1, 300, 3e4, 1e10]
    parallel = result_of(system({"parallel": list(rates)}, rates, mttr=2, hours=hours))

    standby = result_of(system({"standby": list(rates), "dormant": 1}, rates, mttr=2, hours=hours))

    for figure in ("survival", "failure", "mttf", "unavailability", "outages_per_year"):
        assert getattr(standby, figure) == pytest.approx(getattr(parallel, figure), rel=1e-11, abs=0), figure


def test_like_cold_spares_last_an_erlang_time():
    result = result_of(system({"standby": list("abcdef")}, dict.fromkeys("abcdef", 0.5), hours=[1e-3, 10, 400]))

    def poisson(mean, counts):
        return math.fsum(math.exp(-mean) * mean**count / math.factorial(count) for count in counts)

    assert result.mttf == pytest.approx(12)
    assert result.survival[1:] == pytest.approx([poisson(5, range(6)), poisson(200, range(6))], rel=1e-11, abs=0)
    assert result.failure[0] == pytest.approx(poisson(5e-4, range(6, 20)), rel=1e-11, abs=0)


def test_shares_of_downtime_hold_where_the_first_rule_has_too_few_points():
    rates = {f"b{number}": 1 for number in range(40)} | {"last": 2**-40}

    result = result_of(system({"series": [{"parallel": list(rates)[:40]}, "last"]}, rates, mttr=1))

    assert result.downtime_shares["last"] == pytest.approx(0.5)


@pytest.mark.parametrize("structure", [{"parallel": ["a", "b"]}, {"standby": ["a", "b"], "dormant": 1}])
def test_spares_that_are_repaired_at_once_are_never_down(structure):
    result = result_of(system(structure, {"a": 0.1, "b": 0.1}, mttr=0, requirement={"mtbf": 1e9}))

    assert (result.unavailability, result.outages_per_year, result.mtbf, result.downtime_shares) == (0, 0, None, None)
    assert result.requirement.met


def test_a_repaired_pair_meets_an_mtbf_that_it_misses_as_an_mttf():
    def verdict(asked):
        pair = system({"parallel": ["a", "b"]}, {"a": 1e-3, "b": 1e-3}, mttr=10, requirement=asked)
        return result_of(pair).requirement.verdict

    assert [verdict({"mtbf": 20_000}), verdict({"mtbf": 51_001}), verdict({"mttf": 20_000})] == [
        "likely",
        *["unlikely"] * 2,
    ]


@pytest.mark.parametrize("asked", [{"mtbf": 9}, {"availability": 0.75}, {"mttf": 21}, {"hours": 5, "probability": 0.8}])
@pytest.mark.parametrize("block", ["a", "d"])
def test_an_allocated_rate_just_meets_the_requirement(asked, block):
    document = {"kind": "system", "blocks": BLOCKS, **SIMULATED["warm spares, with a cause in series"]}
    document["requirement"] = asked

    limit = result_of(document | {"allocate": [block]}).allocation[block].limit

    def meets(rate):
        return result_of(document | {"blocks": BLOCKS | {block: {"lambda": rate, "mttr": BLOCKS[block]["mttr"]}}})

    assert [meets(limit * factor).requirement.met for factor in (0.9999, 1.0001)] == [True, False]


@pytest.mark.parametrize(("mtbf", "outcome"), [(30, "any"), (2000, "none")])
def test_a_limit_that_is_tried_for_may_be_any_or_none(mtbf, outcome):
    structure, rates = {"series": [{"standby": ["a", "b"]}, "c"]}, {"a": 0.01, "b": 0.01, "c": 0.001}

    result = result_of(system(structure, rates, mttr=1, requirement={"mtbf": mtbf}, allocate=["a"]))

    assert result.allocation["a"].outcome == outcome


def test_each_line_has_a_key_of_its_own():
    rates = dict.fromkeys(["a", "b", "a → b"], 0.01)
    causes = [{"name": "a", "blocks": ["a", "b"], "share": 0.5}]

    result = result_of(system({"series": [{"standby": ["a", "b"]}, "a → b"]}, rates, common_causes=causes))

    assert result.shares.keys() == {"a → b", "a → b (2)", "a (2)"}
    assert (result.single_points, result.common_causes[0].single_point) == (("a → b",), True)


def test_an_earlier_releases_result_gains_its_outages():
    document = system({"series": ["a", "b"]}, {"a": 0.01, "b": 0.03}, mttr=2)
    added = ("outages_per_year", "mtbf", "mean_downtime", "downtime_shares", "part_downtime_shares")
    stored = {field: value for field, value in result_of(document).to_json().items() if field not in added}

    assert read_result(stored, document).mtbf == pytest.approx(25)


PAIR = {"standby": ["a", "b"]}


@pytest.mark.parametrize(
    ("structure", "causes", "field", "code", "block"),
    [
        ({"series": [PAIR, "c", "b"]}, [], "structure.series.0.standby.1", "standby_elsewhere", "b"),
        ({"standby": list("abca")}, [], "structure.standby.0", "standby_elsewhere", "a"),
        ({"series": [{"standby": ["a"]}, "b", "c"]}, [], "structure.series.0.standby", "standby_size", "a"),
        ({"standby": ["a", {"series": ["b", "c"]}]}, [], "structure.standby.1", "standby_of_groups", "a"),
        ({"standby": list("abc"), "switch": 98}, [], "structure.switch", "standby_fraction", "a"),
        ({"standby": list("abc"), "dormant": "hot"}, [], "structure.dormant", "standby_fraction", "a"),
        ({"standby": list("abc"), "recovery": -1}, [], "structure.recovery", "standby_hours", "a"),
        ({"parallel": list("abc"), "switch": 1}, [], "structure", "not_a_node", None),
        ({"parallel": list("abc")}, [("ab", 0.1), ("cb", 0.1)], "common_causes.1.blocks.1", "two_causes", "b"),
        ({"parallel": list("abc")}, [("bc", 30)], "common_causes.0.share", "cause_share", "b"),
        ({"parallel": list("abc")}, [("bc", None)], "common_causes.0.share", "cause_share", "b"),
        ({"parallel": list("abc")}, [("b", 1)], "common_causes.0.blocks", "cause_of_one", None),
        ({"parallel": list("abc")}, [("bz", 1)], "common_causes.0.blocks.1", "unknown_block", "z"),
        ({"series": [PAIR, "c"]}, [("ca", 0.1)], "common_causes.0.blocks.1", "cause_splits_standby", "a"),
    ],
)
def test_an_error_names_its_field_and_its_block(structure, causes, field, code, block):
    causes = [{"blocks": list(names), "share": share} for names, share in causes]

    problems = problems_of(system(structure, dict.fromkeys("abc", 0.01), common_causes=causes))

    assert {at: (one.code, one.params.get("given")) for at, one in problems.items()} == {field: (code, block)}


def test_an_mtbf_needs_repair_times():
    assert problems_of(system("a", {"a": 1}, requirement={"mtbf": 5}))["blocks.a.mttr"].code == "repair_time_needed"


@pytest.mark.parametrize(("part", "outcome", "copies"), [("software", "limit", ("b",)), ("hardware", "any", None)])
def test_typed_software_of_one_release_is_allocated_as_one_program(part, outcome, copies):
    document = {
        "kind": "system",
        "blocks": {name: {"mttf": 2000, "mttr": 1, "part": part} for name in "ab"},
        "structure": {"parallel": ["a", "b"]},
        "common_causes": [{"blocks": ["a", "b"], "share": 1}],
    }

    allocation = result_of(document | {"requirement": {"mtbf": 500}, "allocate": ["a", "b"]}).allocation

    assert (allocation["a"].outcome, allocation["a"].copies) == (outcome, copies)
    if copies:
        assert [allocation[name].limit for name in "ab"] == pytest.approx([1 / 500] * 2)
        assert allocation["b"].copies == ("a",)
