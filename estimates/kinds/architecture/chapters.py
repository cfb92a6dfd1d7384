"""Gives what a printed report on architectures says beyond the page."""

from collections.abc import Sequence
from dataclasses import replace

from estimates.kinds.architecture.working import PAPER, inputs_section, working_section, written_out_sums
from estimates.reports.blocks import Callout, Paragraph
from estimates.reports.print.chapters import (
    PrintChapters,
    Purpose,
    Reference,
    baseline_title,
    named_reasons,
    not_for_certification,
    purpose,
)
from estimates.reports.report_input import ReportInput
from reliability.engine.architecture.result import ArchitectureResult
from reliability.wording import architecture as words
from reliability.wording.language import gettext as _


def architecture_chapters(subjects: Sequence[ReportInput[ArchitectureResult]]) -> PrintChapters:
    aim = purpose(
        subjects,
        Purpose(
            _(
                "This section estimates the availability of the modular architecture “{name}”, and finds the "
                "components where its downtime starts."
            ),
            _(
                "This report estimates the availability of the modular architecture “{name}”, and finds the "
                "components where its downtime starts."
            ),
        ),
        Purpose(
            _("This section compares modular architectures by availability, downtime and cost."),
            _("This report compares modular architectures by availability, downtime and cost."),
        ),
    )
    method = _(
        "The estimate follows the model of Tsarev, Shtarik and Shtarik. Each call uses one component, with chance PU, "
        "and that component fails with chance PF. A failure spreads along a link with chance PL, and every failed "
        "component takes time to recover. The long-run figures are relicast's own, from the same inputs."
    )
    limits = [
        Callout(words.which_to_plan_with(), "fact", _("Which figures to plan with")),
        Callout(words.independence(), "fact", _("Versions may fail together")),
        not_for_certification(),
    ]
    source = _(
        "Tsarev, Shtarik, Shtarik. Toward the problem of estimation of the complex software system reliability, 2015."
    )
    common = PrintChapters(
        aim, [Paragraph(method)], _reasons, limits=limits, sources=[Paragraph(source, is_citation=True)]
    )
    entry = _(
        "Tsarev R. Yu., Shtarik E. N., Shtarik A. V. Toward the problem of estimation of the complex software system "
        "reliability. — Krasnoyarsk: Siberian Federal University, 2015."
    )
    reference = Reference(PAPER, entry, _("The model is set out in"))
    common = replace(common, references=[reference], keywords=_("modular architecture, availability, downtime"))
    if len(subjects) == 1:
        return replace(common, working=written_out_sums(subjects[0].result))
    result, title = subjects[0].result, baseline_title(subjects[0])
    others = Paragraph(_("The other alternatives' answers are given among the results, where they differ."))
    inputs, working = inputs_section(result), working_section(result)
    return replace(
        common,
        inputs=[replace(inputs, key="inputs", title=title, blocks=[*inputs.blocks, others])],
        working_sections=[replace(working, title=title, blocks=[*working.blocks, *written_out_sums(result)])],
    )


def _reasons(subject: ReportInput[ArchitectureResult]) -> list[tuple[str, str]]:
    names = {f"components.{place}": one["name"] for place, one in enumerate(subject.document["components"])}
    names |= {"components": _("Components"), "links": _("How failures spread")}
    return named_reasons(subject.document.get("reasons"), names)
