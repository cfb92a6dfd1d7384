"""Builds the tables of what a system is made of, and of what brings it down."""

from collections.abc import Mapping

from estimates.kinds.system.diagram.drawing import letters_of
from estimates.reports.blocks import Aside, Column, Section, Strong, Table, Text, figures_table
from reliability.engine.system.result import BlockResult, SystemResult
from reliability.engine.system.structure import standbys_in
from reliability.wording import system as words
from reliability.wording.figures import NO_VALUE, number, percent, short_duration, times
from reliability.wording.language import gettext as _
from reliability.wording.terms import method_name
from reliability.wording.warnings import warning_message


def shares_table(result: SystemResult) -> Table:
    """Returns each line's shares, the largest first. A standby group's are split by the way in which it goes down."""
    names, groups, down = words.line_names(result), {one.key: one for one in result.standby}, result.downtime_shares

    def row(name: Text, of_downtime: float | None, of_failures: float | None) -> list[Text]:
        failures = NO_VALUE if of_failures is None else words.share_of_failures(of_failures)
        if of_downtime is None:
            return [name, failures]
        hours = words.downtime(of_downtime * (result.unavailability or 0))
        return [name, Strong(words.share_of_failures(of_downtime)), hours, failures]

    rows = []
    for key in sorted((key for key in names if key not in result.spent), key=lambda key: -(down or result.shares)[key]):
        rows.append(row(names[key], down[key] if down else None, result.shares[key]))
        if group := groups.get(key):
            failures = dict(words.ways_down(group.shares))
            for way, share in words.ways_down(group.downtime_shares or group.shares):
                rows.append(row(f"— {way}", share if down else None, failures.get(way)))
    headings = (_("Share of downtime"), _("Downtime a year")) if down else ()
    return figures_table(_("What brings the system down"), _("Cause"), (*headings, _failures_heading()), rows)


def parts_table(result: SystemResult) -> Table:
    shares: dict[str, Mapping[str, float]] = {_failures_heading(): result.part_shares}
    if result.part_downtime_shares:
        shares = {_("Share of downtime"): result.part_downtime_shares} | shares
    rows = [
        (
            words.part_name(part),
            *(words.share_of_failures(one[part]) for one in shares.values()),
            words.typical_share(part),
        )
        for part in words.PART_NAMES
        if part in result.part_shares
    ]
    typical = _("Typical share of failures, by the 2021 paper")
    return figures_table(_("Hardware, software and staff"), _("Part"), (*shares, typical), rows)


def _failures_heading() -> str:
    return _("Share of failures, with no repairs")


def make_up(result: SystemResult) -> list[Section]:
    """Returns the sections on the blocks, the standby groups and the common causes. Some may be empty."""
    return [
        Section("blocks", _("Blocks"), [_blocks(result)]),
        Section("standby-groups", _("Standby groups"), [_standbys(result)] if result.standby else []),
        Section("common-causes", _("Common causes"), [_causes(result)] if result.common_causes else []),
    ]


def _blocks(result: SystemResult) -> Table:
    figures = (_("λ, per hour"), _("Time to failure"), _("Time to repair"))
    columns = [Column(_("Block")), Column(_("Source")), *(Column(heading, True) for heading in figures)]
    rows = [
        (
            (name, Aside(words.part_name(block.part))),
            _source(block),
            number(block.rate),
            short_duration(1 / block.rate if block.rate else float("inf")),
            words.repair_time(block.mttr),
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
    if program.service and program.service_factor != 1:
        remarks.append(_("{factor} on average over its months in service").format(factor=times(program.service_factor)))
    if block.load:
        remarks.append(_("{share} of the load, on a shared processor").format(share=percent(block.load, 3)))
    return (method_name(program.method), *map(Aside, [*remarks, *map(warning_message, program.warnings)]))


def _standbys(result: SystemResult) -> Table:
    columns = [Column(_("Members, in the order of use")), Column(_("How it switches"))]
    rows: list[list[Text]] = []
    for group, own in zip(standbys_in(result.root), result.standby, strict=True):
        remark = [Aside(_("Its members fail only all together, so it never switches."))] * (own.key in result.spent)
        rows.append([", ".join(group.members), (words.standby_settings(group), *remark)])
    if result.availability is not None:
        columns += [Column(_("Its own downtime a year"), True), Column(_("Its own outages a year"), True)]
        for row, own in zip(rows, result.standby, strict=True):
            row += [words.downtime(own.unavailability), words.outages(own.outages_per_year)]
    return Table(_("Standby groups"), columns, rows)


def _causes(result: SystemResult) -> Table:
    figures = (_("Share of the least rate"), _("λ, per hour"), _("Time to repair"))
    columns = [Column(_("Common cause")), Column(_("Blocks")), *(Column(heading, True) for heading in figures)]
    letters = letters_of([cause.blocks for cause in result.common_causes])
    rows = [
        (
            (
                f"{letters[cause.blocks[0]]} · ",
                (_("Same program"), Aside(_("by default"))) if cause.assumed else cause.name or _("Common cause"),
            ),
            ", ".join(cause.blocks),
            percent(cause.share, 12) if cause.share else (percent(0), Aside(_("independent"))),
            number(cause.rate),
            words.repair_time(cause.mttr if cause.share else None),
        )
        for cause in result.common_causes
    ]
    return Table(_("Common causes"), columns, rows)
