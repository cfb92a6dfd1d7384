import copy
import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.engine.architecture.documents import architecture, component, layered, link, papers_study
from tests.helpers import result_of

CHANCES = st.sampled_from([0, 1, 1e-9, 0.5]) | st.floats(1e-6, 1)
TIMES = st.sampled_from([1e-9, 1, 1e12]) | st.floats(1e-3, 1e3)


@st.composite
def architectures(draw):
    size = draw(st.integers(1, 5))
    components = [
        component(str(index), level=draw(st.integers(1, 3)), PU=draw(CHANCES) if index else 0.5, PF=draw(CHANCES))
        | {time: draw(TIMES) for time in ("TU", "TA", "TC", "TE")}
        for index in range(size)
    ]
    pairs = [(str(i), str(j)) for i in range(size) for j in range(size) if i != j and draw(st.booleans())]
    return architecture(*components, links=[link(*pair, draw(CHANCES)) for pair in pairs], allow_unnormalised=True)


def nested_sums(document):
    """The paper's formula 1 as it is printed, sum within sum, in exact fractions."""
    parts = {
        one["name"]: {field: Fraction(value) for field, value in one.items() if field != "name"}
        for one in document["components"]
    }
    listed = {(one["from"], one["to"]): Fraction(one["PL"]) for one in document["links"]}

    def PL(i, j):
        return listed.get((i, j), 0)

    def expand(i, time, weight):
        def others(of, same):
            return [j for j in parts if j != of and (parts[j]["level"] == parts[of]["level"]) == same]

        def on_its_level(k):
            return time(k) + sum(
                weight(k, m) * (time(m) + sum(weight(m, n) * time(n) for n in others(m, False)))
                for m in others(k, True)
            )

        return on_its_level(i) + sum(weight(i, k) * on_its_level(k) for k in others(i, False))

    def recovery(i):
        return parts[i]["TA"] + parts[i]["TC"] + parts[i]["TE"]

    works = {i: one["PU"] * (1 - one["PF"]) for i, one in parts.items()}
    return {
        "TR": sum(one["PU"] * one["PF"] * expand(i, recovery, PL) for i, one in parts.items()),
        "MTTF": sum(works[i] * expand(i, lambda j: parts[j]["TU"], lambda j, k: 1 - PL(j, k)) for i in parts),
        "Rs_modified": sum(
            works[i] * math.prod(one["PU"] * (1 - (1 - one["PF"]) * PL(i, j)) for j, one in parts.items() if j != i)
            for i in parts
        ),
    }


@given(architectures())
def test_the_figures_equal_the_papers_nested_sums(document):
    result = result_of(document)

    for name, expected in nested_sums(document).items():
        assert getattr(result, name) == pytest.approx(float(expected), rel=1e-9, abs=0), name


def test_a_huge_time_behind_a_certain_link_leaves_no_noise_in_the_mttf():
    document = architecture(
        component("a", PF=0, TU=1e-9),
        component("b", PU=0, TU=1e12),
        component("c", PU=0, TU=3e-9),
        links=[link("a", "b", 1)],
    )

    assert pytest.approx(4e-9, rel=1e-12, abs=0) == result_of(document).MTTF


def test_shares_of_downtime_go_to_where_the_failure_started():
    document = architecture(component("a", PU=0.5), component("b", PU=0.5), links=[link("a", "b", 0.5)])

    components = result_of(document).components

    assert [one.outage for one in components] == [33, 22]
    assert [one.downtime_share for one in components] == pytest.approx([0.6, 0.4])


def test_the_voter_shows_in_the_component_and_not_in_Rs():
    result = result_of(architecture(component("a", PF=None, versions=[{"PF": 0.1}, {"PF": 0.2}], R_mul=0.5)))

    assert (result.components[0].R, result.Rs) == pytest.approx((0.49, 0.98))


@pytest.mark.parametrize(("unit", "TU"), [("h", 0.5), ("min", 30), ("s", 1800), ("ms", 1_800_000)])
def test_PF_follows_from_a_rate_per_hour_in_any_unit(unit, TU):
    result = result_of(architecture(component("a", PF=None, TU=TU) | {"lambda": 0.2}, time_unit=unit))

    assert pytest.approx(1 - math.exp(-0.1)) == result.components[0].PF


def test_a_system_that_never_fails_has_no_finite_uptime():
    result = result_of(architecture(component("a", PF=0))).to_json()

    assert result["long_run"] == {"uptime": None, "downtime": None, "availability": 1}
    assert result["components"][0]["downtime_share"] is None


def test_unnormalised_shares_warn_and_leave_the_long_run_alone():
    result = result_of(papers_study())

    assert result.warns("unnormalised")
    assert dict(result.long_run) == pytest.approx({"uptime": 300, "downtime": 22, "availability": 300 / 322})


def test_a_further_version_gives_what_adding_it_to_the_document_gives():
    document = layered()
    document["components"][2] |= {"PF": None, "versions": [{"PF": 0.1, "cost": 12}, {"PF": 0.3, "cost": 8}]}
    before = result_of(document)

    for offer in before.further_versions:
        changed = copy.deepcopy(document)
        one = next(one for one in changed["components"] if one["name"] == offer.component)
        versions = one.get("versions") or [{"PF": one["PF"]}]
        one |= {"PF": None, "versions": [*versions, {"PF": offer.PF, "cost": offer.cost}]}
        after = result_of(changed)
        assert (offer.TR, offer.downtime_saved) == pytest.approx((after.TR, 1 - after.TR / before.TR))
        assert dict(offer.long_run) == pytest.approx(dict(after.long_run))
        assert after.cost - before.cost == offer.cost
    assert {offer.component: (offer.PF, offer.cost) for offer in before.further_versions}["solver"] == (0.2, 10)
    savings = [offer.downtime_saved for offer in before.further_versions]
    assert savings == sorted(savings, reverse=True)


def test_a_comparison_converts_units_and_says_when_the_published_mttf_misleads():
    def compared(*alternatives):
        return result_of({"kind": "comparison", "alternatives": list(alternatives)})

    in_hours = component("a", TU=0.5, TA=5 / 60, TC=7 / 60, TE=10 / 60)
    same = compared(architecture(component("a"), time_unit="min"), architecture(in_hours, time_unit="h"))
    split = compared(architecture(component("a")), architecture(*(component(name, PU=0.5, PF=0.2) for name in "ab")))

    assert [(one.ratio, one.chance_best) for one in same.standings] == [(1, 0.5), (pytest.approx(1), 0.5)]
    assert not same.warnings
    assert split.standings[1].ratio == pytest.approx(27 / 48)
    assert split.warns("published_mttf_misleads")
