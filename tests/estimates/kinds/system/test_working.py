"""A system's MTTF and availability, as its document works them through."""

import pytest

from estimates.kinds.system.report.groups import exponential_terms
from estimates.kinds.system.report.working import availability, mean_time
from estimates.reports.notation import sides_of
from reliability.wording.language import use_language
from tests.helpers import result_of

BRIDGE = {"parallel": [{"series": list(path)} for path in ("ab", "cd", "aed", "ceb")]}


def system(structure, rates):
    blocks = {name: {"lambda": rate, "mttr": 10} for name, rate in rates.items()}
    return result_of({"kind": "system", "blocks": blocks, "structure": structure})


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
    terms = exponential_terms(system(structure, dict.fromkeys(names, 0.01)))
    assert {len(blocks): coefficient for coefficient, blocks in terms} == polynomial


def test_unlike_blocks_sum_to_the_engines_integral():
    rates = dict(zip("abcde", (0.01, 0.002, 0.03, 0.004, 0.5), strict=True))
    result = system(BRIDGE, rates)
    total = sum(c / sum(map(rates.get, blocks)) for c, blocks in exponential_terms(result))
    assert total == pytest.approx(result.mttf, rel=1e-8)


def test_a_pair_is_worked_to_its_closed_forms():
    result = system({"parallel": ["a", "b"]}, {"a": 0.01, "b": 0.04})
    with use_language("en"):
        _opening, table, worked = mean_time(result)
        *_blocks, whole, _downtime = availability(result)
    assert [(c, float(rate)) for _sum, c, rate in table.rows] == [("1", 0.01), ("1", 0.04), ("−1", 0.05)]
    assert float(sides_of(worked.equations[0])[-1]) == 100 + 25 - 20
    assert float(sides_of(whole.equations[-1])[-1]) == pytest.approx(1 - (0.1 / 1.1) * (0.4 / 1.4), abs=1e-6)


def test_too_many_terms_give_way_to_the_integral():
    rates = {f"unit {place}": 0.01 * place for place in range(1, 21)}
    with use_language("en"):
        note, _integral = mean_time(system({"parallel": list(rates)}, rates))
    assert "numerically" in note.text
