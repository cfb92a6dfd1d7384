"""Gives what a printed report on a log says beyond the page."""

from collections.abc import Sequence
from dataclasses import replace

from estimates.kinds.growth.summary import LogInput
from estimates.kinds.growth.working import working
from estimates.reports.blocks import Paragraph, Section
from estimates.reports.print.chapters import (
    PrintChapters,
    Purpose,
    baseline_title,
    named_reasons,
    not_for_certification,
    purpose,
)
from reliability.wording.language import gettext as _


def log_chapters(subjects: Sequence[LogInput]) -> PrintChapters:
    aim = purpose(
        subjects,
        Purpose(
            _("This section forecasts the failure rate and the release date from the failure log “{name}”."),
            _("This report forecasts the failure rate and the release date from the failure log “{name}”."),
        ),
        Purpose(
            _("This section compares failure logs by their rates and release dates."),
            _("This report compares failure logs by their rates and release dates."),
        ),
    )
    method = [
        _(
            "The forecast is relicast's own. It averages many growth curves, each weighed by how well it fits the log, "
            "with recent failures counting most. Its bands allow for bursts of failures and for the curves' own error."
        ),
        _("The classical models are fitted by maximum likelihood, and are given for reference."),
    ]
    sources = [
        _(
            "The classical models go by their authors' names, and the calculation states each formula as it is used "
            "here. The forecast, and the allowance for bursts in the trend test, are relicast's own."
        )
    ]
    common = PrintChapters(
        aim,
        list(map(Paragraph, method)),
        _reasons,
        limits=[not_for_certification()],
        sources=list(map(Paragraph, sources)),
    )
    common = replace(common, keywords=_("testing, reliability growth, forecast"))
    if len(subjects) == 1:
        return common
    worked = working(subjects[0].result)
    return replace(common, working_sections=[Section("working", baseline_title(subjects[0]), worked)] if worked else [])


def _reasons(subject: LogInput) -> list[tuple[str, str]]:
    names = {
        "observed": _("End of observation"),
        "since": _("Left out"),
        "planned": _("Planned length of testing"),
        "hours_a_day": _("Hours of testing a day"),
        "ship": _("Release date"),
        "delay_cost": _("Cost of delay"),
        "fault_cost": _("Extra cost of a bug that customers find"),
    }
    return named_reasons(subject.document.get("reasons"), names)
