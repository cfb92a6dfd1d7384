"""Every number of a program at both ends of its span, and at the nearest floats outside it."""

import json
import math

import pytest

import relicast

FACTORS = ("team", "complexity", "novelty", "tools", "reuse", "analytics", "input_data")
SPANS = {
    "base_density": (1e-6, 1),
    "load": (0.01, 1000),
    "lines": (1, 1e9),
    "critical_share": (1e-6, 1),
    "organisation": (0.5, 2),
    **dict.fromkeys((*FACTORS, "testing.methods", "testing.effort", "testing.testers"), (0.01, 100)),
    "testing": (1, 1e6),
    "testing.hours": (0, 1e6),
    "mips": (0.001, 1e9),
    "cpu_share": (1e-9, 1),
    "expansion": (1, 1000),
    "mttr": (0, 1e12),
    "requirement.lambda": (1e-15, 1e15),
    "requirement.mttf": (1e-15, 1e15),
    "requirement.availability": (math.nextafter(0, 1), math.nextafter(1, 0)),
}


def with_number(field, value):
    outer, _dot, inner = field.partition(".")
    return {"lines": 1000, "mips": 100, "mttr": 1} | {outer: {inner: value} if inner else value}


@pytest.mark.parametrize("field", SPANS)
def test_the_ends_are_accepted_and_anything_past_them_is_refused(field):
    low, high = SPANS[field]
    for value in (low, high):
        assert json.dumps(relicast.evaluate(with_number(field, value)), allow_nan=False)
    for value in (math.nextafter(low, -1), math.nextafter(high, math.inf), -1e308, 10**400, math.inf, math.nan):
        with pytest.raises(relicast.Refused) as refused:
            relicast.evaluate(with_number(field, value))
        [error] = refused.value.errors
        assert (error["field"], error["code"]) == (field, "out_of_range")
