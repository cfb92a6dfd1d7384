"""Declares the `program` kind to the pages and the API."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.urls import reverse

from estimates import access
from estimates.kinds import field_words
from estimates.kinds.allow_list import COMMON_FIELDS, only_fields
from estimates.kinds.presentation import Presentation, Start, Visitors
from estimates.kinds.program.editions import EDITION_EFFECTS
from estimates.kinds.program.examples import EXAMPLES
from estimates.kinds.program.printed.chapters import program_chapters
from estimates.kinds.program.report.choice import worded_differences
from estimates.kinds.program.urls import urlpatterns
from estimates.kinds.program.wizard.drafts import WizardEditor
from estimates.kinds.program.wizard.questions import CHECK
from estimates.kinds.program.workbook import add_programs
from estimates.models import Estimate, canonical_id
from estimates.reports.blocks import Link
from estimates.reports.report_input import ReportInput
from estimates.reports.year.answer import list_figures
from estimates.web import SignedInRequest
from reliability.engine.problems import Problem
from reliability.engine.program.document import MULTIPLIERS
from reliability.engine.program.result import ProgramResult
from reliability.engine.year.document import Prices
from reliability.wording.calibration import describe_outcome, describe_size
from reliability.wording.figures import number, short_duration
from reliability.wording.inputs import program_inputs
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.monthly import failures_title, month_availability
from reliability.wording.terms import method_name

_SHARED = COMMON_FIELDS | {
    *MULTIPLIERS,
    *("method", "area", "base_density", "load", "lines", "critical_share", "testing", "mips", "cpu_share", "expansion"),
    *("reference_product", "mttr", "requirement", "size_parts", "size_like", "test_rigs", "rig_hours"),
    *("function_points", "language", "reused_share", "factors", "cost", "fault_cost", "service"),
    *Prices.model_fields,
}


def shared_program(document: dict[str, Any]) -> dict[str, Any]:
    """Leaves out `history`, and which earlier project the size was taken from."""
    shared = only_fields(document, _SHARED)
    if shared.get("size_like"):
        shared["size_like"] = only_fields(shared["size_like"], ("lines", "times"))
    return shared


def _for_members(request: SignedInRequest, estimate: Estimate, subject: ReportInput[ProgramResult]) -> dict[str, Any]:
    # A track record is its owner's alone.
    entry = access.past_projects(request.user).filter(estimate=estimate).values_list("entry", flat=True).first()
    return {
        "has_requirement": subject.result.requirement is not None,
        "is_extrapolated": subject.result.warns("speed_extrapolated"),
        "outcome": entry and f"{describe_size(entry['program'])} · {describe_outcome(entry)}",
    }


def _extrapolated(estimates: Sequence[Estimate]) -> dict[str, Any]:
    """Reads the stored JSON, since reading whole results would cost more than the cached report does."""
    codes = {one: [warning["code"] for warning in one.revision.result["warnings"]] for one in estimates}
    return {"extrapolated": [one for one in estimates if "speed_extrapolated" in codes[one]]}


def _figures(result: ProgramResult) -> list[tuple[str, str]]:
    if result.year:
        return list_figures(result.year)
    rate, left = (_("λ, per hour"), number(result.rate, 2)), number(result.faults_remaining, 2)
    if not result.method.forecasts_service or not (month := result.monthly):
        return [rate, (_("Time to failure"), short_duration(result.mttf)), (_("Faults left"), left)]
    down = month.downtime_minutes
    return [
        (failures_title(result), number(month.failures, 2)),
        rate if down is None else (_("Long-run availability coefficient"), month_availability(down)),
        (_("Bugs that escape"), left),
    ]


def _next_step(estimate: Estimate, result: ProgramResult) -> Link:
    if not result.requirement:
        return Link(_("Set a requirement"), reverse("ways", args=[estimate.pk]))
    if result.requirement.verdict != "likely":
        return Link(_("Find ways to meet the requirement"), reverse("ways", args=[estimate.pk]))
    return Link(_("Track testing"), reverse("track-testing", args=[estimate.pk]))


def _bad_ids(program: dict[str, Any]) -> Iterator[Problem]:
    """Finds ids that the wizard could not carry, or copy to a track record. Nothing is looked up by them."""
    for place, past in enumerate(program.get("history", ())):
        if past.get("id") and canonical_id(past["id"]) != past["id"]:
            yield Problem("not_an_id").under("history", place, "id")
    revision = program.get("size_like", {}).get("revision")
    if revision and not (revision.isascii() and revision.isdecimal()):
        yield Problem("not_an_id", field="size_like.revision")


PROGRAM = Presentation[ProgramResult](
    singular=N_("A program"),
    plural=N_("Programs"),
    answers=N_("How often will it fail, before it is written?"),
    print_chapters=program_chapters,
    calculations=add_programs,
    caption=lambda result: method_name(result.method),
    figures=_figures,
    inputs=program_inputs,
    differences=worded_differences,
    shared_document=shared_program,
    urls=urlpatterns,
    editor_url=lambda estimate: reverse("wizard-edit", args=[estimate.pk, CHECK.slug]),
    new_url=WizardEditor.new_url,
    owner_template="kinds/program/for_members.html",
    owner_context=_for_members,
    comparison_template="kinds/program/offer_calibrations.html",
    comparison_context=_extrapolated,
    edit_label=N_("Edit answers"),
    next_step=_next_step,
    starts=[
        Start(
            N_("Plan a project"),
            N_("How many incidents and outages will its first year bring? A size is enough."),
            lambda project: WizardEditor.new_url(project, "plan"),
            "plan",
        ),
        Start(
            N_("Calculate by the published method"),
            N_("λ and P(t) by the papers' model, worked step by step."),
            lambda project: WizardEditor.new_url(project, "program"),
            "worked",
        ),
    ],
    example_projects=EXAMPLES,
    visitors=Visitors(lambda start: WizardEditor, CHECK.slug, "kinds/program/for_visitors.html"),
    edition_effects=EDITION_EFFECTS,
    repeated_fields=("method", "seed", "hours"),
    main_figure=("lambda", "λ"),
    api_fields={
        "Program": field_words.EVERY_DOCUMENT
        | {
            "lines": N_("Executable lines of code"),
            "function_points": N_("The size in function points, in place of “lines”."),
            "reused_share": N_("The share of the code that is reused, for the empirical method."),
            "factors": N_("Your own multipliers of the fault density, by name."),
            "cost": N_("What this alternative costs, in any one currency."),
            "fault_cost": N_("What one fault that escapes testing costs."),
            "base_density": N_("An expert's fault density A, per line, in place of the area's."),
            "load": N_("An expert's load factor, in place of the area's."),
            "critical_share": N_("The share of failures that stop the service."),
            "testing": N_(
                "How many times testing lowers λ, or its length as a multiple of the usual, or a budget in hours, "
                "or the three metrics of testing."
            ),
            "mttr": field_words.MTTR,
            "service": N_("The horizon in months, how fast incidents fade, and the further releases."),
            "incident_cost": N_("What one incident costs."),
            "minute_cost": N_("What one minute of downtime costs."),
            "miss_cost": N_("What one month that misses the goal costs."),
            "incident_hours": N_("The hours of support that one incident takes."),
            "currency": N_("A label for the costs."),
            "ways": N_("What may change to meet the requirement."),
            "history": N_("Finished projects to calibrate on."),
        },
        "ProgramResult": {
            "lambda": field_words.RATE,
            "mttf": field_words.MTTF,
            "survival": field_words.SURVIVAL,
            "interval": field_words.INTERVAL,
            "monthly": N_("A month's incidents, outages, availability and minutes of downtime."),
            "year": N_(
                "Under the empirical method, the months in service: totals, months that miss the goal, and costs."
            ),
            "faults_found": N_("The faults that testing finds."),
            "test_length": N_("The test time as a multiple of the usual."),
            "expected_cost": N_(
                "The cost, plus on average that of the faults that escape and of the months in service."
            ),
            "trace": N_("Every factor, with its value and where it came from."),
        },
    },
    api_example={
        "area": "telecom",
        "lines": 120000,
        "team": {"junior": 2, "senior": 1},
        "testing": {"low": 20, "value": 50, "high": 125},
        "requirement": {"hours": 8, "probability": 0.9},
    },
    storing_problems=_bad_ids,
)
