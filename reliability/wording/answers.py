"""Says what was answered for a factor, and on whose authority its value stands."""

import math
from typing import Any

from reliability.engine.program.result import Factor
from reliability.engine.program.testing import length_for
from reliability.wording.figures import NBSP, exact, number, percent, rounded_up
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import label
from reliability.wording.terms import factor_name, source_name, status_name

# Where the document's field for an expert's number is not named as the factor is.
_EXPERT_FIELDS = {"area": "base_density", "rate_per_fault": "reference_product.lambda"}
_ACTIONS = {
    "team": N_("Raise the team's level"),
    "organisation": N_("Change who builds it"),
    "tools": N_("Change the tools"),
    "reuse": N_("Use ready-made modules"),
}
# What a plain amount is of.
_AMOUNTS = {
    "lines": N_("Executable lines of code"),
    "function_points": N_("Function points"),
    "reused_share": N_("Of all the code"),
    "testing.hours": N_("Hours of running under a realistic load"),
    "testing.length": N_("Times the usual"),
}


def factor_title(factor: Factor) -> str:
    is_density = (factor.name, factor.origin) == ("area", "expert")
    return _("Fault density") if is_density else factor_name(factor.name, [factor])


def reason_for(factor: Factor, document: dict[str, Any]) -> str:
    reasons: dict[str, str] = document.get("reasons") or {}
    return next(filter(None, map(reasons.get, reason_fields(factor))), "")


def reason_fields(factor: Factor) -> tuple[str, str]:
    """Returns the keys under which a document may give the reason for a factor, the preferred one first."""
    return _EXPERT_FIELDS.get(factor.name, factor.name), factor.name


def factor_value(factor: Factor) -> str:
    def written(value: float) -> str:
        if factor.name in ("cpu_share", "critical_share", "reused_share"):
            return percent(value, 4)
        return exact(value) if factor.name in ("lines", "function_points", "mips", "testing.hours") else number(value)

    unit = {"mips": f"{NBSP}MIPS", "testing.hours": NBSP + _("h")}.get(factor.name, "")
    return written(factor.value) + unit


def stated_value(factor: Factor) -> str:
    """Writes a factor's value for a list of inputs, where a length of testing must read as a multiple."""
    return ("×" if factor.name == "testing.length" else "") + factor_value(factor)


def factor_range(factor: Factor) -> str:
    """Returns a factor's range in words, or "" for a plain number."""
    if factor.low is None or factor.high is None:
        return ""
    low, high = (factor_value(factor.model_copy(update={"value": end})) for end in (factor.low, factor.high))
    return _("from {low} to {high}").format(low=low, high=high)


def describe_answer(factor: Factor) -> str:
    return f"{_answer(factor)}, {factor_range(factor)}" if factor.low is not None else _answer(factor)


def _answer(factor: Factor) -> str:
    if factor.name in _AMOUNTS:
        return _(_AMOUNTS[factor.name])
    if factor.origin == "calibrated":
        return _("From finished projects")
    if factor.origin == "expert":
        return _("Expert's value")
    if factor.origin == "assumed":
        return _("Not answered: assumed")
    if factor.origin == "derived":
        return _("Calculated")
    if factor.default is None:
        return _("The method's constant")
    answers = [
        f"{label(row)}{NBSP}×{NBSP}{exact(row.count)}" if row.count else label(row)
        for row in factor.rows
        if row.table != "complexity.trait_count"
    ]
    return "; ".join(answers) or _("None of these")


def describe_length(length: float) -> str:
    if length == 1:
        return _("Test as long as usual")
    return _("Test {times} times as long as usual").format(times=number(length))


def describe_change(factor: Factor, briefly: bool = False) -> str:
    """Words one change of a way to meet a requirement, as something to do."""
    if factor.name == "testing.length":
        return describe_length(factor.value)
    if factor.name == "testing":
        return describe_length(rounded_up(length_for(factor.value, factor.default or math.nan)))
    answer = label(factor.rows[0]) if factor.rows else factor_value(factor)
    if factor.title:
        return f"{label(factor.title)} — {answer}"
    # "60% or more" alone would not say of what.
    if briefly and factor.name != "reuse":
        return answer
    return f"{_(_ACTIONS.get(factor.name, '')) or factor_name(factor.name)}: {answer}"


def sources(factor: Factor) -> list[tuple[str, str]]:
    """Returns each distinct source of a factor's rows, with its status."""
    return list(dict.fromkeys((source_name(row.source), row.status) for row in factor.rows))


def describe_source(factor: Factor) -> str:
    return "; ".join(f"{source}, {status_name(status)}" for source, status in sources(factor))
