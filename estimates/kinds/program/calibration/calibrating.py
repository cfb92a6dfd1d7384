"""Calibrates an estimate on finished projects. They are copied in, so later edits do not move it."""

from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from coefficients_admin.selectors import current_digest, edition_to_edit
from estimates import access, services
from estimates.access import Action
from estimates.editor import saving
from estimates.kinds.program.past_projects import entries_of
from estimates.kinds.program.wizard.controls.history import is_similar_system
from estimates.models import Estimate, searchable
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.past_program import as_past_program
from reliability.engine.program.track_record import own_testing
from reliability.wording.calibration import describe_own_testing, describe_past
from reliability.wording.problems import problem_message


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def calibrate(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="program")
    document, edition = ReportInput.of(estimate).document, edition_to_edit(estimate.revision.edition_id)
    options = _options(request, estimate, document.get("history") or [])
    own = own_testing({_name_of(option) or option["key"]: option["entry"] for option in options}.values())
    method, uses_own_q = ReportInput.of(estimate).result.method, own is not None and "own_q" in request.POST
    errors, is_behind = [], edition.id != current_digest()
    if request.method == "POST":
        ticked = set(request.POST.getlist("past"))
        options = [option | {"checked": option["key"] in ticked} for option in options]
        history = [option["entry"] for option in options if option["checked"]]
        changed = {field: value for field, value in document.items() if field != "history"}
        changed |= {"history": history} if history else {}
        errors = _ticked_twice([option for option in options if option["checked"]])
        if own and uses_own_q:
            reasons = {
                field: why
                for field, why in (document.get("reasons") or {}).items()
                if field.partition(".")[0] != "testing"
            }
            changed |= {
                "testing": own.as_answer(edition, method),
                "reasons": reasons | {"testing": describe_own_testing(own)},
            }
            if any(entry.get("hours") for entry in history):
                errors.append(_("Service data already reflects how well you test. Untick it, or your own Q."))
        try:
            if not errors:
                base = saving.revision_number(request.POST) or 0
                services.save_estimate(
                    estimate=estimate, base=base, author=request.user, document=changed, edition=edition
                )
                return redirect(estimate)
        except services.Conflict:
            errors = [_("This estimate was saved again meanwhile. Check the ticks, and send them once more.")]
        except Refusal as refusal:
            errors = list(dict.fromkeys(_refused(problem, history, is_behind) for problem in refusal.problems))
    for option in options:
        option |= {"label": option["entry"]["program"].get("name"), "example": describe_past(option["entry"], edition)}
    context = {"estimate": estimate, "options": options, "errors": errors, "uses_own_q": uses_own_q}
    context["is_behind"] = is_behind
    context["own_testing"] = describe_own_testing(own) if own else ""
    return render(request, "kinds/program/calibration/calibrate.html", context)


def _refused(problem: Problem, history: list[dict[str, Any]], is_behind: bool) -> str:
    _history, place, field, *_inside = problem.field.split(".")
    needs_share = _(
        "It counts outages only. Give this estimate the share of failures that stop the service, or untick it."
    )
    message = needs_share if field == "counts" else problem_message(problem)
    if is_behind and problem.code == "unknown_key":
        message = _(
            "It has an answer that this estimate's older edition lacks. "
            "Move the estimate to the current edition, or untick this project."
        )
    return f"{history[int(place)]['program'].get('name')}: {message}"


def _options(request: SignedInRequest, estimate: Estimate, used: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Lists the user's records, each in place of the estimate's copy of it, then the copies that have no record."""
    # Its own outcome would only make it predict the past.
    others = list(access.past_projects(request.user).exclude(estimate=estimate))
    records = {entry["id"]: entry for entry in entries_of(others, edition_to_edit(estimate.revision.edition_id))}
    in_use = {entry.get("id") for entry in used}
    corrected = {entry["id"] for entry in used if _differ(records.get(entry.get("id", ""), entry), entry)}
    return [
        *(
            {"key": key, "entry": entry, "checked": key in in_use or not used, "is_corrected": key in corrected}
            for key, entry in records.items()
        ),
        *(
            {"key": f"kept-{place}", "entry": entry, "checked": True, "is_kept": True}
            for place, entry in enumerate(used)
            if entry.get("id") not in records
        ),
    ]


def _differ(record: dict[str, Any], copy: dict[str, Any]) -> bool:
    """Tells whether a record has been corrected. A similar system's has its own name, method and share anyway."""
    if not is_similar_system(copy):
        return record != copy
    first, second = (one | {"program": as_past_program(one["program"])} for one in (record, copy))
    return first != second


def _ticked_twice(ticked: list[dict[str, Any]]) -> list[str]:
    """Words each name that is ticked more than once, since that project would count twice."""
    by_name: dict[str, list[str]] = {}
    for option in ticked:
        by_name.setdefault(_name_of(option), []).append(option["entry"]["program"].get("name"))
    text = _("“{name}” is ticked twice. Untick one, or rename it in your track record if it is another project.")
    return [text.format(name=names[0]) for name, names in by_name.items() if name and len(names) > 1]


def _name_of(option: dict[str, Any]) -> str:
    return searchable(option["entry"]["program"].get("name") or "")
