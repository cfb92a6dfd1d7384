"""Documents that between them use every field."""

import json
from pathlib import Path

from estimates.kinds.registry import PRESENTATIONS

CASES = [
    case
    for path in sorted((Path(__file__).parents[2] / "cases").glob("*.json"))
    for case in json.loads(path.read_text(encoding="utf-8"))
]
UNKNOWN_ID = "00000000-0000-4000-8000-000000000000"
SOURCE = {"estimate": "<b>not an id</b>", "revision": 3, "name": "<b>x</b>"}
PAST = {
    "program": {"lines": 9000, "name": "<b>x</b>", "team": {"junior": 1}},
    "faults": 40,
    "failures": 3,
    "hours": 900,
}

FULL_PROGRAM = PRESENTATIONS["program"].api_example | {
    "method": "2020",
    "seed": 4,
    "hours": [0, 5],
    "reasons": {"load": "<b>x</b>"},
    "load": 3,
    "mips": 20,
    "cpu_share": 0.5,
    "critical_share": 0.2,
    "mttr": 2,
    "complexity": ["interactive"],
    "size_parts": [{"name": "<b>x</b>", "lines": 100000}, {"lines": 20000}],
    "requirement": {"hours": 8, "probability": 0.9999, "availability": 0.99, "counts": "outages"},
    "ways": {"team": True, "testing": 400},
    "test_rigs": 2,
    "history": [PAST | {"id": UNKNOWN_ID}, PAST],
}
OTHER_PROGRAM = {
    "method": "2019",
    "lines": 2000,
    "analytics": 1.2,
    "reference_product": {"faults": 10, "lambda": 1e-4},
    "testing": {"effort": 1.1},
    "size_like": {"name": "a|b", "lines": 1000, "times": 2, "revision": "999"},
}
FULL_SYSTEM = {
    "kind": "system",
    "blocks": {
        "<b>x</b>": {"program": FULL_PROGRAM, "mttr": 1},
        "b": {"program": OTHER_PROGRAM, "mttr": 1},
        "c": {"lambda": 1e-5, "mttr": 0, "unit": "fit", "part": "hardware"},
    },
    "structure": {"series": ["c", {"k": 1, "of": ["<b>x</b>", "b"]}]},
    "processors": [["<b>x</b>", "b"]],
    "requirement": {"mttf": 10, "availability": 0.9},
    "allocate": ["b", "c"],
}
_TIMES = {"TU": 2, "TA": 5, "TC": 10, "TE": 15}
FULL_ARCHITECTURE = {
    "kind": "architecture",
    "time_unit": "s",
    "components": [
        {"name": "<b>x</b>", "PU": 0.5, "lambda": 0.1, "source": SOURCE, "level": 2, **_TIMES},
        {"name": " two  words\n", "PU": 0.5, "versions": [{"PF": 0.1, "cost": 1}, {"PF": 0.2}], "R_mul": 0.9, **_TIMES},
    ],
    "links": [{"from": "<b>x</b>", "to": " two  words\n", "PL": 0.5}],
    "simulate": {"ticks": 500, "seed": 1, "window_calls": 5},
    "sweeps": [{"vary": "TU", "component": "<b>x</b>", "from": 1, "to": 3, "points": 3, "size": 4}],
}
FULL_DOCUMENTS = {
    "program": FULL_PROGRAM,
    "program of 2019": OTHER_PROGRAM,
    "system": FULL_SYSTEM,
    "architecture": FULL_ARCHITECTURE,
    "topology": {"kind": "topology", "modules": 5, "p_module": 0.1, "source": SOURCE},
    "topology by size": {"kind": "topology", "modules": 5, "size_band": {"lines": 5000}},
    "log": {"kind": "growth", "unit": "<b>x</b>", "failures": [3, 33, 46, 127, 227, 342], "observed": 500, "since": 1}
    | {"ahead": [100], "requirement": {"mttf": 90}, "start": "2026-03-02", "until": "2026-04-01", "hours_a_day": 8}
    | {"program": {"lines": 900}, "planned": 900, "simulated": True, "imported": {"date": "Created"}},
    "log of counts": {"kind": "growth", "periods": [{"end": 7, "failures": 12}, {"end": 14, "failures": 9}]},
    "service": {"kind": "growth", "phase": "service", "unit": "months", "periods": [{"end": 6, "failures": 40}]}
    | {"outages": [{"at": 0.4, "minutes": 35}, {"at": 5}], "mttr": 1, "start": "2024-01-01"}
    | {"requirement": {"availability": 0.999, "per_month": 9, "counts": "failures"}, "currency": "<b>x</b>"}
    | {"service": {"months": 3, "pace": [0, 2], "testing_length": 2}, "incident_hours": 2}
    | {"cost": 5, "incident_cost": 4, "minute_cost": 3, "miss_cost": 2},
}


def places(part, path=()):
    """Every value, with the keys that lead to it."""
    yield path, part
    for key, value in part.items() if isinstance(part, dict) else enumerate(part) if isinstance(part, list) else ():
        yield from places(value, (*path, key))


def replaced(part, path, value):
    if not path:
        return value
    copy = part.copy()
    copy[path[0]] = replaced(part[path[0]], path[1:], value) if len(path) > 1 else value
    return copy
