"""A log's answer in a few figures, for its report, the editor's panel and the project's list."""

import math

from estimates.reports.blocks import Headline, Tile
from reliability.engine.growth.backtest import REACH
from reliability.engine.growth.log import FEW
from reliability.engine.growth.result import Counts, GrowthResult, Milestone
from reliability.wording import growth as words
from reliability.wording.figures import NO_VALUE, at_least, between, estimated_chance, exact, number
from reliability.wording.language import gettext as _
from reliability.wording.language import ngettext

CALENDAR_UNITS = ("days", "weeks", "months")


def count_text(count: float) -> str:
    return exact(round(count)) if math.isfinite(count) else NO_VALUE


def time_text(time: float, result: GrowthResult) -> str:
    return words.amount(number(time, 3), result.unit)


def count_band(counts: Counts) -> str:
    return between(counts, count_text)


def caption(result: GrowthResult) -> str:
    if result.basis == "nothing" or not result.observed:
        return _("No testing yet")
    found = ngettext("{count} failure in {time}", "{count} failures in {time}", result.failures)
    found = found.format(count=exact(result.failures), time=words.amount(number(result.observed, 6), result.unit))
    return _("Simulated: {log}").format(log=found) if result.simulated else found


def milestone_text(milestone: Milestone, result: GrowthResult) -> str:
    """A date where there is one, and otherwise the further testing."""
    if milestone.reason:
        return _("no date")
    if not milestone.more:
        return _("reached")
    if milestone.date:
        return words.date_text(milestone.date)
    return "+" + words.amount(at_least(milestone.more), result.unit)


def short_figures(result: GrowthResult) -> list[tuple[str, str]]:
    release, is_known = result.release, result.basis != "nothing"
    return [
        (_("Trend"), words.trend_word(result.trend.verdict) if result.failures else NO_VALUE),
        (_("Time between failures"), time_text(result.mttf[1], result) if is_known else NO_VALUE),
        (_("Release, 80% sure"), milestone_text(release.milestones[1], result) if release and is_known else NO_VALUE),
    ]


def headline(result: GrowthResult) -> Headline:
    if result.basis == "nothing":
        return Headline(words.headline(result), "")
    tiles = [_trend(result), _rate(result), *_outlook(result)]
    footnote = " · ".join([caption(result), _("Ranges are 90% bands. Rates are those under the test's own load.")])
    return Headline(words.headline(result), _other_dates(result), tiles, _extrapolation(result), footnote)


def _other_dates(result: GrowthResult) -> str:
    """The dates on either side of the one that leads, which are its band."""
    if not result.release or not any(more > 0 for more in result.release.more):
        return ""
    even, likely, sure = result.release.milestones

    def written(one: Milestone) -> str:
        # Where the leading date is extrapolated, the caveat speaks for all three.
        is_marked = one.extrapolated and not likely.extrapolated
        return milestone_text(one, result) + (f" ({_('extrapolated')})" if is_marked else "")

    parts = [f"{_('Even odds')}: {written(even)}"] if even.more else []
    return " · ".join([*parts, f"{_('95% sure')}: {written(sure)}"])


def _extrapolation(result: GrowthResult) -> str:
    if not result.release or not result.release.milestones[1].extrapolated:
        return ""
    if not (backtested := (result.observed - result.since) * REACH):
        return words.prior_sentence(result)
    text = _("Extrapolated beyond the next {time}: that assumes the same testing and no new code.")
    return text.format(time=time_text(backtested, result))


def _trend(result: GrowthResult) -> Tile:
    verdict, label = result.trend.verdict, _("Is it getting better?")
    if result.counted < FEW:
        return Tile(label, _("Too early"))
    answer, note = {
        "improving": (_("Yes"), _("failures are getting rarer")),
        "worsening": (_("No, worse"), _("failures are coming faster")),
        "unclear": (_("Unclear"), _("no change beyond chance")),
    }[verdict]
    return Tile(label, answer, note=note if verdict == result.trend.overall else _("judged by the recent part"))


def _rate(result: GrowthResult) -> Tile:
    label = _("Failure rate so far") if result.basis == "few" else _("Failure rate now")
    return Tile(label, number(result.rate[1], 2), words.per_unit(result.unit), between(result.rate))


def _outlook(result: GrowthResult) -> list[Tile]:
    tiles = []
    for first in result.forecast[:1]:
        label = _("Failures in the next {span}").format(span=time_text(first.ahead, result))
        band = count_band(first.failures) + (f", {_('extrapolated')}" if first.extrapolated else "")
        tiles.append(Tile(label, count_text(first.failures[2]), band=band))
    if release := result.release:
        note = _("goal: {time} between failures").format(time=time_text(1 / release.limit, result))
        return [*tiles, Tile(_("Chance that the goal is met today"), estimated_chance(release.chance), note=note)]
    return [*tiles, Tile(_("Time between failures"), time_text(result.mttf[1], result), band=between(result.mttf))]
