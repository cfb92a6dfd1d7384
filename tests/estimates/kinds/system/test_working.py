"""A system's MTTF and availability, as its document works them through."""

import pytest

from estimates.kinds.system.report.groups import exponential_terms, steps_of
from estimates.kinds.system.report.working import Worked, working
from estimates.reports.blocks import Working
from estimates.reports.formulas import Quantity, parts_of
from estimates.reports.notation import sides_of
from reliability.wording.language import use_language
from tests.helpers import result_of

BRIDGE = {"parallel": [{"series": list(path)} for path in ("ab", "cd", "aed", "ceb")]}


def system(structure, rates, **more):
    blocks = {name: {"lambda": rate, "mttr": 10} for name, rate in rates.items()}
    return result_of({"kind": "system", "blocks": blocks, "structure": structure, **more})


def terms_of(structure, rates):
    return exponential_terms(steps_of(system(structure, rates))[-1], rates)


def lines_of(blocks):
    return [sides_of(one) for block in blocks if isinstance(block, Working) for one in block.equations]


@pytest.mark.parametrize(
    ("structure", "names", "polynomial"),
    [
        ("a", "a", {1: 1}),
        ({"series": list("abc")}, "abc", {3: 1}),
        ({"parallel": list("abc")}, "abc", {1: 3, 2: -3, 3: 1}),
        ({"k": 2, "of": list("abc")}, "abc", {2: 3, 3: -2}),
        (BRIDGE, "abcde", {2: 2, 3: 2, 4: -5, 5: 2}),
    ],
)
def test_like_blocks_give_the_textbook_polynomial(structure, names, polynomial):
    terms = terms_of(structure, dict.fromkeys(names, 0.01))
    assert {len(blocks): coefficient for coefficient, blocks in terms} == polynomial


def test_unlike_blocks_sum_to_the_engines_integral():
    rates = dict(zip("abcde", (0.01, 0.002, 0.03, 0.004, 0.5), strict=True))
    result = system(BRIDGE, rates)
    total = sum(c / sum(map(rates.get, blocks)) for c, blocks in terms_of(BRIDGE, rates))
    assert total == pytest.approx(result.mttf, rel=1e-8)


def test_a_pair_is_worked_to_its_closed_forms():
    result = system({"parallel": ["a", "b"]}, {"a": 0.01, "b": 0.04})
    with use_language("en"):
        _opening, _lead, table, worked = Worked(result).mean_time()
        *_blocks, whole, _downtime, outages, _mtbf, length = lines_of(Worked(result).availability())
    assert [(c, float(rate)) for _sum, c, rate in table.rows] == [("1", 0.01), ("1", 0.04), ("−1", 0.05)]
    assert float(sides_of(worked.equations[0])[-1]) == 100 + 25 - 20
    assert float(whole[-1]) == pytest.approx(1 - (0.1 / 1.1) * (0.4 / 1.4), abs=1e-6)
    assert float(outages[-1]) == pytest.approx(8760 * (0.1 / 1.1) * (0.4 / 1.4) / 5, rel=1e-3)
    assert float(length[-1]) == 5


def test_five_blocks_take_few_formulas_and_none_with_a_certain_factor():
    structure = {"series": ["a", {"parallel": [{"series": ["b", "c"]}, {"series": ["d", "c"]}]}, "e"]}

    blocks = working(system(structure, dict.fromkeys("abcde", 0.01)))

    equations = [one for block in blocks if isinstance(block, Working) for one in block.equations]
    factors = [part for one in equations for part in parts_of(one.result.formula) if isinstance(part, Quantity)]
    assert len(equations) == 13
    assert not [one for one in factors if one.symbol[:1] in "PK" and one.value in (0, 1)]


def test_too_many_terms_give_way_to_the_integral():
    rates = {f"unit {place}": 0.01 * place for place in range(1, 21)}
    with use_language("en"):
        note, _integral = Worked(system({"parallel": list(rates)}, rates)).mean_time()
    assert "numerically" in note.text
