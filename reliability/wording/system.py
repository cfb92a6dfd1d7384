"""Words a system's figures and terms."""

import math
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal

from reliability.engine.system.result import Allocation, BlockResult, CauseResult, SystemRequirement, SystemResult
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
from reliability.wording.verdicts import describe_requirement, verdict_title

PART_NAMES = {"hardware": N_("Hardware"), "software": N_("Software"), "staff": N_("Staff"), "other": N_("Not assigned")}
UNIT_NAMES = {
    "mttf": N_("hours to failure (MTTF)"),
    "mttf-years": N_("years to failure (MTTF)"),
    "hour": N_("failures per hour"),
    "million-hours": N_("failures per million hours"),
    "fit": N_("FIT (per billion hours)"),
}
_WAYS_DOWN = {
    "switchovers": N_("Switchovers"),
    "failed_switches": N_("Failed switches"),
    "all_down": N_("All members down"),
}
_MAIN_WAYS = {
    "switchovers": N_("A quicker switchover would help most."),
    "failed_switches": N_("A surer switch would help most."),
    "all_down": N_("Another spare, or better ones, would help most."),
}
# Figure 1 of the 2021 paper.
_TYPICAL_SHARES = {"software": N_("up to 40%"), "staff": N_("up to 10–15%"), "hardware": N_("the rest")}
_POWERS = {"hour": 0, "million-hours": 6, "fit": 9}
_MAX_LISTED = 6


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


def listed(names: Sequence[str], most: int = _MAX_LISTED) -> str:
    return ", ".join(names[:most]) + "…" * (len(names) > most)


def cause_name(cause: CauseResult) -> str:
    unnamed = _("Same program: {blocks}") if cause.assumed else _("Common cause: {blocks}")
    return cause.name or unnamed.format(blocks=listed(cause.blocks))


def line_names(result: SystemResult) -> dict[str, str]:
    """Returns the name of each line among the shares, by its key, in the diagram's order and with the causes last."""
    groups = {group.members[0]: group for group in result.standby}
    names = {}
    for name in result.names:
        if group := groups.get(name):
            names[group.key] = _("Standby: {blocks}").format(blocks=listed(group.members))
        elif name in result.shares:
            names[name] = name
    return names | {cause.key: cause_name(cause) for cause in result.common_causes if cause.share}


def ways_down(shares: Mapping[str, float]) -> list[tuple[str, float]]:
    """Returns the name and the share of each way in which a standby group goes down."""
    return [(_(name), shares[way]) for way, name in _WAYS_DOWN.items() if way in shares]


def standby_settings(group: Standby) -> str:
    recovery = _("a failed switch costs the repair time")
    if group.recovery is not None:
        recovery = _("a failed switch costs {time}").format(time=repair_time(group.recovery))
    warm = _("a waiting spare fails at {share} of its rate").format(share=percent(group.dormant, 12))
    settings = [
        {0.0: _("cold standby"), 1.0: _("hot standby")}.get(group.dormant, warm),
        _("the switch works {share} of the time").format(share=percent(group.switch, 12)),
        _("a switchover takes {time}").format(time=repair_time(group.switchover)),
    ]
    return "; ".join([*settings, recovery] if group.switch < 1 else settings)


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


def compared_time(hours: float) -> str:
    """Writes a time that stands beside its rivals. Hundreds keep every digit, or 134 and 136 would be 130 and 140."""
    return number(hours, 3) + NBSP + _("h") if 100 <= hours < 1000 else short_duration(hours)


def survival(hours: float, value: float, failure: float | None = None) -> str:
    return probability(value, failure=failure) if hours else "1"


def outages(per_year: float | None) -> str:
    return NO_VALUE if per_year is None else number(per_year, 3 if 100 <= per_year < 1000 else 2)


def headline(result: SystemResult) -> str:
    if result.downtime_per_year is None:
        return life_sentence(result)
    if result.mtbf is None:
        return _("With repairs, it is down for about {time} a year.").format(time=duration(result.downtime_per_year))
    return _("The system is down for about {time} a year, with an outage once in {interval}.").format(
        time=duration(result.downtime_per_year), interval=duration(result.mtbf)
    )


def life_sentence(result: SystemResult) -> str:
    return _("With no repairs, the system runs for about {time} before it fails.").format(time=duration(result.mttf))


def weakest(result: SystemResult) -> str:
    """Names the line with the largest share: of downtime where the result has those, and else of failures."""
    names, shares = line_names(result), result.downtime_shares or result.shares
    key = max(names, key=shares.__getitem__)
    sentence = _("“{name}” is the likeliest cause of failure, at {share}.")
    if result.downtime_shares:
        sentence = _("“{name}” causes the most downtime, at {share}.")
    sentences = [sentence.format(name=names[key], share=share_of_failures(shares[key]))]
    for group in result.standby:
        if group.key == key:
            ways = group.downtime_shares or group.shares
            sentences.append(_(_MAIN_WAYS[max(ways, key=ways.__getitem__)]))
    if any(cause.key == key and cause.single_point for cause in result.common_causes):
        sentences.append(_("The spares are no help against it."))
    return " ".join(sentences)


def software_share(result: SystemResult) -> str:
    if not any(block.part == "software" for block in result.blocks.values()):
        return ""
    if shares := result.part_downtime_shares:
        return _("Software causes {share} of the downtime.").format(share=share_of_failures(shares["software"]))
    share = share_of_failures(result.part_shares["software"])
    return _("With no repairs, software causes {share} of the failures.").format(share=share)


def assumed_causes(result: SystemResult) -> str:
    """Says which spares were given a common cause that the document does not state, if any were."""
    if not (names := [name for cause in result.common_causes if cause.assumed for name in cause.blocks]):
        return ""
    return _(
        "Spares that hold the same program fail together: {blocks}. To state that they are independent, give them a "
        "common cause with a share of 0."
    ).format(blocks=listed(names))


def with_repairs_or_not(verdict: str, requirement: SystemRequirement) -> str:
    """Adds “with no repairs” to the verdict on a requirement that no repair helps to meet."""
    return verdict if requirement.asked.keys() & {"availability", "mtbf"} else f"{verdict} ({_('with no repairs')})"


def verdict_heading(result: SystemResult) -> str:
    """Returns the verdict, which speaks of likelihood only where a program brings doubt."""
    requirement = result.requirement
    assert requirement
    plain = _("These figures meet the requirement") if requirement.met else _("These figures miss the requirement")
    return with_repairs_or_not(verdict_title(requirement.verdict) if result.programs else plain, requirement)


def reached_figures(result: SystemResult) -> str:
    """Returns what the system gives of each figure that its requirement names."""
    requirement = result.requirement
    assert requirement
    reached, gives = requirement.reached, []
    if "mttf" in reached:
        gives.append(_("MTTF {amount} h with no repairs").format(amount=at_most(reached["mttf"])))
    if "probability" in reached:
        written = probability(reached["probability"], failure=requirement.failure)
        sign = "" if written[0] in "<>" else "= "
        gives.append(f"P({exact(requirement.asked['hours'])}{NBSP}{_('h')}) {sign}{written}")
    if "availability" in reached:
        gives.append(_("availability {share}").format(share=availability(result.unavailability)))
    if "mtbf" in reached:
        is_finite = math.isfinite(reached["mtbf"])
        gives.append(_("MTBF {amount} h").format(amount=at_most(reached["mtbf"])) if is_finite else _("no outages"))
    return "; ".join(gives)


def against_requirement(result: SystemResult) -> str:
    requirement = result.requirement
    assert requirement
    both = _("Required: {asked}. The system gives: {reached}.")
    sentences = [both.format(asked=describe_requirement(requirement.asked), reached=reached_figures(result))]
    reached = requirement.reached
    if result.programs:
        odds = _("Given the doubt about its programs, the chance of meeting it is {chance}.")
        sentences.append(odds.format(chance=estimated_chance(requirement.chance)))
    if (
        result.mtbf
        and "mtbf" not in reached
        and reached.get("mttf", math.inf) < requirement.asked.get("mttf", 0) <= result.mtbf
    ):
        hint = _("With repairs it runs {amount} h between outages. If that is what you need, require an MTBF.")
        sentences.append(hint.format(amount=at_most(result.mtbf)))
    return " ".join(sentences)


def allocation(result: SystemResult, name: str) -> str:
    assert result.allocation
    allocated = result.allocation[name]
    sentences = [_limit(name, result.blocks[name], allocated)]
    moving = {name, *(allocated.copies or ())}
    if allocated.copies:
        sentences.append(_("The rates of its copies change with it: {blocks}.").format(blocks=listed(allocated.copies)))
    if any(one.share and name in one.blocks and not moving.issuperset(one.blocks) for one in result.common_causes):
        sentences.append(_("That is for this block alone: its common cause follows the least of its blocks' rates."))
    return " ".join(sentences)


def _limit(name: str, block: BlockResult, allocated: Allocation) -> str:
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
