"""Words a failure log's forecast."""

import datetime
import math

from reliability.engine.growth.log import FEW
from reliability.engine.growth.release import FURTHEST
from reliability.engine.growth.result import Direction, GrowthResult, Milestone, NoDate, NoFit
from reliability.engine.problems import excerpt
from reliability.wording.figures import NBSP, NO_VALUE, at_least, estimated_chance, exact, number, percent
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import pgettext


def _unit_words(unit: str) -> tuple[str, str, str]:
    """Returns a unit's name, its form after a figure, unless that is 1, and its form after a rate."""
    known = {
        "seconds": (pgettext("unit", "seconds"), _("s"), _("per second")),
        "minutes": (pgettext("unit", "minutes"), _("min"), _("per minute")),
        "hours": (pgettext("unit", "hours"), _("h"), _("per hour")),
        "days": (pgettext("unit", "days"), pgettext("after a figure", "days"), _("per day")),
        "weeks": (pgettext("unit", "weeks"), pgettext("after a figure", "weeks"), _("per week")),
        "months": (pgettext("unit", "months"), pgettext("after a figure", "months"), _("per month")),
        "runs": (pgettext("unit", "test runs"), pgettext("after a figure", "runs"), _("per run")),
        "requests": (pgettext("unit", "requests"), pgettext("after a figure", "requests"), _("per request")),
        "periods": (pgettext("unit", "periods"), pgettext("after a figure", "periods"), _("per period")),
    }
    return known.get(unit) or (excerpt(unit), excerpt(unit), _("per unit ({unit})").format(unit=excerpt(unit)))


_ONE = {
    "days": N_("1 day"),
    "weeks": N_("1 week"),
    "months": N_("1 month"),
    "runs": N_("1 run"),
    "requests": N_("1 request"),
    "periods": N_("1 period"),
}
_TRENDS = {"improving": N_("improving"), "worsening": N_("worsening"), "unclear": N_("unclear")}
_NO_DATE = {
    "few_failures": N_("fewer than {least} failures cannot show a trend"),
    "few_periods": N_("fewer than {least} weeks or other periods cannot tell a trend from a burst"),
    "no_growth": N_("the log shows no clear fall in the failure rate"),
    "worsening": N_("the failure rate is rising"),
    "too_far": N_("the goal is further off than {furthest} times the length of testing"),
}
_MODELS = {
    "exponential": N_("Exponential (Goel–Okumoto)"),
    "logarithmic": N_("Logarithmic (Musa–Okumoto)"),
    "delayed_s": N_("Delayed S-shaped (Yamada)"),
    "inflection_s": N_("Inflection S-shaped (Ohba)"),
    "weibull": N_("Weibull (Goel's generalised)"),
    "power": N_("Power (Duane, Crow–AMSAA)"),
    "jelinski_moranda": N_("Jelinski–Moranda"),
    "geometric": N_("Geometric (Moranda)"),
}
_NO_FIT = {
    "few_failures": N_("No fit: too few failures or periods for its parameters."),
    "needs_times": N_("No fit: it needs the time of each failure, and this log has counts."),
    "failure_at_zero": N_("No finite maximum: a failure at time 0 makes the likelihood zero or unbounded."),
    "no_growth": N_("No finite maximum: the log does not level off as this model requires."),
    "unbounded": N_("No finite maximum: the likelihood keeps rising as a parameter grows without limit."),
}


def unit_name(unit: str) -> str:
    return _unit_words(unit)[0]


def amount(figure: str, unit: str) -> str:
    if figure == "1" and unit in _ONE:
        return _(_ONE[unit]).replace(" ", NBSP)
    return figure if figure == NO_VALUE else f"{figure}{NBSP}{_unit_words(unit)[1]}"


def per_unit(unit: str) -> str:
    return _unit_words(unit)[2]


def date_text(date: datetime.date) -> str:
    return _("{year}-{month}-{day}").format(year=date.year, month=f"{date.month:02}", day=f"{date.day:02}")


def trend_word(direction: Direction) -> str:
    return _(_TRENDS[direction])


def no_date(reason: NoDate) -> str:
    """Says why there is no date, in a clause with no capital and no full stop."""
    return _(_NO_DATE[reason]).format(least=FEW, furthest=FURTHEST)


def model_name(key: str) -> str:
    return _(_MODELS[key])


def no_fit(reason: NoFit) -> str:
    return _(_NO_FIT[reason])


def further(milestone: Milestone, unit: str) -> str:
    """Words the testing that a milestone takes, with its date or its calendar days, for a sentence or a cell."""
    if milestone.reason:
        return NO_VALUE
    if not milestone.more:
        return _("reached")
    more = amount(at_least(milestone.more), unit)
    if milestone.date:
        return f"{more} ({date_text(milestone.date)})"
    if milestone.days and unit not in ("days", "weeks", "months"):
        return _("{time} (calendar days: {days})").format(time=more, days=exact(math.ceil(milestone.days)))
    return more


def headline(result: GrowthResult) -> str:
    """Returns the opening sentence. It leads with the 80% date, since the 50% date too often passes unmet."""
    if result.basis == "nothing":
        return _("The log is empty: add failures, or say how long testing has run without one.")
    if not (release := result.release):
        return trend_sentence(result)
    leading = release.milestones[1]
    if (horizon := release.horizon) and leading.reason in (None, "too_far") and not release.is_in_sight(leading.more):
        chance = estimated_chance(horizon.chance)
        if horizon.date:
            text = _("The goal is not in sight by {date}, when its chance is {chance}.")
            return text.format(date=date_text(horizon.date), chance=chance)
        text = _("The goal is not in sight within {time} more of testing, when its chance is {chance}.")
        return text.format(time=amount(number(horizon.more, 3), result.unit), chance=chance)
    if leading.reason:
        return _("No date can be given: {why}.").format(why=no_date(leading.reason))
    if not leading.more:
        return _("The goal is likely to be met already: the chance is {chance}.").format(
            chance=estimated_chance(release.chance)
        )
    words = {"chance": percent(leading.chance), "time": further(leading, result.unit)}
    if leading.date:
        words |= {"date": date_text(leading.date), "time": amount(at_least(leading.more), result.unit)}
        return _("On {date}, after {time} more of testing, the chance of meeting the goal reaches {chance}.").format(
            **words
        )
    return _("The chance of meeting the goal reaches {chance} after {time} more of testing.").format(**words)


def trend_sentence(result: GrowthResult) -> str:
    trend = result.trend
    if result.is_too_early:
        return _("It is too early to tell whether reliability is growing.")
    if trend.verdict == "unclear":
        return _("There is no clear sign that reliability is growing.")
    if trend.verdict == "improving":
        if trend.overall == "improving":
            return _("Reliability is growing: failures are coming less often.")
        return _("Reliability has been growing in the second half of the log, though not over the whole of it.")
    if trend.overall == "worsening":
        return _("Reliability is getting worse: failures are coming more often.")
    return _("Failures have been coming more often in the second half of the log.")


def prior_sentence(result: GrowthResult) -> str:
    """Says how far the early estimate moved the forecast."""
    if not (prior := result.prior):
        return ""
    if not math.isfinite(prior.shift):
        return _("With no failures yet, the forecast rests on the early estimate.")
    return _("The early estimate moves the rate now from {without}, by the log alone, to {rate} {per_unit}.").format(
        without=number(prior.rate_without[1], 2), rate=number(result.rate[1], 2), per_unit=per_unit(result.unit)
    )


def record_sentence(result: GrowthResult) -> str:
    record = result.track_record
    if not record.trials:
        return _("The log is too short to try the forecaster on its own past.")
    return _(
        "On this log's own past, the 90% band held in {held} of {trials} trials, "
        "and the middle forecast was typically off by a factor of {error}."
    ).format(held=record.held, trials=len(record.trials), error=number(record.error, 2))


def limits(result: GrowthResult) -> list[str]:
    """Says what the figures assume, and what of them is untested."""
    if result.basis == "nothing":
        return []
    sentences = [_("The rate is that under the test's own load. In service it may be higher or lower.")]
    if left_out := result.left_out:
        sentences.append(
            _("The first {time} of the log are left out. Failures in them: {count}.").format(
                time=amount(number(left_out.until), result.unit), count=exact(left_out.failures)
            )
        )
    milestones = result.release.milestones if result.release else ()
    if any(one.extrapolated for one in result.forecast) or any(one.extrapolated for one in milestones):
        sentences.append(
            _(
                "Anything more than half the log's length ahead is extrapolated: it is not backtested, "
                "and it assumes the same testing and no new code."
            )
        )
    if result.prior:
        sentences.append(_("No public data has both a prediction and a log, so the estimate's benefit is unvalidated."))
    return sentences
