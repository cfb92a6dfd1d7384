"""Declares the `architecture` kind to the pages and the API."""

from typing import Any

from django.urls import path

from estimates.editor.linking import Linkable
from estimates.editor.sheets import views
from estimates.kinds import field_words
from estimates.kinds.allow_list import COMMON_FIELDS, only_fields
from estimates.kinds.architecture.chapters import architecture_chapters
from estimates.kinds.architecture.drafts import ArchitectureEditor
from estimates.kinds.architecture.pages import ArchitecturePage, step_url
from estimates.kinds.architecture.starters import STARTERS
from estimates.kinds.architecture.workbook import add_architectures
from estimates.kinds.presentation import Presentation
from estimates.models import Estimate
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine.architecture.result import ArchitectureResult
from reliability.engine.references import references
from reliability.wording.architecture import (
    FIGURES,
    long_run_availability,
    time_text,
)
from reliability.wording.figures import number
from reliability.wording.inputs import architecture_inputs
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import ngettext

_SHARED = COMMON_FIELDS | {"components", "links", "repair", "allow_unnormalised", "time_unit", "simulate", "sweeps"}
_SHARED_OF_COMPONENT = ("name", "level", "PU", "PF", "versions", "R_mul", "lambda", "TU", "TA", "TC", "TE", "cost")


def _shared(document: dict[str, Any]) -> dict[str, Any]:
    """Leaves out which estimate a rate was copied from."""
    components = [only_fields(component, _SHARED_OF_COMPONENT) for component in document["components"]]
    return only_fields(document, _SHARED) | {"components": components}


def _caption(result: ArchitectureResult) -> str:
    count = len(result.components)
    return ngettext("{count} component", "{count} components", count).format(count=number(count))


def _sources(request: SignedInRequest, estimate: Estimate, subject: ReportInput[ArchitectureResult]) -> dict[str, Any]:
    copies = [(one.part, one.target) for one in references(subject.document)]
    return Linkable(request.user, estimate.project_id).account_of(copies, step_url(estimate.pk, "versions"))


ARCHITECTURE = Presentation[ArchitectureResult](
    singular=N_("A modular architecture"),
    plural=N_("Modular architectures"),
    answers=N_("Which components matter most, and how do their failures spread?"),
    print_chapters=architecture_chapters,
    calculations=add_architectures,
    caption=_caption,
    figures=lambda result: [
        (_("Availability"), long_run_availability(result.long_run)),
        (_(FIGURES["long_run.uptime"]), time_text(result.long_run.uptime, result.time_unit, 3)),
        (_("Cost"), number(result.cost)),
    ],
    inputs=architecture_inputs,
    shared_document=_shared,
    urls=[
        path(
            "estimates/<uuid:estimate_id>/architecture/<slug:slug>/",
            views.SheetView.as_view(page_class=ArchitecturePage),
            name="edit-architecture",
        ),
        path(
            "projects/<uuid:project_id>/draft/architecture/<slug:slug>/",
            views.SheetView.as_view(page_class=ArchitecturePage),
            name="add-architecture",
        ),
    ],
    editor_url=lambda estimate: step_url(estimate.pk),
    new_url=lambda project: ArchitectureEditor.new_url(project, "components"),
    is_minor=True,
    starters=STARTERS,
    owner_template="editor/sheets/sources.html",
    owner_context=_sources,
    repeated_fields=("repair", "time_unit", "links", "components.name", "components.level"),
    main_figure=("MTTF", "MTTF"),
    api_fields={
        "Architecture": field_words.EVERY_DOCUMENT,
        "ArchitectureComponent": {
            "PU": N_("The chance that a call goes to this component."),
            "PF": N_("The chance that it fails in a call."),
            "TU": N_("How long a call to it runs."),
        },
        "ArchitectureLink": {"PL": N_("The chance that a failure of the first component fails the second.")},
    },
    api_example={
        "kind": "architecture",
        "components": [
            {"name": "ui", "PU": 0.7, "PF": 0.001, "TU": 2, "TA": 5, "TC": 10, "TE": 15},
            {"name": "db", "PU": 0.3, "PF": 0.002, "TU": 4, "TA": 5, "TC": 20, "TE": 30},
        ],
        "links": [{"from": "db", "to": "ui", "PL": 0.5}],
    },
)
