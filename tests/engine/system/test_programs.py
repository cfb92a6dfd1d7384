"""Programs as blocks: their rates, their doubt, their processors and their copies."""

import math
from statistics import NormalDist

import numpy as np
import pytest

from reliability.engine.corrections import unexplained
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.program.uncertainty import rate_draws
from reliability.engine.system.structure import from_json, names_in
from tests.helpers import edition_with, problems_of, result_of

PROGRAM = {"area": "monitoring", "lines": 50000}
OTHER = {"area": "telecom", "lines": 9000}
RATE, OTHER_RATE = result_of(PROGRAM).rate, result_of(OTHER).rate
# The bundled model error is half a decade.
SD = 0.5 * math.log(10)
WIDE = math.exp(NormalDist().inv_cdf(0.95) * SD)


def system(structure, programs, **more):
    blocks = {name: {"program": program, "mttr": 1} for name, program in programs.items()}
    return {"kind": "system", "blocks": blocks | more.pop("blocks", {}), "structure": structure, **more}


def warned(document):
    return {warning.code: warning.params["blocks"] for warning in result_of(document).warnings}


def test_only_outages_count():
    result = result_of(system("app", {"app": PROGRAM | {"critical_share": 0.1}}))

    assert result.mttf == pytest.approx(10 / RATE)
    assert result.part_shares["software"] == 1


def test_the_model_error_is_shared_and_does_not_average_out():
    result = result_of(system({"series": ["a", "b"]}, {"a": PROGRAM, "b": OTHER}, hours=[2]))

    rates = [(RATE + OTHER_RATE) * factor for factor in (WIDE, 1, 1 / WIDE)]
    assert result.interval.mttf == pytest.approx([1 / rate for rate in rates], rel=0.005)
    assert result.interval.survival[0] == pytest.approx([math.exp(-2 * rate) for rate in rates], rel=0.005)
    down = [1 - 1 / (1 + RATE * factor) / (1 + OTHER_RATE * factor) for factor in (1 / WIDE, 1, WIDE)]
    assert result.interval.unavailability == pytest.approx(down, rel=0.005)


@pytest.mark.parametrize("seed", range(4))
def test_intervals_with_ranges_agree_with_all_the_draws(seed):
    programs = {
        "a": PROGRAM | {"testing": {"low": 10, "value": 50, "high": 300}},
        "b": OTHER | {"testing": {"low": 20, "value": 60, "high": 100}, "team": {"low": 0.5, "value": 1, "high": 3}},
    }
    a, b = (rate_draws(result_of(program), seed) for program in programs.values())
    lives = 1 / a + 1 / b - 1 / (a + b)

    result = result_of(system({"parallel": ["a", "b"]}, programs, seed=seed, requirement={"mttf": 150}))

    assert result.interval.mttf == pytest.approx(np.quantile(lives, [0.05, 0.5, 0.95]), rel=0.05)
    assert result.requirement.chance == pytest.approx((lives >= 150).mean(), abs=0.01)


def test_the_chance_of_meeting_a_requirement():
    hardware = {"box": {"lambda": 0.001}}
    result = result_of(system({"series": ["app", "box"]}, {"app": PROGRAM}, blocks=hardware, requirement={"mttf": 20}))

    assert result.allocation["app"].limit == pytest.approx(0.049, rel=1e-7)
    assert result.requirement.chance == pytest.approx(NormalDist(0, SD).cdf(math.log(0.049 / RATE)), abs=0.003)
    assert (result.requirement.met, result.requirement.verdict) == (True, "likely")


def test_an_extrapolated_program_leaves_the_verdict_untold():
    result = result_of(system("app", {"app": PROGRAM | {"mips": 3000}}, requirement={"mttf": 1e-6}))

    assert result.requirement.verdict == "cannot_tell"
    assert result.warns("program_extrapolated")


def test_five_parts_on_one_processor_fail_as_often_as_the_whole():
    parts = {name: PROGRAM | {"lines": 10000} for name in "abcde"}
    apart = system({"series": list(parts)}, parts)
    together = apart | {"processors": [list(parts)]}

    assert result_of(apart).mttf == pytest.approx(1 / (5 * RATE))
    assert result_of(together).mttf == pytest.approx(1 / RATE)
    assert warned(apart) == {"processors_not_stated": list(parts)}
    assert warned(together) == warned(apart | {"processors": []}) == {}


def test_programs_that_already_fit_one_processor_keep_their_rates():
    half = PROGRAM | {"mips": 10, "cpu_share": 0.5}
    programs = {"a": half, "b": half, "c": {"method": "2019", "lines": 100}}

    result = result_of(system({"series": list(programs)}, programs, processors=[list(programs)]))

    assert [block.rate for block in result.blocks.values()] == [result_of(one).rate for one in programs.values()]


def assumed(document):
    return ["".join(cause.blocks) for cause in result_of(document).common_causes if cause.assumed]


@pytest.mark.parametrize(
    ("structure", "copies"),
    [
        ({"parallel": ["a", "b", "x"]}, ["ab"]),
        ({"standby": ["a", "b"]}, ["ab"]),
        ({"parallel": [{"standby": ["a", "b"]}, "c"]}, ["abc"]),
        ({"k": 2, "of": [{"series": ["a", "x"]}, {"series": ["b"]}, "x"]}, ["ab"]),
        ({"series": ["a", "b", "x"]}, []),
        ({"k": 3, "of": ["a", "b", "x"]}, []),
        ({"series": ["b", {"parallel": ["a", "a", "x"]}]}, []),
        ({"series": [{"parallel": ["a", "b"]}, {"parallel": ["c", "d"]}]}, ["ab", "cd"]),
        ({"parallel": [{"series": ["a", "b"]}, {"series": ["c", "d"]}]}, ["ac", "bd"]),
        ({"parallel": [{"series": ["a", "b"]}, {"series": ["c", "a"]}]}, ["bc"]),
    ],
)
def test_spares_that_hold_one_program_have_a_common_cause(structure, copies):
    known = {"b": PROGRAM | {"name": "The spare", "method": "2021"}, "x": OTHER}
    programs = {name: known.get(name, PROGRAM) for name in names_in(from_json(structure))}

    assert assumed(system(structure, programs)) == copies


def test_two_revisions_of_one_estimate_are_the_same_program():
    document = system({"parallel": ["a", "b"]}, {"a": PROGRAM, "b": OTHER})
    for revision, block in enumerate(document["blocks"].values(), 1):
        block["link"] = {"estimate": "e", "revision": revision}

    assert assumed(document) == ["ab"]


def test_rates_from_one_log_are_the_same_program():
    logs = {"a": "one", "b": "one", "c": "another"}
    blocks = {name: {"lambda": 0.1, "source": {"estimate": log, "revision": 1}} for name, log in logs.items()}

    assert assumed(system({"parallel": list(logs)}, {}, blocks=blocks)) == ["ab"]


@pytest.mark.parametrize("form", ["parallel", "standby"])
def test_copies_give_what_one_shared_block_does(form):
    asked = {"mttf": 30, "availability": 0.99, "mtbf": 40}
    one = result_of(system("a", {"a": PROGRAM}, requirement=asked))

    two = result_of(system({form: ["a", "b"]}, {"a": PROGRAM, "b": PROGRAM}, requirement=asked))

    for figure in ("mttf", "survival", "unavailability", "outages_per_year"):
        assert getattr(two, figure) == pytest.approx(getattr(one, figure), rel=1e-9)
        assert np.array(getattr(two.interval, figure)) == pytest.approx(np.array(getattr(one.interval, figure)))
    assert two.requirement.chance == one.requirement.chance
    assert two.downtime_shares["a + b"] == two.part_downtime_shares["software"] == 1
    assert (two.allocation["a"].limit, two.allocation["a"].copies) == (pytest.approx(1 / 99), ("b",))
    assert two.warnings == ()


def test_a_share_of_nothing_states_that_copies_are_independent():
    causes = [{"blocks": ["a", "b"], "share": 0}]
    document = system({"parallel": ["a", "b"]}, {"a": PROGRAM, "b": PROGRAM}, common_causes=causes, processors=[])

    result = result_of(document)

    assert result.unavailability == pytest.approx((RATE / (1 + RATE)) ** 2)
    assert (result.shares.keys(), result.warnings) == ({"a", "b"}, ())


def test_the_independent_copies_of_an_earlier_release_are_not_called_altered():
    document = system({"parallel": ["a", "b"]}, {"a": PROGRAM, "b": PROGRAM}, requirement={"availability": 0.9})
    kept = result_of(document | {"common_causes": [{"blocks": ["a", "b"], "share": 0}]}).to_json()
    del kept["common_causes"]
    fresh = result_of(document).to_json()

    def system_figures(result):
        return [path for path in unexplained(document, result, fresh, bundled_edition(), 1) if path[0] != "blocks"]

    assert system_figures(kept) == []
    assert system_figures(kept | {"mttf": fresh["mttf"]}) == [("mttf",)]


def test_a_copy_that_the_stated_cause_leaves_out_is_warned_of():
    causes = [{"blocks": ["a", "b"], "share": 0.5}]

    document = system({"parallel": list("abc")}, dict.fromkeys("abc", PROGRAM), common_causes=causes)

    assert warned(document)["identical_software"] == ["a", "b", "c"]


def test_copies_beside_another_spare_in_one_standby_group_raise_a_question():
    document = system({"standby": ["a", "b", "x"]}, {"a": PROGRAM, "b": PROGRAM, "x": OTHER})

    assert problems_of(document)["structure"].params == {"given": "a", "missing": "x"}
    assert result_of(document | {"common_causes": [{"blocks": ["a", "b"], "share": 0}]}).mttf == pytest.approx(
        2 / RATE + 1 / OTHER_RATE
    )


def test_the_bands_of_a_standby_group_are_its_figures_at_the_ends_of_the_rates_band():
    structure, causes = {"standby": ["a", "b"], "dormant": 0.2, "switch": 0.9}, [{"blocks": ["a", "b"], "share": 0.3}]

    bands = result_of(system(structure, {"a": PROGRAM, "b": PROGRAM}, common_causes=causes)).interval

    for place, factor in enumerate((1 / WIDE, 1, WIDE)):
        blocks = {name: {"lambda": RATE * factor, "mttr": 1} for name in "ab"}
        typed = result_of(system(structure, {}, blocks=blocks, common_causes=causes))
        drawn = bands.unavailability[place], bands.outages_per_year[place], bands.mttf[2 - place]
        assert drawn == pytest.approx((typed.unavailability, typed.outages_per_year, typed.mttf), rel=0.01)


def test_a_copied_result_keeps_its_figures_on_another_edition():
    document = system("app", {"app": PROGRAM})
    document["blocks"]["app"]["result"] = result_of(PROGRAM).to_json()

    assert result_of(document, edition_with("area.density", "monitoring", retired=True)).mttf == pytest.approx(1 / RATE)


@pytest.mark.parametrize("damage", [{"lambda": None}, {"lambda": -1}, {"trace": []}, {"interval": 3}])
def test_a_damaged_result_is_refused(damage):
    document = system("app", {"app": PROGRAM})
    document["blocks"]["app"]["result"] = result_of(PROGRAM).to_json() | damage

    assert problems_of(document)["blocks.app.result"].code == "not_a_result"


def test_a_comparison_shares_the_draws():
    alone = system("app", {"app": PROGRAM})
    with_box = system({"series": ["app", "box"]}, {"app": PROGRAM}, blocks={"box": {"lambda": 0.001}})
    certain = {"kind": "system", "blocks": {"box": {"mttf": WIDE / RATE}}, "structure": "box"}

    standings = result_of({"kind": "comparison", "alternatives": [with_box, alone, certain]}).standings

    assert [one.chance_best for one in standings] == pytest.approx([0, 0.05, 0.95], abs=0.003)
    assert standings[1].ratio == pytest.approx(RATE / (RATE + 0.001))
