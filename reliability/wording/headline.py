"""Words the sentences that open a program's report."""

import math
from collections.abc import Sequence

from reliability.engine.program.calculation import INSTRUCTIONS_PER_MIPS
from reliability.engine.program.evaluation import survival
from reliability.engine.program.methods import DEFAULT_METHOD, Method
from reliability.engine.program.result import InService, ProgramResult
from reliability.engine.results import divide
from reliability.engine.year.document import HOURS_PER_MONTH
from reliability.wording import monthly
from reliability.wording.figures import (
    at_most,
    between,
    chance,
    duration,
    estimated_chance,
    exact,
    number,
    percent,
    rounded_down,
    short_chance,
    short_duration,
)
from reliability.wording.language import gettext as _
from reliability.wording.year import year_sentence

SHIFT_HOURS = 8


def headline(result: ProgramResult) -> str:
    """Returns the opening sentence. Where λ is extrapolated, it gives the fault counts, which no processor moves."""
    if result.year:
        return year_sentence(result.year)
    if result.method.forecasts_service:
        return _first_month(result)
    if result.warns("speed_extrapolated"):
        return _("Expected faults: about {initial} before testing, and {remaining} left after it.").format(
            initial=number(result.faults_initial, 2), remaining=number(result.faults_remaining, 2)
        )
    return _("About one failure every {time} of running; {chance} chance of an 8-hour shift without one.").format(
        time=duration(result.mttf), chance=shift_chance(result.rate)
    )


def shift_band(rates: Sequence[float]) -> str:
    return between([survival(rate, SHIFT_HOURS) for rate in reversed(rates)], short_chance)


def shift_chance(rate: float) -> str:
    return chance(survival(rate, SHIFT_HOURS), -math.expm1(-rate * SHIFT_HOURS))


def _first_month(result: ProgramResult) -> str:
    month, band = result.monthly, result.interval
    assert month
    are_outages = monthly.counts_outages(result)
    typical = monthly.counted_a_month(result, result.rate)
    most = monthly.upper_end(typical, (band.monthly_outages if are_outages else band.monthly_failures) or [typical])
    count = monthly.events(result, typical, are_outages)
    if month.downtime_minutes is None or not (band.monthly and band.monthly.downtime_minutes):
        return _("Typically {count} in the first month, and up to {most}.").format(count=count, most=number(most, 2))
    return _("Typically {up} available, with {count} in the first month. In a bad case, {least} and {most}.").format(
        up=monthly.month_availability(month.downtime_minutes),
        count=count,
        least=monthly.month_availability(band.monthly.downtime_minutes[-1]),
        most=monthly.events(result, most, are_outages),
    )


def assumed_service(result: ProgramResult) -> str:
    """Says what a plan's year takes for granted: its releases, the shape of its months, and its outages."""
    plan = result.service
    assert plan is not None
    sentences = [assumed_releases(plan)]
    if plan.counted_outages is not None:
        sentences.append(_("Outages are calibrated on similar systems."))
    elif share := result.factors.get("critical_share"):
        sentences.append(_("{share} are outages.").format(share=percent(share.value, 3)))
    elif plan.mttr is not None:
        sentences.append(_("Every incident is an outage."))
    if plan.mttr is not None:
        sentences.append(_("One lasts {time} on average.").format(time=short_duration(plan.mttr)))
    return " ".join(sentences)


def assumed_releases(plan: InService) -> str:
    releases = _("No later releases.")
    if plan.age:
        releases = _("{change} such releases a month, for {age} mo so far.")
    elif plan.change:
        releases = _("Each later month adds {change} times this much code.")
    shape = _("A release's incidents halve in {months} mo.")
    stated = releases.format(change=number(plan.change, 3), age=number(plan.age, 3))
    return f"{stated} {shape.format(months=exact(plan.half_life))}"


def similar_systems(result: ProgramResult) -> str:
    """Says what the systems in service did, in the unit that they were counted in, and what the model alone says."""
    if not (result.calibration and (service := result.calibration.service)):
        return ""
    are_outages = service.counts == "outages"
    rate = service.lambda_critical if are_outages and service.lambda_critical is not None else service.rate
    own = _("Similar systems in service had {count} a month. That is weighed against the model's own {alone}.")
    if result.year:
        own = _("Similar systems in service had {count} a month.")
    return own.format(
        count=monthly.events(result, rate * HOURS_PER_MONTH, are_outages),
        alone=monthly.counted_text(result, result.calibration.before.rate),
    )


def context(result: ProgramResult) -> str:
    if result.method.forecasts_service:
        return measure_sentence(result)
    return " ".join(
        filter(None, [band_sentence(result), outages(result), measure_sentence(result), load_sentence(result)])
    )


def measure_sentence(result: ProgramResult) -> str:
    if result.method.counts_incidents:
        return _(
            "An incident is a problem that gets reported, not only an outage. λ is this delivery's, in its first month."
        )
    return _("A failure is every showing of a fault while the program runs, not only an outage or a reported incident.")


def load_sentence(result: ProgramResult) -> str:
    if result.method.counts_incidents:
        return ""
    if result.service_error and (not result.method.uses_processor or result.factors["mips"].origin == "assumed"):
        return _("The rate is at the load of the systems in service that it is calibrated on.")
    if not result.method.uses_processor:
        return _("The rate is at the load of the reference product that method 2019 takes its constant from.")
    mips = number(result.factors["speed"].value / INSTRUCTIONS_PER_MIPS, 3)
    if result.factors["mips"].origin == "assumed":
        return _("The rate is at the tables' reference load of {mips} million instructions a second.").format(mips=mips)
    return _("The rate is at the load that was entered: {mips} million instructions a second.").format(mips=mips)


def outages(result: ProgramResult) -> str:
    if not result.lambda_critical:
        return ""
    return _(
        "If {share} of failures stop the service, that is about one outage every {time} (90% band: {band})."
    ).format(
        band=between([divide(1, rate) for rate in reversed(result.interval.lambda_critical or ())], short_duration),
        share=percent(result.factors["critical_share"].value, 3),
        time=duration(1 / result.lambda_critical),
    )


def band_sentence(result: ProgramResult) -> str:
    if result.warns("speed_extrapolated"):
        low, _middle, high = (number(faults, 2) for faults in result.interval.faults_initial)
        return _("The 90% band runs from {low} to {high} faults before testing.").format(low=low, high=high)
    soonest, _middle_time, latest = map(duration, result.interval.mttf)
    best, _middle_chance, worst = (shift_chance(rate) for rate in result.interval.rate)
    band = _(
        "The 90% band runs from one failure every {soonest} to one every {latest}, "
        "and for the shift from {worst} to {best}."
    )
    return band.format(soonest=soonest, latest=latest, worst=worst, best=best)


def band_coverage_sentence(method: Method = DEFAULT_METHOD) -> str:
    if method.has_rate_error:
        return _(
            "The band includes the ranges given, and the method's measured errors in counting faults and incidents. "
            "It does not include unanswered questions."
        )
    return _(
        "The band includes the ranges given and the model's measured error in counting faults, but not its unchecked "
        "step from faults to a failure rate, nor unanswered questions, so the real uncertainty is larger."
    )


def verdict(result: ProgramResult) -> str:
    asked = result.requirement
    assert asked is not None
    if asked.verdict != "cannot_tell":
        words = _("The chance of meeting it is {chance}.")
        if result.year:
            words = _("The chance of meeting it in the worst month is {chance}.")
        return words.format(chance=estimated_chance(asked.chance))
    if result.warns("speed_extrapolated"):
        return _(
            "λ is extrapolated to this processor load, so it cannot be held against a limit until it is calibrated."
        )
    return _("The planned Q is beyond anything in public data.")


def against_limit(result: ProgramResult) -> str:
    """Sets the rate against the one that the requirement allows. A year is judged by its months instead."""
    asked, share = result.requirement, monthly.counted_share(result)
    if not asked or result.year or not math.isfinite(asked.limit):
        return ""
    if result.method.forecasts_service:
        allowed = rounded_down(asked.limit * HOURS_PER_MONTH)
        return _("It allows {count} a month.").format(count=monthly.events(result, allowed, share < 1, figures=3))
    words = {"rate": number(result.rate * share, 3), "limit": at_most(asked.limit)}
    if share == 1:
        return _("The estimate is {rate} per hour, against a limit of {limit}.").format(**words)
    against = _(
        "The estimate is {rate} outages per hour, against a limit of {limit}, which is {whole} for all failures."
    )
    return against.format(whole=at_most(asked.limit / share), **words)
