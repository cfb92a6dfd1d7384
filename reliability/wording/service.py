"""Words a running service's log, its plan and its track record."""

import datetime
import math

from babel.dates import format_date

from reliability.engine.growth.service.calendar import months_after
from reliability.engine.growth.service.result import ServiceResult
from reliability.wording.figures import exact, in_band, number, percent
from reliability.wording.language import current_language, ngettext, pgettext
from reliability.wording.language import gettext as _
from reliability.wording.year import counted

# A month is named by the calendar's month that holds its middle.
_HALF_A_MONTH = datetime.timedelta(days=15)


def month_name(until: datetime.date, month: int) -> str:
    """Names a month by its number: 1 is the first after the day `until`, and 0 the one that ends with it."""
    middle = months_after(datetime.datetime.combine(until, datetime.time()) - _HALF_A_MONTH, month)
    return format_date(middle, pgettext("pattern of a month", "LLL y"), locale=current_language())


def months_text(months: float) -> str:
    """Writes a span of months, to a tenth of one while it is short."""
    if months >= 3 or math.isclose(months, round(months), rel_tol=0.04):
        return ngettext("{count} month", "{count} months", round(months)).format(count=exact(round(months)))
    return _("{count} months").format(count=number(months, 2))


def log_caption(result: ServiceResult) -> str:
    if not result.observed:
        return _("No incidents yet")
    found = _("{incidents} in {months}").format(
        incidents=counted(result.incidents, exact(result.incidents)), months=months_text(result.months_observed)
    )
    return _("Simulated: {log}").format(log=found) if result.simulated else found


def too_early(result: ServiceResult) -> str:
    """Returns the opening sentence on a log that is too short for a forecast."""
    if not result.observed:
        return _("The log is empty: add the service's months, or upload its incidents.")
    return _("It is too early for a forecast. Incidents so far: {rate} a month.").format(
        rate=in_band(result.per_month[1], result.per_month)
    )


def lever_name(name: str) -> str:
    return {"freeze": _("a 3-month freeze"), "half_pace": _("half the pace"), "testing": _("twice the testing")}[name]


def levers_sentence(result: ServiceResult) -> str:
    """Says how far the strongest lever would cut the incidents, after shorter outages where the goal is on those."""
    is_on_downtime = result.requirement and result.requirement.goal.availability
    parts = [_("Ending outages twice as fast would halve the downtime.")] if is_on_downtime else []
    sentences = {
        "freeze": _("A 3-month freeze would cut incidents by {share}."),
        "half_pace": _("Half as much new code would cut incidents by {share}."),
        "testing": _("Testing new code twice as long would cut incidents by {share}."),
    }
    return " ".join([*parts, *(sentences[one.name].format(share=percent(1 - one.factor)) for one in result.levers[:1])])


def plan_text(pace: list[float], testing_length: float, months: int) -> str:
    """Describes how the coming months differ from the usual ones, or returns nothing if they do not."""
    parts, pace = [], pace[:months]
    if len(set(pace)) > 1:
        parts.append(_("new code by month: {paces} times the usual").format(paces="; ".join(map(exact, pace))))
    elif pace and pace[0] != 1:
        words = _("new code at ×{pace} for {months}") if pace[0] else _("a freeze for {months}")
        parts.append(words.format(pace=exact(pace[0]), months=months_text(len(pace))))
    if testing_length != 1:
        parts.append(_("testing at ×{length}").format(length=exact(testing_length)))
    return "; ".join(parts)


def record_sentence(result: ServiceResult) -> str:
    record = result.track_record
    if not record.trials:
        return _("The log is too short to try the forecast on its own past.")
    words = _("We hid the later months, and forecast their incidents. Trials: {trials}; in the 90% band: {held}.")
    return words.format(held=record.held, trials=len(record.trials))


def limits() -> list[str]:
    return [
        _(
            "On 28 public services and products, the 90% band for the next year's incidents held about nine times in "
            "ten, and the typical figure was off by a third."
        ),
        _("Downtime is less sure: a year's total passed the top of its band about one time in eight."),
        _("The band is too low for a service that is growing fast, and it foresees no change in how you work."),
        _("An incident on a status page is not always downtime. Count as outages only those that your goal counts."),
        _("A month's downtime is that of the outages which start in it, and a month is 730.5 hours."),
    ]
