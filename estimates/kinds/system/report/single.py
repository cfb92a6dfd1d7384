"""The report on one system."""

from collections.abc import Sequence

from estimates.kinds.program.report.caveats import sources_section
from estimates.kinds.program.report.requirement import VERDICT_TONES
from estimates.kinds.program.report.uncertainty import band_note
from estimates.kinds.system.diagram.drawing import drawing_of
from estimates.kinds.system.report.charts import SystemInput, shares_chart, survival_chart, survival_table
from estimates.reports.blocks import (
    Aside,
    Block,
    Callout,
    Column,
    Headline,
    Paragraph,
    Report,
    Section,
    Strong,
    Table,
    Text,
    Tile,
)
from estimates.reports.notices import result_warnings
from reliability.engine.system.result import BlockResult, SystemResult
from reliability.wording import system as words
from reliability.wording.figures import chance, exact, number, percent, short_chance, short_duration
from reliability.wording.language import gettext as _
from reliability.wording.terms import method_name
from reliability.wording.verdicts import verdict_title
from reliability.wording.warnings import warning_message

STYLESHEET = "systems.css"
_MAX_NAMES = 30


def system_report(subject: SystemInput) -> Report:
    result = subject.result
    survival: list[Block] = [survival_chart([subject])]
    if result.hours:
        survival.append(survival_table(result))
    if result.interval:
        survival.append(band_note())
    sections = [
        Section("diagram", _("Reliability diagram"), [drawing_of(result), _single_points(result)]),
        Section("shares", _("What brings the system down"), _shares(result)),
        Section("survival", _("Chance of running without a failure"), survival),
        *([Section("allocation", _("What each block may have"), _allocation(result))] if result.allocation else []),
        Section("blocks", _("Blocks"), [blocks_table(result)]),
        *closing_sections([result]),
    ]
    return Report.one_page(
        subject.name, [_headline(result), *_verdict(result), *result_warnings(result)], sections, STYLESHEET
    )


def tiles(result: SystemResult) -> list[Tile]:
    """The MTTF, P(t) at the longest of the times, the availability and the downtime."""
    spans = result.interval
    life = words.span(spans.mttf, short_duration) if spans else ""
    shown = [Tile(_("Mean time to failure"), short_duration(result.mttf), note=life)]
    if hours := max(result.hours, default=0):
        place = result.hours.index(hours)
        note = words.span(spans.survival[place], short_chance) if spans else ""
        label = _("{hours} h with no failure").format(hours=exact(hours))
        shown.append(Tile(label, chance(result.survival[place], result.failure[place]), note=note))
    up_note, down_note = "" if result.availability else _("Needs every block's repair time"), ""
    if spans and spans.unavailability:
        up_note = words.span(spans.unavailability[::-1], words.availability)
        down_note = words.span(spans.unavailability, words.downtime)
    shown.append(Tile(_("Availability"), words.availability(result.unavailability), note=up_note))
    return [*shown, Tile(_("Downtime a year"), words.downtime(result.unavailability), note=down_note)]


def _headline(result: SystemResult) -> Headline:
    context = [words.weakest(result)]
    if result.programs:
        context.append(_("The intervals follow from the programs' own. Typed rates count as exact."))
    if any(program.lambda_critical is None for program in result.programs.values()):
        context.append(
            _("A program's every failure counts as an outage, unless its estimate says what share stops the service.")
        )
    return Headline(words.headline(result), " ".join(context), tiles(result))


def _verdict(result: SystemResult) -> list[Block]:
    if not (requirement := result.requirement):
        return []
    text = words.against_requirement(result)
    return [Callout(text, VERDICT_TONES[requirement.verdict], verdict_title(requirement.verdict))]


def _single_points(result: SystemResult) -> Paragraph:
    names = result.single_points
    if not names:
        return Paragraph((Strong(_("No single point of failure.")), " ", _("Any one block may fail, and it runs on.")))
    listed = ", ".join(names[:_MAX_NAMES]) + ("…" if len(names) > _MAX_NAMES else ".")
    why = _("The failure of any one of these stops the system.")
    return Paragraph((Strong(_("Single points of failure:")), " ", listed, Aside(why)))


def _shares(result: SystemResult) -> list[Block]:
    meaning = _("A block's share is the chance that its failure is the one that brings the system down.")
    columns = [Column(_("Part")), Column(_("This system"), True), Column(_("Typical, by the 2021 paper"), True)]
    rows = [
        (words.part_name(part), Strong(words.share_of_failures(result.part_shares[part])), words.typical_share(part))
        for part in words.PART_NAMES
        if part in result.part_shares
    ]
    return [Paragraph(meaning, quiet=True), shares_chart(result), Table(_("Share of failures"), columns, rows)]


def _allocation(result: SystemResult) -> list[Block]:
    allocation = result.allocation or {}
    note = _("The largest failure rate that still meets the requirement, with every other block as it is.")
    said = [
        words.allocation(name, result.blocks[name], allocation[name]) for name in result.names if name in allocation
    ]
    return [Paragraph(note, quiet=True), *map(Paragraph, said)]


def blocks_table(result: SystemResult) -> Table:
    figures = (_("λ, per hour"), _("Time to failure"), _("Time to repair"), _("Share of failures"))
    columns = [Column(_("Block")), Column(_("Source")), *(Column(heading, True) for heading in figures)]
    rows = [
        (
            (name, Aside(words.part_name(block.part))),
            _source(block),
            number(block.rate),
            short_duration(1 / block.rate if block.rate else float("inf")),
            words.repair_time(block.mttr),
            Strong(words.share_of_failures(result.shares[name])),
        )
        for name in result.names
        for block in [result.blocks[name]]
    ]
    return Table(_("Blocks"), columns, rows)


def _source(block: BlockResult) -> Text:
    if not (program := block.program):
        return (_("Entered"), Aside(words.block_figure(block)))
    remarks = [f"{words.rate_in_unit(program.rate, 'hour')}, {program.edition.name}"]
    if program.lambda_critical:
        share = percent(program.lambda_critical / program.rate, 3)
        remarks.append(_("{share} of its failures stop the service").format(share=share))
    if block.load:
        remarks.append(_("{share} of the load, on a shared processor").format(share=percent(block.load, 3)))
    return (method_name(program.method), *map(Aside, [*remarks, *map(warning_message, program.warnings)]))


def closing_sections(results: Sequence[SystemResult]) -> list[Section]:
    facts = {
        _("Blocks fail independently"): _(
            "Rates are constant, and a spare runs all the time and takes over without fail. A common cause, such as "
            "one power supply, must be drawn as a block of its own."
        ),
        _("Repair counts only in availability"): _(
            "MTTF, P(t) and the shares are for a system that is never repaired, so they undervalue spares. For "
            "availability, each block is repaired on its own, and a year is 8,760 hours of running."
        ),
        _("What comes from the paper"): _(
            "The 2021 paper puts hardware, software and staff in series, and gives their typical shares. Other "
            "structures, the intervals and the allocation are relicast's own."
        ),
        _("Not for certification"): _(
            "This is a planning estimate from average coefficients. It is no evidence for a safety certification."
        ),
    }
    limits = Section(
        "limits", _("Before you rely on it"), [Callout(text, "fact", title) for title, text in facts.items()]
    )
    programs = [program for result in results for program in result.programs.values()]
    return [limits, sources_section(programs)] if programs else [limits]
