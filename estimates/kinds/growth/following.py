"""Ties a log to the estimate that it follows, on the report of either."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse

from estimates import access
from estimates.access import Action
from estimates.editor.linking import Linkable
from estimates.kinds.growth.answer import predicted_against_found
from estimates.kinds.growth.chapters import predicted_and_found
from estimates.kinds.growth.summary import LogInput
from estimates.models import Estimate
from estimates.reports.blocks import Block, Callout, Link
from estimates.web import SignedInRequest
from reliability.engine.formats import read_result
from reliability.engine.growth.result import GrowthResult
from reliability.engine.growth.service.result import ServiceResult
from reliability.wording.language import gettext as _

_MAX_LOGS_SHOWN = 3


def logs_of(request: SignedInRequest, program: Estimate) -> list[Block]:
    """Sets what the estimate predicted against what its latest logs have found."""
    return [
        Callout(
            (link, ". ", predicted_against_found(result)),
            "warning" if result.prior and result.prior.conflict else "fact",
        )
        for link, result in _following(request, program)
    ]


def findings_of_logs(request: SignedInRequest, program: Estimate) -> list[str]:
    checked = _("The estimate has been set against the log of testing “{name}”.")
    logs = _following(request, program)
    return [
        f"{checked.format(name=link.text)} {predicted_and_found(result)}" for link, result in logs if result.observed
    ]


def _following(request: SignedInRequest, program: Estimate) -> Iterator[tuple[Link, GrowthResult]]:
    logs = access.estimates(request.user, Action.VIEW).filter(project=program.project_id, kind="growth")
    own = logs.filter(current__document__source__estimate=str(program.pk)).order_by("-position")
    for pk, name, stored in own.values_list("pk", "name", "current__result")[:_MAX_LOGS_SHOWN]:
        result = read_result(stored, {})
        if isinstance(result, GrowthResult) and result.prior:
            yield Link(name, Estimate(pk=pk).get_absolute_url()), result


def next_steps(request: SignedInRequest, log: Estimate, subject: LogInput) -> dict[str, Any]:
    """Fills kinds/growth/next_steps.html."""
    context: dict[str, Any] = {"has_goal": subject.result.release is not None, "faults": str(subject.result.failures)}
    context["has_release"] = subject.document.get("ship") is not None
    if source := subject.document.get("source"):
        context |= Linkable(request.user, log.project_id).account_of([(_("Early estimate"), source)], editor_url(log))
    return context


def next_step(log: Estimate, result: GrowthResult | ServiceResult) -> Link:
    if not result.failures:
        return Link(_("Upload or paste a log"), reverse("import-log", args=[log.pk]))
    if isinstance(result, GrowthResult) and not result.ship:
        return Link(_("Give the release date"), f"{editor_url(log)}#input-settings.0.ship")
    if "imported" in log.revision.document:
        return Link(_("Upload a newer export"), reverse("import-log", args=[log.pk]))
    return Link(_("Update the log"), editor_url(log))


def editor_url(log: Estimate) -> str:
    return reverse("edit-log", args=[log.pk])
