"""Builds a log's Answer: about the day of release if one is planned, and otherwise about when the goal is met."""

from dataclasses import replace

from estimates.kinds.growth import charts
from estimates.kinds.growth.drift import last_move
from estimates.kinds.growth.inputs import left_out_text, log_inputs
from estimates.kinds.growth.summary import LogInput, caption, count_band, count_text, milestone_text, time_text
from estimates.reports.answer import Answer, inputs_section
from estimates.reports.blocks import (
    Aside,
    Block,
    Chart,
    Content,
    Headline,
    Paragraph,
    Section,
    Strong,
    Text,
    Tile,
    figures_table,
)
from reliability.engine.growth.release import REACH
from reliability.engine.growth.result import Counts, Delay, GrowthResult, Milestone, Ship
from reliability.engine.problems import excerpt
from reliability.wording import growth as words
from reliability.wording.figures import NO_VALUE, between, estimated_chance, number, price
from reliability.wording.language import gettext as _
from reliability.wording.ship import delay_text, open_limit, verdict_sentence, when
from reliability.wording.warnings import warning_message

# The Answer shows so many delays, and the best one.
SHORT_TABLE = 5


def answer(subject: LogInput) -> Content:
    result, ship = subject.result, subject.result.ship
    if result.basis == "nothing":
        return Content([Headline(words.headline(result), "")])
    first, *others = [*_caveats(result), ""]
    drawn = charts.total_chart(result)
    return Answer(
        verdict=verdict_sentence(result),
        context=" ".join(filter(None, _context(subject))),
        figures=_ship_tiles(result, ship) if ship else [_trend(result), _rate(result), *_outlook(result)],
        footnote=" · ".join([caption(result), _("Ranges are 90% bands. Rates are those under the test's own load.")]),
        chart=next((block for block in drawn if isinstance(block, Chart)), None),
        assumed=" ".join(filter(None, _assumed(result))),
        caveat=first,
        change=_change(result),
        notes=list(filter(None, others)),
        sections=[
            Section("delays", _("What waiting would bring"), delays_table(subject, SHORT_TABLE)),
            inputs_section(log_inputs(subject.document, result)),
        ],
    ).content()


def predicted_against_found(result: GrowthResult) -> str:
    prior = result.prior
    assert prior
    if not result.observed:
        text = _("The estimate expects {expected} failures ({band}) in the planned {time}.")
        band, time = prior.by_planned, prior.planned
    else:
        text = _("In {time}, predicted: {expected} failures ({band}); found: {found}.")
        band, time = prior.by_now, result.observed
    figures = {"expected": count_text(band[1]), "band": between(band, count_text), "found": count_text(result.failures)}
    return text.format(time=time_text(time, result), **figures)


def delays_table(subject: LogInput, most: int) -> list[Block]:
    """Returns the table of the planned day, the first `most` delays and the best one."""
    result, ship = subject.result, subject.result.ship
    if not ship:
        return []
    shown = [one for place, one in enumerate(ship.delays) if place < most or one.delay == ship.best_delay]
    planned = Delay(delay=0, date=ship.date, chance=ship.chance, found=0, serious=0, net=0)
    currency = subject.document.get("currency")
    saving = f"{_('Net saving')}, {excerpt(currency)}" if currency else _("Net saving")

    def name(one: Delay) -> Text:
        text = delay_text(one, result.unit) if one.delay else _("As planned")
        day = [Aside(words.date_text(one.date))] if one.date else []
        return (Strong(text), *day, Aside(_("saves most"))) if one.delay == ship.best_delay else (text, *day)

    def caught(one: Delay) -> Text:
        serious = _("serious: {count}").format(count=number(one.serious or 0, 2))
        return (number(one.found, 2), Aside(serious)) if one.serious else number(one.found, 2)

    rows = [planned, *shown]
    is_judged = ship.verdict != "cannot_tell"
    columns: dict[str, list[Text]] = {
        _("Chance"): [estimated_chance(one.chance) for one in rows if is_judged and one.chance is not None],
        _("Bugs caught"): list(map(caught, rows)),
        saving: [_signed(one.net or 0) for one in rows if ship.best_delay is not None],
    }
    filled = {heading: cells for heading, cells in columns.items() if cells}
    cells = list(zip(map(name, rows), *filled.values(), strict=True))
    table = figures_table(_("What waiting would bring"), _("Delay"), tuple(filled), cells)
    return [replace(table, is_compact=True), Paragraph(_how_priced(subject, ship), quiet=True)]


def _signed(amount: float) -> str:
    return ("+" if amount > 0 else "−" if amount else "") + number(abs(amount), 2)


def _how_priced(subject: LogInput, ship: Ship) -> str:
    if ship.best_delay is None:
        return _("Bugs caught are averages. Give the cost of delay and of a bug to see whether waiting pays.")
    result, document = subject.result, subject.document
    text = (
        _("The saving is {fault} for each serious bug caught, on average, less {delay} {per_unit} of delay.")
        if result.bugs and result.bugs.serious_only
        else _("The saving is {fault} for each bug caught, on average, less {delay} {per_unit} of delay.")
    )
    costs = {"fault": price(document, "fault_cost"), "delay": price(document, "delay_cost")}
    return text.format(per_unit=words.per_unit(result.unit), **costs)


def _context(subject: LogInput) -> list[str]:
    result = subject.result
    beside = predicted_against_found(result) if result.prior else ""
    if not result.ship:
        return [beside, _other_dates(result)]
    return [words.trend_sentence(result), last_move(subject), beside]


def _other_dates(result: GrowthResult) -> str:
    """Returns the dates on either side of the one that leads, which are its band."""
    release = result.release
    if not release or not any(more > 0 and release.is_in_sight(more) for more in release.more):
        return ""
    even, likely, sure = release.milestones

    def written(one: Milestone) -> str:
        # Where the leading date is extrapolated, the caveat speaks for all three.
        is_marked = one.extrapolated and not likely.extrapolated and release.is_in_sight(one.more)
        return milestone_text(one, result) + (f" ({_('extrapolated')})" if is_marked else "")

    parts = [f"{_('Even odds')}: {written(even)}"] if even.more else []
    return " · ".join([*parts, f"{_('95% sure')}: {written(sure)}"])


def _caveats(result: GrowthResult) -> list[str]:
    """Returns what a reader must keep in mind, the gravest first."""
    caveats = [open_limit(result.bugs)] if result.bugs and result.bugs.has_too_many_open else []
    caveats += map(warning_message, result.warnings)
    if result.left_out:
        caveats.append(f"{_('Left out')}: {left_out_text(result)}.")
    leading = result.ship or (result.release and result.release.milestones[1])
    if leading and leading.extrapolated:
        text = _("Extrapolated beyond the next {time}: that assumes the same testing and no new code.")
        backtested = (result.observed - result.since) * REACH
        caveats.append(text.format(time=time_text(backtested, result)) if backtested else words.prior_sentence(result))
    return caveats


def _assumed(result: GrowthResult) -> list[str]:
    lines = [_("Testing goes on as it has, with no new code.")]
    has_fall = result.trend.verdict == "improving" or (result.prior and result.prior.carries)
    if result.ship and result.release and not has_fall:
        lines.append(_("No fall has been shown, so the chance on the day is today's."))
    if (bugs := result.bugs) and (names := [excerpt(one.priority or "") for one in bugs.priorities if one.serious]):
        lines.append(_("These priorities are serious: {names}.").format(names=", ".join(names)))
    if bugs and bugs.serious_only:
        lines.append(_("The goal and the costs are for serious bugs alone."))
    return lines


def _change(result: GrowthResult) -> str:
    ship, release = result.ship, result.release
    if not ship:
        return ""
    if not release:
        if not all(ship.rate):
            return ""
        text = _("A goal would give a verdict. On the day, expect {time} between failures ({band}).")
        gaps = [1 / rate for rate in reversed(ship.rate)]
        return text.format(time=words.amount(number(gaps[1], 2), result.unit), band=between(gaps))
    likely = release.milestones[1]
    if ship.verdict == "likely" or likely.more <= ship.more:
        return ""
    if release.is_in_sight(likely.more):
        day = when(likely.date, result.observed + likely.more, result.unit)
        return _("A later release ({when}) would have a chance of 80%.").format(when=day)
    if ship.verdict == "cannot_tell" or result.trend.verdict == "worsening":
        return ""
    text = _("A goal of about {time} between failures would have a chance of 95% on the day.")
    return text.format(time=words.amount(number(1 / ship.rate[2], 2), result.unit))


def _ship_tiles(result: GrowthResult, ship: Ship) -> list[Tile]:
    def counted(label: str, counts: Counts) -> Tile:
        return Tile(label, count_text(counts[2]), band=count_band(counts))

    span = time_text(ship.beyond, result)
    if result.bugs and result.bugs.serious_only and ship.serious_found and ship.serious_after:
        found = counted(_("Serious failures until the release"), ship.serious_found)
        after = counted(_("Serious failures in the {span} after release").format(span=span), ship.serious_after)
    else:
        found = counted(_("Failures until the release"), ship.found)
        after = counted(_("Failures in the {span} after release").format(span=span), ship.after)
    if not result.release or ship.chance is None:
        return [_rate(result), found, after]
    today = _("today: {chance}").format(chance=estimated_chance(result.release.chance))
    chance = NO_VALUE if ship.verdict == "cannot_tell" else estimated_chance(ship.chance)
    return [Tile(_("Chance on the day"), chance, note=f"{today}; {_goal(result)}"), found, after]


def _goal(result: GrowthResult) -> str:
    assert result.release
    return _("goal: {time} between failures").format(time=time_text(1 / result.release.limit, result))


def _trend(result: GrowthResult) -> Tile:
    verdict, label = result.trend.verdict, _("Is it getting better?")
    if result.is_too_early:
        return Tile(label, _("Too early"))
    said, note = {
        "improving": (_("Yes"), _("failures are getting rarer")),
        "worsening": (_("No, worse"), _("failures are coming faster")),
        "unclear": (_("Unclear"), _("no change beyond chance")),
    }[verdict]
    return Tile(label, said, note=note if verdict == result.trend.overall else _("judged by the recent part"))


def _rate(result: GrowthResult) -> Tile:
    label = _("Failure rate so far") if result.basis == "few" else _("Failure rate now")
    label = _("Rate of serious failures") if result.bugs and result.bugs.serious_only else label
    return Tile(label, number(result.goal_rate[1], 2), words.per_unit(result.unit), between(result.goal_rate))


def _outlook(result: GrowthResult) -> list[Tile]:
    tiles = []
    for first in result.forecast[:1]:
        label = _("Failures in the next {span}").format(span=time_text(first.ahead, result))
        band = count_band(first.failures) + (f", {_('extrapolated')}" if first.extrapolated else "")
        tiles.append(Tile(label, count_text(first.failures[2]), band=band))
    if release := result.release:
        chance = estimated_chance(release.chance)
        return [*tiles, Tile(_("Chance that the goal is met today"), chance, note=_goal(result))]
    return [*tiles, Tile(_("Time between failures"), time_text(result.mttf[1], result), band=between(result.mttf))]
