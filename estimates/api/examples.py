"""The examples in the API's description. The tests send every one."""

from typing import Any

from reliability.wording.language import gettext_noop as N_

PROGRAM: dict[str, Any] = {
    "area": "telecom",
    "lines": 120000,
    "team": {"junior": 2, "senior": 1},
    "testing": {"low": 20, "value": 50, "high": 125},
    "requirement": {"hours": 8, "probability": 0.9},
}
SYSTEM = {
    "kind": "system",
    "blocks": {
        "app": {"program": {"lines": 50000}, "mttr": 0.5},
        "a": {"mttf": 20000, "mttr": 4},
        "b": {"lambda": 5e-5, "mttr": 4},
    },
    "structure": {"series": ["app", {"parallel": ["a", "b"]}]},
}
ARCHITECTURE = {
    "kind": "architecture",
    "components": [
        {"name": "ui", "PU": 0.7, "PF": 0.001, "TU": 2, "TA": 5, "TC": 10, "TE": 15},
        {"name": "db", "PU": 0.3, "PF": 0.002, "TU": 4, "TA": 5, "TC": 20, "TE": 30},
    ],
    "links": [{"from": "db", "to": "ui", "PL": 0.5}],
}
TOPOLOGY = {"kind": "topology", "modules": 10}
COMPARISON = {"kind": "comparison", "alternatives": [{"lines": 50000}, {"lines": 50000, "team": "senior"}]}

# By name: a marked title, and the body.
Examples = dict[str, tuple[str, Any]]

_KINDS: Examples = {
    "program": (N_("A program"), PROGRAM),
    "system": (N_("A system"), SYSTEM),
    "architecture": (N_("A modular architecture"), ARCHITECTURE),
    "topology": (N_("Module topologies"), TOPOLOGY),
}
DOCUMENTS: Examples = _KINDS | {
    "comparison": (N_("A comparison"), COMPARISON),
    "list": (N_("A list"), [{"lines": 10000}, {"lines": 20000, "area": "aviation"}]),
}
NEW_ESTIMATES: Examples = {name: (title, {"document": document}) for name, (title, document) in _KINDS.items()}
NEW_REVISION: Examples = {"program": (N_("A program"), {"revision": 1, "document": PROGRAM | {"lines": 150000}})}
NAMING: Examples = {"name": (N_("Name"), {"name": "Autopilot"})}
NEW_SHARE_LINK: Examples = {
    "week": (N_("for a week"), {"estimates": ["3f2b8c1e-5d47-4a9b-8e60-7c1d2a4b9f35"], "days": 7})
}
