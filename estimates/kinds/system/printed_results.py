"""States a system's results in a document, and draws the conclusion from them."""

import math
from collections.abc import Sequence
from functools import partial

from estimates.kinds.system.report.charts import SystemInput
from estimates.reports.blocks import Block, Chart, Section, Table, Text, figures_table
from estimates.reports.print.chapters import (
    lowest,
    no_requirement,
    shown_overview,
    shown_results,
    survival_values,
    verdict_in_brief,
    verdict_sentence,
)
from estimates.reports.print.exhibits import Page, Words
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.figures import (
    NBSP,
    availability,
    between,
    estimated_chance,
    exact,
    number,
    probability,
    short_duration,
)
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import describe_requirement


def exhibits(result: SystemResult, page: Page) -> list[Block]:
    downtime = Words(
        _("Shares of the downtime"), _("The shares of the system's downtime are shown in figure {number}.")
    )
    shares = Words(
        _("Contributions to the system's failures"),
        _("The contribution of each cause to the system's failures is given in table {number}."),
    )
    leading = page.show("chart", downtime if result.downtime_shares else _survival())
    return [
        *shown_results(_table(result, page)),
        *leading,
        *page.show("survival", _survival(), only=Chart),
        *page.show("survival", survival_values(), only=Table),
        *page.show("shares", shares, only=Table),
    ]


def _survival() -> Words:
    return Words(
        _("Probability of no failure, P(t)"),
        _("The probability of no failure, with no repairs, is plotted in figure {number}."),
    )


def _table(result: SystemResult, page: Page) -> Table:
    bands, rows = result.interval, list[tuple[Text, ...]]()
    if result.downtime_per_year is not None:
        titles = (_("Long-run availability coefficient"), _("Mean downtime in a year"), _("Mean outages in a year"))
        rows += [(title, tile.value, tile.band) for title, tile in zip(titles, page.headline.tiles, strict=True)]
    if result.mtbf is not None and result.mean_downtime is not None:
        rows.append((_("Mean time between outages"), _hours(result.mtbf), ""))
        rows.append((_("Mean length of an outage"), short_duration(result.mean_downtime), ""))
    life = between(bands.mttf, short_duration) if bands else ""
    rows.append((_("Mean time to failure with no repairs"), _hours(result.mttf), life))
    if hours := stated_hours(result):
        place, title = result.hours.index(hours), _("Probability of no failure in {hours} h")
        band = between(bands.survival[place], partial(probability, figures=2)) if bands else ""
        chance = probability(result.survival[place], failure=result.failure[place])
        rows.append((title.format(hours=exact(hours)), chance, band))
    return figures_table("", _("Figure"), (_("Value"), _("90% band")), rows)


def stated_hours(result: SystemResult) -> float | None:
    """Returns the running time that the requirement names, or else the longest for which P(t) is given."""
    asked = result.requirement.asked.get("hours") if result.requirement else None
    return asked if asked in result.hours else max(result.hours, default=None)


def _hours(hours: float) -> str:
    return f"{number(hours, 3)}{NBSP}{_('h')}"


def compared(page: Page) -> list[Block]:
    chart = Words("", _("The comparison is illustrated in figure {number}."))
    lives = Words(
        _("Time to failure with no repairs"), _("The times to failure with no repairs are compared in table {number}.")
    )
    shares = Words("", _("The shares of hardware, software and staff are given in table {number}."))
    return [
        *shown_overview(page),
        *page.show("chart", chart),
        *page.show("lives", lives, only=Table),
        *page.show("survival", _survival(), only=Chart),
        *page.show("shares", shares),
    ]


def gist(result: SystemResult) -> str:
    if not (asked := result.requirement):
        return ""
    return verdict_in_brief(asked.verdict) if result.programs else _held(asked.met)


def _held(is_met: bool) -> str:
    if is_met:
        return _("The calculated figures meet the requirement.")
    return _("The calculated figures miss the requirement.")


def findings(result: SystemResult) -> list[str]:
    sentences = []
    if result.downtime_per_year is not None:
        repaired = _("The availability of the system is {share}, and its mean downtime is {time} a year.")
        share, time = availability(result.unavailability), short_duration(result.downtime_per_year)
        sentences.append(repaired.format(share=share, time=time))
    if result.mtbf is not None:
        sentences.append(_("The mean time between outages is {hours} h.").format(hours=number(result.mtbf, 3)))
    life = _("With no repairs, the mean time to failure is {hours} h.").format(hours=number(result.mttf, 3))
    return [
        " ".join([*sentences, life]),
        _against_requirement(result),
        f"{_weakest(result)} {words.software_share(result)}".strip(),
    ]


def _weakest(result: SystemResult) -> str:
    names, shares = words.line_names(result), result.downtime_shares or result.shares
    most = max(shares[key] for key in names)
    equals = [name for key, name in names.items() if not shares[key] < most or math.isclose(shares[key], most)]
    sentence = _("The largest share of the failures, {share}, is due to “{name}”.")
    if result.downtime_shares:
        sentence = _("The largest share of the downtime, {share}, is due to “{name}”.")
    tied = _("As large a share is due to each of the following: {names}.").format(names=words.listed(equals[1:]))
    first = sentence.format(name=equals[0], share=words.share_of_failures(most))
    return f"{first} {tied}" if equals[1:] else first


def _against_requirement(result: SystemResult) -> str:
    if not (asked := result.requirement):
        return no_requirement()
    stated = _("The following requirement is set: {requirement}.").format(requirement=describe_requirement(asked.asked))
    sentences = [stated, _("The calculation gives {reached}.").format(reached=words.reached_figures(result))]
    sentences.append(_held(asked.met))
    if result.programs and asked.verdict != "cannot_tell":
        chance = _("Allowing for the uncertainty, the probability of meeting the requirement is {chance}.")
        sentences.append(chance.format(chance=estimated_chance(asked.chance)))
    return " ".join([*sentences, *([verdict_sentence(asked.verdict)] if result.programs else [])])


def verdicts(subjects: Sequence[SystemInput]) -> list[str]:
    named = _("The alternative “{name}” is held to its own requirement.")
    told = [
        f"{named.format(name=one.name)} {_against_requirement(one.result)}"
        for one in subjects
        if one.result.requirement
    ]
    if all(one.result.downtime_per_year is not None for one in subjects):
        sentence = _("The alternative “{name}” has the least mean downtime in a year, {value}.")
        best = lowest(subjects, sentence, lambda one: (one.unavailability, words.compared_time(one.downtime_per_year)))
    else:
        sentence = _("With no repairs, the alternative “{name}” has the longest mean time to failure, {value}.")
        best = lowest(subjects, sentence, lambda one: (-one.mttf, _hours(one.mttf)))
    return [best, *(told or [no_requirement()])]


def analysis(page: Page) -> list[Section]:
    parts = Words("", _("The shares of hardware, software and staff are given in table {number}."))
    allowed = Words("", _("The failure rates that would meet the requirement are given in table {number}."))
    return [
        Section("parts", _("Hardware, software and staff"), page.show("parts", parts, only=Table)),
        Section("allocation", _("Allocation of the requirement"), page.show("allocation", allowed, only=Table)),
    ]
