"""Adds the service phase to what the `growth` kind declares to the pages and the API."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.urls import path

from estimates.kinds.allow_list import only_fields
from estimates.kinds.growth.service import alternatives
from estimates.kinds.growth.service.chapters import service_chapters
from estimates.kinds.growth.service.drafts import ServiceEditor
from estimates.kinds.growth.service.example import simulated_project
from estimates.kinds.growth.service.summary import service_inputs, short_figures
from estimates.kinds.growth.service.workbook import add_services
from estimates.kinds.presentation import Presentation, Start
from estimates.reports.report_input import ReportInput
from reliability.engine.growth.result import GrowthResult
from reliability.engine.growth.service.document import SERVICE
from reliability.engine.growth.service.result import ServiceResult
from reliability.wording.language import gettext_noop as N_
from reliability.wording.service import log_caption

_SHARED = (
    *("phase", "outages", "mttr", "service", "cost", "currency"),
    *("incident_cost", "minute_cost", "miss_cost", "incident_hours"),
)
_START = Start(
    N_("Will our service hold its goal?"),
    N_("The coming months of a service that already runs, from its own incidents."),
    lambda project: f"{ServiceEditor.new_url(project)}?start={SERVICE}",
    "service",
)
_API_FIELDS = {
    "phase": N_("With “service”, the log is that of a running service, and its result has a year."),
    "outages": N_("The incidents that stopped a running service. An empty list says that there were none."),
    "mttr": N_("The mean hours of an outage that has no minutes of its own."),
    "service": N_("The months to forecast, and their new code and its testing as multiples of the usual."),
}


def with_service(testing: Presentation[GrowthResult]) -> Presentation[Any]:
    """Returns the kind's declaration for both phases, given that for a log of testing."""

    def in_service(result: object) -> bool:
        return isinstance(result, ServiceResult)

    def any_in_service(subjects: Sequence[ReportInput[Any]]) -> bool:
        return any(in_service(subject.result) for subject in subjects)

    tested: Presentation[Any] = testing
    return replace(
        tested,
        phase_plurals={SERVICE: N_("Running services")},
        answers=N_("When can we release, and how will the running service do?"),
        caption=lambda result: log_caption(result) if in_service(result) else tested.caption(result),
        figures=lambda result: short_figures(result) if in_service(result) else tested.figures(result),
        inputs=lambda document, result: (service_inputs if in_service(result) else tested.inputs)(document, result),
        print_chapters=lambda logs, page: (service_chapters if any_in_service(logs) else tested.print_chapters)(
            logs, page
        ),
        calculations=lambda book, logs: (add_services if any_in_service(logs) else tested.calculations)(book, logs),
        shared_document=lambda document: tested.shared_document(document) | only_fields(document, _SHARED),
        owner_context=lambda request, log, one: (
            alternatives.next_steps(one) if in_service(one.result) else tested.owner_context(request, log, one)
        ),
        urls=[*tested.urls, path("estimates/<uuid:estimate_id>/what-if/", alternatives.try_lever, name="try-lever")],
        starts=[*tested.starts, _START],
        example_projects={**tested.example_projects, "service": simulated_project},
        api_fields={**tested.api_fields, "Growth": {**tested.api_fields["Growth"], **_API_FIELDS}},
    )
