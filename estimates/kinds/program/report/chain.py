"""Follows a program's figures from its bugs to its availability, at the rate λ."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from estimates.reports.blocks import Strong, Table, figures_table
from reliability.engine.program.result import ProgramResult
from reliability.wording import monthly
from reliability.wording.figures import between, number
from reliability.wording.language import gettext as _


class Step(NamedTuple):
    title: str
    typical: str
    band: str


def chain(result: ProgramResult) -> Iterator[Step]:
    """Yields the steps that the answers allow: outages need their share, and downtime a time to restore."""
    month, band = result.monthly, result.interval
    assert month
    assert band.monthly
    write: Callable[[float], str] = partial(number, figures=2)
    counts: list[tuple[str, float | None, Sequence[float] | None]] = [
        (_("Bugs found in testing"), result.faults_found, band.faults_found),
        (_("Bugs that escape"), result.faults_remaining, band.faults_remaining),
        (monthly.failures_title(result), month.failures, band.monthly_failures),
        (_("Outages a month"), month.outages, band.monthly_outages),
    ]
    for title, typical, ends in counts:
        if typical is not None and ends is not None:
            yield Step(title, write(typical), between((ends[0], monthly.upper_end(typical, ends))))
    if month.downtime_minutes is not None and (minutes := band.monthly.downtime_minutes):
        down, up = monthly.month_downtime, monthly.month_availability
        yield Step(_("Downtime a month"), down(month.downtime_minutes), between(minutes, down))
        yield Step(_("Long-run availability coefficient"), up(month.downtime_minutes), between(minutes[::-1], up))


def chain_table(result: ProgramResult) -> Table:
    rows = [(step.title, Strong(step.typical), step.band) for step in chain(result)]
    return figures_table(
        _("From bugs to availability"), _("Figure"), (_("Typically"), _("90% band")), rows, has_terms=True
    )
