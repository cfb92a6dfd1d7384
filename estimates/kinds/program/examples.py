"""Makes the ready-made projects of programs: a plan, and two by the papers."""

from collections.abc import Callable

from estimates.kinds.presentation import ExampleProject
from reliability.engine.editions.bundled import bundled_edition
from reliability.wording.figures import exact
from reliability.wording.language import gettext as _
from reliability.wording.language import label

# Borovikov 2021, table 1: area, mean size in lines, observed failures per hour.
_TABLE_1 = (
    ("average", 100_597, 0.1),
    ("aviation", 77_231, 0.08),
    ("monitoring", 85_420, 0.0109),
    ("telecom", 17_650, 0.108),
    ("process-control", 70_045, 0.0076),
    ("management", 214_619, 0.198),
    ("tools", 32_239, 0.236),
)


def _plan() -> ExampleProject:
    plan = {
        "method": "empirical",
        "area": "management",
        "function_points": 420,
        "critical_share": 0.25,
        "mttr": 0.25,
        "requirement": {"availability": 0.999},
        "cost": 0,
        "incident_cost": 400,
        "minute_cost": 50,
        "currency": "€",
    }
    return _("Example: a plan for an order system"), {
        _("As planned"): plan,
        _("Testing twice as long"): plan | {"testing": {"length": 2}, "cost": 20_000},
    }


def _worked_example() -> ExampleProject:
    planned = {
        "area": "telecom",
        "lines": 120_000,
        "organisation": "embedded",
        "team": {"junior": 2, "middle": 3, "senior": 1},
        "complexity": ["interactive", "complex-data", "cryptography", "portability"],
        "novelty": "B-os",
        "tools": "high-level/wan",
        "reuse": "20-40",
    }
    seniors = {"team": {"middle": 2, "senior": 4}}
    ready_made = {"reuse": "60-plus"}
    return _("Example: a call-routing service"), {
        _("As planned"): planned,
        _("More senior developers"): planned | seniors,
        _("More ready-made modules"): planned | ready_made,
        _("In-house, with both changes"): planned | seniors | ready_made | {"organisation": "organic"},
    }


def _paper_table() -> ExampleProject:
    areas = bundled_edition().table("area.density")
    return _("The 2021 paper's table 1"), {
        _("{area} (observed λ = {rate})").format(
            area=_("Average") if area == "average" else label(areas[area]), rate=exact(observed)
        ): {"area": area, "lines": lines}
        for area, lines, observed in _TABLE_1
    }


EXAMPLES: dict[str, Callable[[], ExampleProject]] = {"plan": _plan, "worked": _worked_example, "paper": _paper_table}
