"""Words a document's inputs, each under a label of its own, so that two revisions can be told apart."""

from collections.abc import Iterable, Mapping
from typing import Any

from reliability.engine.architecture.result import ArchitectureResult
from reliability.engine.program.methods import method_of
from reliability.engine.program.result import Factor, ProgramResult
from reliability.engine.ranges import three_points
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import Node, Standby
from reliability.engine.topology.result import TopologyResult
from reliability.wording import architecture, system, topology
from reliability.wording.answers import (
    describe_answer,
    factor_range,
    factor_title,
    factor_value,
    reason_for,
    stated_value,
)
from reliability.wording.calibration import describe_outcome
from reliability.wording.figures import exact, number, percent, price
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.plans import describe_releases
from reliability.wording.terms import method_name
from reliability.wording.verdicts import describe_requirement

Inputs = dict[str, str]

# A program's inputs that are no factor of its rate.
TERMS = {
    "service": N_("Releases"),
    "service.months": N_("Months to forecast"),
    "service.half_life": N_("Incidents halve after, months"),
    "requirement": N_("Requirement"),
    "mttr": N_("Time to repair, hours"),
    "cost": N_("Cost"),
    "fault_cost": N_("Cost of a bug that escapes"),
    "incident_cost": N_("Cost of an incident"),
    "minute_cost": N_("Cost of a minute of downtime"),
    "miss_cost": N_("Cost of a missed month"),
    "incident_hours": N_("Work on an incident, hours"),
    "test_rigs": N_("Test rigs"),
    "rig_hours": N_("Hours a day that a rig runs"),
}
_COMPONENT_NUMBERS = ("level", "PU", "PF", "TU", "TA", "TC", "TE", "cost", "R_mul")


def program_inputs(document: dict[str, Any], result: ProgramResult) -> Inputs:
    inputs = {_("Method"): method_name(result.method)}
    for factor in result.trace:
        if factor.origin in ("derived", "calibrated"):
            continue
        is_plain = factor.name in ("lines", "function_points", "testing.length")
        inputs[factor_title(factor)] = _amount(factor, factor_range(factor) if is_plain else describe_answer(factor))
        inputs[f"{factor_title(factor)} · {_('Reason')}"] = reason_for(factor, document)
    for part in document.get("size_parts") or []:
        inputs[f"{_('Size')} · {part.get('name', '')}"] = exact(three_points(part["lines"])[1])
    return inputs | {
        **program_terms(document),
        **_past_projects(document.get("history") or []),
        **{factor_title(one): factor_value(one) for one in result.trace if one.origin == "calibrated"},
    }


def answered_inputs(document: dict[str, Any], result: ProgramResult) -> Inputs:
    """Returns what was answered, in brief: with no assumed factor, constant, reason, part or finished project."""
    inputs = {_("Method"): method_name(result.method)}
    for factor in result.trace:
        # The load's row is the area's own.
        if factor.origin == "table" and factor.default is not None and factor.name != "load":
            inputs[factor_title(factor)] = describe_answer(factor)
        elif factor.origin in ("expert", "given"):
            title = _("Executable lines of code") if factor.name == "lines" else factor_title(factor)
            inputs[title] = _amount(factor, factor_range(factor))
    calibrated_on = _number(result.calibration.projects if result.calibration else None)
    return inputs | program_terms(document) | {_("Projects calibrated on"): calibrated_on}


def _amount(factor: Factor, detail: str) -> str:
    return stated_value(factor) + (f" ({detail})" if detail else "")


def program_terms(document: dict[str, Any]) -> Inputs:
    return {_(TERMS[field]): value for field, value in terms_by_field(document).items()}


def terms_by_field(document: dict[str, Any]) -> Inputs:
    requirement = document.get("requirement") or {}
    counted = _("for all failures") if requirement.get("counts") == "failures" else ""
    plan = document.get("service") or {}
    worded = {
        "service": describe_releases(plan) if plan.get("change") else "",
        "service.months": _number(plan.get("months")),
        "service.half_life": _number(plan.get("half_life")),
        "requirement": _joined([describe_requirement(requirement, method_of(document).forecasts_service), counted]),
    }
    return worded | {
        field: price(document, field) if field.endswith("cost") else _number(document.get(field))
        for field in TERMS
        if field not in worded
    }


def system_inputs(document: dict[str, Any], result: SystemResult) -> Inputs:
    inputs: Inputs = {}
    for name in result.names:
        block = result.blocks[name]
        inputs[f"{_('Block')} · {name}"] = _joined(
            [system.block_figure(block), block.mttr and system.repair_time(block.mttr), system.part_name(block.part)]
        )
    return inputs | {
        _("Structure"): _structure(result.root),
        _("Common causes"): "; ".join(
            f"{cause.name or _('Common cause')} ({', '.join(cause.blocks)}): {percent(cause.share, 12)}"
            for cause in result.common_causes
        ),
        _("Requirement"): describe_requirement(document.get("requirement") or {}),
    }


def architecture_inputs(document: dict[str, Any], result: ArchitectureResult) -> Inputs:
    inputs = {
        f"{_('Component')} · {component['name']}": _joined(
            [
                _numbers(component),
                component.get("lambda") and f"λ {number(component['lambda'])}",
                *(f"{_('Version')} ({_numbers(version)})" for version in component.get("versions") or []),
            ]
        )
        for component in document["components"]
    }
    inputs |= {f"PL · {link['from']} → {link['to']}": _number(link["PL"]) for link in document.get("links") or []}
    return inputs | {
        _("Unit of time"): architecture.unit_choices()[result.time_unit or ""],
        _("No repair"): _("Yes") if document.get("repair") is False else "",
        _("Time to simulate"): _number((document.get("simulate") or {}).get("ticks")),
        _("Sweeps"): "; ".join(map(architecture.sweep_title, result.sweeps)),
    }


def topology_inputs(document: dict[str, Any], result: TopologyResult) -> Inputs:
    return {
        _("Number of modules"): exact(result.modules),
        _("Chance of a fault in a module"): f"{number(result.p_module)} ({topology.p_module_origin(result)})",
        _("Chance of a fault in a link"): exact(result.p_link),
    }


def _structure(node: Node) -> str:
    if isinstance(node, str):
        return node
    settings = f": {system.standby_settings(node)}" if isinstance(node, Standby) else ""
    return f"{system.group_name(node)} ({', '.join(map(_structure, node.members))}{settings})"


def _past_projects(history: list[dict[str, Any]]) -> Inputs:
    """Returns one entry for each project's name, so that a change names only its own project."""
    outcomes: dict[str, list[str]] = {}
    for past in history:
        label = " · ".join(filter(None, [_("Calibration"), past["program"].get("name")]))
        outcomes.setdefault(label, []).append(describe_outcome(past))
    return {label: _joined(found) for label, found in outcomes.items()}


def _numbers(component: Mapping[str, Any]) -> str:
    given = [name for name in _COMPONENT_NUMBERS if component.get(name) is not None]
    return "; ".join(f"{_(architecture.INPUTS[name])} {exact(component[name])}" for name in given)


def _number(value: float | None) -> str:
    return "" if value is None else exact(value)


def _joined(parts: Iterable[Any]) -> str:
    return "; ".join(filter(None, parts))
