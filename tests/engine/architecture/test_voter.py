"""The voter counts in our own figures, and stays out of the paper's."""

import pytest

from tests.engine.architecture.documents import architecture, component
from tests.helpers import result_of

# Three versions fail together once in a million calls. A call takes 30, and a recovery 22.
PF = 1e-6
F = 1 - (1 - PF) * 0.9


def voted(name="a", versions=3, R_mul=0.9, **fields):
    return component(name, PF=None, versions=[{"PF": 0.01}] * versions, R_mul=R_mul, **fields)


def test_the_long_run_uses_the_whole_chance_of_failing():
    result = result_of(architecture(voted()))

    assert result.p == pytest.approx(F)
    assert dict(result.long_run) == pytest.approx(
        {"uptime": 30 / F, "downtime": 22, "availability": 30 / (30 + 22 * F)}
    )


def test_the_papers_figures_leave_it_out():
    result = result_of(architecture(voted()))

    assert (result.TR, result.MTTF, result.Rs) == pytest.approx((22 * PF, 30 * (1 - PF), 1 - PF), rel=1e-12)


def test_a_lone_version_has_no_voter():
    result = result_of(architecture(voted(versions=1)))

    assert (result.components[0].R, result.long_run.uptime) == pytest.approx((0.99, 3000))


def test_shares_of_downtime_count_it():
    result = result_of(architecture(voted(PU=0.5), component("b", PU=0.5, PF=0.3)))

    assert [one.downtime_share for one in result.components] == pytest.approx([F / (F + 0.3), 0.3 / (F + 0.3)])


@pytest.mark.parametrize("versions", [1, 2, 3])
def test_a_further_version_gives_what_adding_it_would(versions):
    before, after = (
        result_of(architecture(voted(versions=count, PU=0.5), component("b", PU=0.5, PF=0.3)))
        for count in (versions, versions + 1)
    )
    offer = next(one for one in before.further_versions if one.component == "a")
    old, new = (1 - 0.99 if versions == 1 else 1 - (1 - 0.01**versions) * 0.9), 1 - (1 - 0.01 ** (versions + 1)) * 0.9

    assert offer.downtime_saved == pytest.approx((old - new) / (old + 0.3))
    assert dict(offer.long_run) == pytest.approx(dict(after.long_run))
    assert pytest.approx(after.TR) == offer.TR


def test_the_simulator_fails_with_it():
    run = result_of(architecture(voted(), simulate={"ticks": 3e6, "seed": 1})).simulation

    assert run.failures / run.calls == pytest.approx(F, rel=0.05)


def test_a_sweep_keeps_it():
    sweeps = [{"vary": "PF", "from": 0, "to": 0.5, "points": 2}, {"vary": "components", "from": 1, "to": 2}]
    by_PF, by_size = result_of(architecture(voted(), sweeps=sweeps)).sweeps

    assert by_PF.figures["long_run.uptime"] == pytest.approx((30 / 0.1, 30 / 0.55))
    assert by_size.figures["long_run.uptime"] == pytest.approx((30 / F, 30 / F))


def test_the_best_of_a_comparison_is_the_most_available():
    # The first has the longer published MTTF, which knows nothing of its voter.
    alternatives = [architecture(voted()), architecture(component("a", PF=0.01))]
    compared = result_of({"kind": "comparison", "alternatives": alternatives})

    assert [one.chance_best for one in compared.standings] == [0, 1]
