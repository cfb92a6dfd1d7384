"""Words a system's figures and terms."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from reliability.engine.system.result import Allocation, BlockResult, SystemResult
from reliability.engine.system.structure import Group, Standby
from reliability.wording.figures import (
    HOURS_PER_YEAR,
    NBSP,
    NO_VALUE,
    at_least,
    at_most,
    between,
    chance,
    duration,
    estimated_chance,
    exact,
    number,
    percent,
    probability,
    short_duration,
)
from reliability.wording.figures import availability as availability
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.verdicts import describe_requirement

PART_NAMES = {"hardware": N_("Hardware"), "software": N_("Software"), "staff": N_("Staff"), "other": N_("Not assigned")}
UNIT_NAMES = {
    "mttf": N_("hours to failure (MTTF)"),
    "mttf-years": N_("years to failure (MTTF)"),
    "hour": N_("failures per hour"),
    "million-hours": N_("failures per million hours"),
    "fit": N_("FIT (per billion hours)"),
}
# Figure 1 of the 2021 paper.
_TYPICAL_SHARES = {"software": N_("up to 40%"), "staff": N_("up to 10–15%"), "hardware": N_("the rest")}
_POWERS = {"hour": 0, "million-hours": 6, "fit": 9}


def part_name(part: str | None) -> str:
    return _(PART_NAMES[part or "other"])


def typical_share(part: str) -> str:
    return _(_TYPICAL_SHARES[part]) if part in _TYPICAL_SHARES else NO_VALUE


def group_name(group: Group | Standby) -> str:
    if isinstance(group, Standby):
        return _("Standby")
    if group.form == "of":
        return _("{k} of {n}").format(k=group.k, n=len(group.members))
    return {"series": _("In series"), "parallel": _("In parallel")}[group.form]


def in_unit(rate: float, unit: str) -> float:
    """Converts a rate to 15 figures, which hides the binary noise of turning it into a time and back."""
    if unit in _POWERS:
        return float(Decimal(repr(rate)).scaleb(_POWERS[unit]))
    return float(f"{1 / rate / (HOURS_PER_YEAR if unit == 'mttf-years' else 1):.15g}")


def rate_in_unit(rate: float, unit: str | None, figures: int = 4) -> str:
    forms = {
        "mttf": _("MTTF {amount} h"),
        "mttf-years": _("MTTF {amount} yr"),
        "hour": _("λ {amount} per h"),
        "million-hours": _("λ {amount} per 10⁶ h"),
        "fit": _("λ {amount} FIT"),
    }
    return forms[unit or "hour"].format(amount=number(in_unit(rate, unit or "hour"), figures))


def block_figure(block: BlockResult) -> str:
    return rate_in_unit(block.rate, block.unit, 3 if block.program else 6)


def repair_time(mttr: float | None) -> str:
    return NO_VALUE if mttr is None else number(mttr) + NBSP + _("h")


def share_of_failures(share: float) -> str:
    # A block that never matters has exactly none, and the only block has exactly all.
    return percent(share, 3) if share in (0, 1) else chance(share)


def downtime(unavailability: float | None) -> str:
    return NO_VALUE if unavailability is None else short_duration(unavailability * HOURS_PER_YEAR)


def survival(hours: float, value: float, failure: float | None = None) -> str:
    return probability(value, failure=failure) if hours else "1"


def headline(result: SystemResult) -> str:
    sentence = _("With no repairs, the system runs for about {time} before it fails.").format(
        time=duration(result.mttf)
    )
    if result.downtime_per_year is None:
        return sentence
    repaired = _("With repairs, it is down for about {time} a year.").format(time=duration(result.downtime_per_year))
    return f"{sentence} {repaired}"


def weakest(result: SystemResult) -> str:
    name = max(result.names, key=result.shares.__getitem__)
    return _("“{name}” is the likeliest cause of failure, at {share}.").format(
        name=name, share=share_of_failures(result.shares[name])
    )


def against_requirement(result: SystemResult) -> str:
    requirement = result.requirement
    assert requirement
    reached = requirement.reached
    gives = [_("MTTF {amount} h").format(amount=at_most(reached["mttf"]))] if "mttf" in reached else []
    if "probability" in reached:
        written = probability(reached["probability"], failure=requirement.failure)
        sign = "" if written[0] in "<>" else "= "
        gives.append(f"P({exact(requirement.asked['hours'])}{NBSP}{_('h')}) {sign}{written}")
    if "availability" in reached:
        gives.append(_("availability {share}").format(share=availability(result.unavailability)))
    sentence = _("Required: {asked}. The system gives: {reached}.").format(
        asked=describe_requirement(requirement.asked), reached="; ".join(gives)
    )
    if not result.programs:
        return sentence
    odds = _("Given the doubt about its programs, the chance of meeting it is {chance}.")
    return f"{sentence} {odds.format(chance=estimated_chance(requirement.chance))}"


def allocation(name: str, block: BlockResult, allocated: Allocation) -> str:
    if allocated.outcome == "any":
        return _("The requirement is met however often “{name}” fails.").format(name=name)
    if allocated.limit is None:
        return _("No failure rate of “{name}” would do: the other blocks miss the requirement by themselves.").format(
            name=name
        )
    sentence = _("“{name}” may have λ up to {limit} per hour, an MTTF of {mttf} h. It now has {rate} per hour.").format(
        name=name, limit=at_most(allocated.limit), mttf=at_least(1 / allocated.limit), rate=number(block.rate, 3)
    )
    if not block.load:
        return sentence
    alone = _("Its estimate presumes a processor of its own, where that limit is {limit} per hour.")
    return f"{sentence} {alone.format(limit=at_most(allocated.limit / block.load))}"


def span(quantiles: Sequence[float], write: Callable[[float], str]) -> str:
    return _("90% band: {span}").format(span=between(quantiles, write))
