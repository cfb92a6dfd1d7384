"""Words the decision to ship: the chance on the day, the bugs still open, and whether waiting pays."""

import datetime

from reliability.engine.growth.clock import WEEK
from reliability.engine.growth.result import Backlog, Delay, GrowthResult, Ship
from reliability.wording import growth as words
from reliability.wording.figures import estimated_chance, exact, number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import ngettext

_ON_THE_DAY = {
    "likely": N_("At release ({when}), the goal is likely to be met ({chance})"),
    "open": N_("At release ({when}), the goal is in doubt, with a chance of {chance}"),
    "unlikely": N_("At release ({when}), the goal is unlikely to be met ({chance})"),
}


def verdict_sentence(result: GrowthResult) -> str:
    """Returns the opening sentence, which never gives a verdict without naming the serious bugs that are open."""
    ship = result.ship
    opening = _on_the_day(result, ship) if ship else words.headline(result).removesuffix(".")
    clauses = [opening, still_open(result.bugs), _waiting(ship, result.unit) if ship else ""]
    return "; ".join(filter(None, clauses)).removesuffix(".") + "."


def when(date: datetime.date | None, time: float, unit: str) -> str:
    """Words a moment of the log by its date, or else by its time."""
    return words.date_text(date) if date else words.amount(number(time), unit)


def still_open(bugs: Backlog | None) -> str:
    """Returns a clause on the serious bugs that are open, or on all of them where the log cannot tell."""
    if not bugs or bugs.open is None:
        return ""
    if bugs.serious_open is None:
        text = ngettext("{count} bug is still open", "{count} bugs are still open", bugs.open)
        return text.format(count=exact(bugs.open)) if bugs.open else ""
    if not bugs.serious_open:
        return _("no serious bug is open")
    text = ngettext("{count} serious bug is still open", "{count} serious bugs are still open", bugs.serious_open)
    return text.format(count=exact(bugs.serious_open))


def open_limit(bugs: Backlog) -> str:
    text = _("Serious bugs still open: {count}, against a limit of {limit}.")
    return text.format(count=exact(bugs.serious_open or 0), limit=exact(bugs.max_serious_open or 0))


def delay_text(delay: Delay, unit: str) -> str:
    if delay.days is None:
        return words.amount(number(delay.delay, 3), unit)
    if delay.days % WEEK:
        return ngettext("{count} day", "{count} days", delay.days).format(count=delay.days)
    return ngettext("{count} week", "{count} weeks", delay.days // WEEK).format(count=exact(delay.days // WEEK))


def _on_the_day(result: GrowthResult, ship: Ship) -> str:
    day, release = when(ship.date, ship.time, result.unit), result.release
    if not release or ship.chance is None:
        text = _("Failures to expect: about {found} more by the release ({when}), and about {after} soon after it")
        return text.format(when=day, found=exact(ship.found[2]), after=exact(ship.after[2]))
    if ship.verdict in _ON_THE_DAY:
        return _(_ON_THE_DAY[ship.verdict]).format(when=day, chance=estimated_chance(ship.chance))
    if result.trend.verdict == "worsening" or not release.horizon:
        text = _("The failure rate is rising, so today's chance of {chance} may not last until the release ({when})")
        return text.format(when=day, chance=estimated_chance(release.chance))
    horizon = release.horizon
    return _("The release ({when}) is too far off to judge, and the chance of the goal by {then} is {chance}").format(
        when=day,
        then=when(horizon.date, result.observed + horizon.more, result.unit),
        chance=estimated_chance(horizon.chance),
    )


def _waiting(ship: Ship, unit: str) -> str:
    if ship.best_delay is None:
        return ""
    best = next((one for one in ship.delays if one.delay == ship.best_delay), None)
    if not ship.best_delay or not best:
        return _("waiting does not pay")
    if best is ship.delays[-1]:
        return _("it pays to wait {delay} or more").format(delay=delay_text(best, unit))
    return _("it pays to wait {delay}").format(delay=delay_text(best, unit))
