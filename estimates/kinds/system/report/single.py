"""Builds the report on one system. It leads with downtime where every block has a repair time, and else with P(t)."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from estimates.kinds.program.report.caveats import sources_section
from estimates.kinds.program.report.requirement import VERDICT_TONES
from estimates.kinds.program.report.uncertainty import band_note
from estimates.kinds.system.diagram.drawing import drawing_of
from estimates.kinds.system.report.charts import SystemInput, shares_chart, survival_chart, survival_table
from estimates.kinds.system.report.tables import make_up, parts_table, shares_table
from estimates.reports.answer import CHART_HEIGHT, Answer, main_figures
from estimates.reports.blocks import (
    Aside,
    Block,
    Callout,
    Content,
    Headline,
    Paragraph,
    Report,
    Section,
    Strong,
    Tab,
    Tile,
)
from reliability.engine.system.result import SystemResult
from reliability.engine.system.structure import standbys_in
from reliability.wording import system as words
from reliability.wording.figures import (
    HOURS_PER_YEAR,
    NBSP,
    at_least,
    at_most,
    between,
    chance,
    exact,
    short_chance,
    short_duration,
)
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import stated_share
from reliability.wording.warnings import warning_message

STYLESHEET = "systems.css"
_MAX_NAMES = 30
# The first of these that a result has is its caveat.
_GRAVEST = ("identical_software", "program_extrapolated", "processors_not_stated", "rate_from_log")


def system_report(subject: SystemInput) -> Report:
    result = subject.result
    tabs = [
        Tab("answer", _("Answer"), partial(_answer, subject)),
        Tab("shares", _("Causes"), partial(_shares, result), summarised=["shares", "parts"]),
        Tab("life", _("With no repairs"), partial(_life, subject), summarised=["life", "survival"]),
        Tab(
            "blocks",
            _("Blocks"),
            partial(_blocks, result),
            summarised=["allocation", "blocks", "standby-groups", "common-causes"],
        ),
        limits_tab([result]),
    ]
    return Report(subject.name, tabs, [STYLESHEET])


def tiles(result: SystemResult) -> list[Tile]:
    """Returns the three figures that lead."""
    if result.availability is not None:
        return _repair_tiles(result)
    return [
        *_life_tiles(result),
        Tile(_("Availability"), words.availability(None), note=_("Needs every block's repair time")),
    ]


def _repair_tiles(result: SystemResult) -> list[Tile]:
    asked, bands = result.requirement.asked if result.requirement else {}, result.interval
    up = Tile(_("Availability"), words.availability(result.unavailability))
    down = Tile(_("Downtime a year"), words.downtime(result.unavailability))
    outages = Tile(_("Outages a year"), words.outages(result.outages_per_year))
    if bands and bands.unavailability:
        up = replace(up, band=between(bands.unavailability[::-1], words.availability))
        down = replace(down, band=between(bands.unavailability, words.downtime))
    if bands and bands.outages_per_year:
        outages = replace(outages, band=between(bands.outages_per_year, words.outages))
    if wanted := asked.get("availability"):
        up = replace(up, goal=f"≥{NBSP}{stated_share(wanted)}")
        down = replace(down, goal=f"≤{NBSP}{words.downtime(1 - wanted)}")
    if wanted := asked.get("mtbf"):
        outages = replace(outages, goal=f"≤{NBSP}{words.outages(HOURS_PER_YEAR * (result.availability or 0) / wanted)}")
    return [up, down, outages]


def _life_tiles(result: SystemResult) -> list[Tile]:
    """Returns the MTTF, and P(t) at the longest of the times."""
    bands, wanted = result.interval, result.requirement and result.requirement.asked.get("mttf")
    shown = [
        Tile(
            _("Mean time to failure"),
            short_duration(result.mttf),
            band=between(bands.mttf, short_duration) if bands else "",
            goal=f"≥{NBSP}{at_least(wanted)}{NBSP}{_('h')}" if wanted else "",
        )
    ]
    if hours := max(result.hours, default=0):
        place = result.hours.index(hours)
        label = _("{hours} h with no failure").format(hours=exact(hours))
        band = between(bands.survival[place], short_chance) if bands else ""
        shown.append(Tile(label, chance(result.survival[place], result.failure[place]), band=band))
    return shown


def _answer(subject: SystemInput) -> Content:
    result, footnote = subject.result, ""
    if result.mtbf is not None and result.mean_downtime is not None:
        footnote = _(
            "Over a long run, the mean time between outages (MTBF) is {mtbf} h, and an outage lasts {length} on "
            "average. A single year may be far better or worse."
        ).format(mtbf=at_most(result.mtbf), length=short_duration(result.mean_downtime))
    chart = survival_chart([subject], CHART_HEIGHT)
    if result.downtime_shares:
        chart = shares_chart(result, result.downtime_shares, _("Share of downtime"))
    grave = [warning for code in _GRAVEST for warning in result.warnings if warning.code == code][:1]
    notes = [warning_message(warning) for warning in result.warnings if warning not in grave]
    if result.programs:
        notes.append(_("The intervals follow from the programs' own. Typed rates count as exact."))
    content = Answer(
        verdict=words.headline(result),
        context=words.software_share(result),
        figures=tiles(result),
        footnote=footnote,
        chart=chart,
        assumed=_assumed(result),
        caveat="".join(map(warning_message, grave)),
        change=words.weakest(result),
        notes=notes,
        sections=[Section("diagram", _("Reliability diagram"), [drawing_of(result), _single_points(result)])],
    ).content()
    return replace(content, opening=[*content.opening, *_verdict(result)])


def _assumed(result: SystemResult) -> str:
    if any(cause.share for cause in result.common_causes):
        sentences = [words.assumed_causes(result) or _("Apart from their common causes, blocks fail independently.")]
    else:
        sentences = [_("No two blocks have a common cause of failure.")]
    if any(program.lambda_critical is None for program in result.programs.values()):
        sentences.append(
            _("A program's every failure counts as an outage, unless its estimate says what share stops the service.")
        )
    return " ".join(sentences)


def _verdict(result: SystemResult) -> list[Block]:
    if not (requirement := result.requirement):
        return []
    return [
        Callout(words.against_requirement(result), VERDICT_TONES[requirement.verdict], words.verdict_heading(result))
    ]


def _single_points(result: SystemResult) -> Paragraph:
    causes = [words.cause_name(cause) for cause in result.common_causes if cause.single_point]
    names = [*result.single_points, *causes]
    if not names:
        why = _("Any one block may fail, and it runs on.")
        if any(group.switch < 1 or group.switchover for group in standbys_in(result.root)):
            why = _("But a switch to a spare may fail or take time.")
        return Paragraph((Strong(_("No single point of failure.")), " ", why))
    # A cause's name may list its blocks.
    listed = ("; " if causes else ", ").join(names[:_MAX_NAMES]) + ("…" if len(names) > _MAX_NAMES else ".")
    why = _("The failure of any one of these stops the system.")
    return Paragraph((Strong(_("Single points of failure:")), " ", listed, Aside(why)))


def _shares(result: SystemResult) -> Content:
    meaning = _("A block's share is the chance that its failure is the one that brings the system down.")
    shown: list[Block] = [Paragraph(meaning, quiet=True), shares_chart(result, result.shares, _("Share of failures"))]
    if result.downtime_shares:
        meaning = _(
            "A share of downtime counts how often something fails and how long its repair takes. Blocks that are down "
            "together divide that time. A share of failures counts only what would stop the system first."
        )
        shown = [Paragraph(meaning, quiet=True)]
    return Content(
        sections=[
            Section("shares", _("What brings the system down"), [*shown, shares_table(result)]),
            Section("parts", _("Hardware, software and staff"), [parts_table(result)]),
        ]
    )


def _life(subject: SystemInput) -> Content:
    """Returns the figures with no repairs, except for what the Answer already shows."""
    result, life = subject.result, []
    survival: list[Block] = [survival_table(result)] if result.hours else []
    if result.availability is not None:
        life = [
            Paragraph(words.life_sentence(result)),
            *main_figures(Headline("", "", _life_tiles(result)), _("With no repairs")),
        ]
    if result.downtime_shares or not survival:
        survival.insert(0, survival_chart([subject]))
    if result.interval:
        survival.append(band_note())
    return Content(
        sections=[
            Section("life", _("With no repairs"), life),
            Section("survival", _("Chance of running without a failure"), survival),
        ]
    )


def _blocks(result: SystemResult) -> Content:
    allocation = Section("allocation", _("What each block may have"), _allocation(result) if result.allocation else [])
    return Content(sections=[allocation, *make_up(result)])


def _allocation(result: SystemResult) -> list[Block]:
    allocation = result.allocation or {}
    note = _("The largest failure rate that still meets the requirement, with every other block as it is.")
    said: dict[str, str] = {}
    for name in result.names:
        # Copies that have one limit are told of once.
        if (own := allocation.get(name)) and not any(
            allocation[copy].limit == own.limit for copy in said.keys() & (own.copies or ())
        ):
            said[name] = words.allocation(result, name)
    return [Paragraph(note, quiet=True), *map(Paragraph, said.values())]


def limits_tab(results: Sequence[SystemResult]) -> Tab:
    return Tab("limits", _("Limits"), partial(_limits, results), summarised=["limits", "sources"])


def _limits(results: Sequence[SystemResult]) -> Content:
    facts = {
        _("Rates are constant"): _(
            "Nothing wears out, and blocks fail independently unless they have a common cause. A spare in parallel "
            "runs all the time and takes over without fail: for anything else, make it a standby."
        ),
        _("Repair counts only in downtime and outages"): _(
            "Each block is repaired on its own, with no wait for staff or parts, and a year is 8,760 hours of running. "
            "MTTF, P(t) and the shares of failures are for a system that is never repaired, so they undervalue spares."
        ),
        _("What comes from the paper"): _(
            "The 2021 paper puts hardware, software and staff in series, and gives their typical shares. Other "
            "structures, outages, common causes, the intervals and the allocation are relicast's own."
        ),
        _("Not for certification"): _(
            "This is a planning estimate from average coefficients. It is no evidence for a safety certification."
        ),
    }
    limits = Section(
        "limits", _("Before you rely on it"), [Callout(text, "fact", title) for title, text in facts.items()]
    )
    programs = [program for result in results for program in result.programs.values()]
    return Content(sections=[limits, sources_section(programs)] if programs else [limits])
