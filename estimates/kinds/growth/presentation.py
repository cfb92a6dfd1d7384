"""Declares the `growth` kind to the pages and the API."""

from typing import Any

from estimates.kinds import field_words
from estimates.kinds.allow_list import COMMON_FIELDS, only_fields
from estimates.kinds.growth.chapters import log_chapters
from estimates.kinds.growth.drafts import GrowthEditor
from estimates.kinds.growth.editors import page_for
from estimates.kinds.growth.example import simulated_project
from estimates.kinds.growth.following import editor_url, findings_of_logs, logs_of, next_step, next_steps
from estimates.kinds.growth.history import log_history
from estimates.kinds.growth.inputs import log_inputs
from estimates.kinds.growth.summary import caption, short_figures
from estimates.kinds.growth.urls import urlpatterns
from estimates.kinds.growth.workbook import add_logs
from estimates.kinds.presentation import Presentation, Start, Visitors
from reliability.engine.growth.result import GrowthResult
from reliability.wording.language import gettext_noop as N_

# The estimate's answers and id stay private, as does `imported`, which holds a tracker's own words.
_SHARED = COMMON_FIELDS | {
    *("unit", "failures", "periods", "observed", "since", "ahead", "requirement"),
    *("start", "until", "hours_a_day", "planned", "simulated", "days_off"),
    *("ship", "delay_cost", "fault_cost", "currency", "serious", "serious_only", "max_serious_open"),
}


def _shared_document(document: dict[str, Any]) -> dict[str, Any]:
    """Returns what a share link may hold. A key's hash stays private, since a tracker's keys are easy to guess."""
    counted = (report for report in document.get("reports") or () if report.get("at") is not None)
    reports = [only_fields(report, ("at", "priority", "open", "closed")) for report in counted]
    return only_fields(document, _SHARED) | ({"reports": reports} if reports else {})


GROWTH = Presentation[GrowthResult](
    singular=N_("A failure log"),
    plural=N_("Failure logs"),
    answers=N_("Is testing making it better, and when can we release?"),
    history=log_history,
    print_chapters=log_chapters,
    calculations=add_logs,
    caption=caption,
    figures=short_figures,
    inputs=log_inputs,
    shared_document=_shared_document,
    urls=urlpatterns,
    editor_url=editor_url,
    edit_label=N_("Update the log"),
    is_kept_up=True,
    next_step=next_step,
    starts=[
        Start(
            N_("Can we ship?"),
            N_("The chance on your release date, and whether waiting pays, from the bugs found so far."),
            GrowthEditor.new_url,
            "log",
        )
    ],
    new_url=GrowthEditor.new_url,
    visitors=Visitors(lambda start: page_for(start).editor_class),
    example_projects={"log": simulated_project},
    owner_template="kinds/growth/next_steps.html",
    owner_context=next_steps,
    remarks_on={"program": logs_of},
    findings_on={"program": findings_of_logs},
    repeated_fields=("unit", "form", "failures", "observed"),
    api_fields={
        "Growth": field_words.EVERY_DOCUMENT
        | {
            "failures": N_("Time since the start of testing, in any order."),
            "periods": N_("Each period begins where the one before it ends. Enter 0 for a quiet one."),
            "reports": N_("What the tracker says of the failures. Each report names its failure by its time."),
            "observed": N_("End of observation"),
            "ship": N_("The planned release: a time since the start of testing, not before `observed`, or a date."),
            "days_off": N_("Days with no testing"),
            "delay_cost": N_("What one unit of time's delay costs."),
            "fault_cost": N_("How much more a bug costs once customers find it."),
            "planned": N_("Planned length of testing"),
            "source": N_("The estimate and revision that the program is copied from."),
            "result": N_("A ready result of the program, used in place of evaluating it."),
        },
        "GrowthResult": {"rate": field_words.INTERVAL, "time_between": field_words.INTERVAL},
    },
    api_example={
        "kind": "growth",
        "unit": "days",
        "periods": [{"end": 7 * week, "failures": count} for week, count in enumerate((21, 14, 9, 7, 3, 2), 1)],
        "requirement": {"mttf": 5},
    },
)
