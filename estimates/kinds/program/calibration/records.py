"""Adds, changes and deletes finished projects, and records an estimate's outcome as one."""

import hashlib
import json
import uuid
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from coefficients_admin.selectors import current_edition, edition_to_edit
from estimates import access
from estimates.access import Action
from estimates.kinds.program import past_projects
from estimates.kinds.program.calibration.forms import PastProjectForm
from estimates.models import NAME_LENGTH, Estimate, PastProject
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine.problems import Refusal
from reliability.engine.program.past_program import as_past_program
from reliability.engine.ranges import three_points
from reliability.reading.past_projects import faults_field_of, fields_of, question_of_tags
from reliability.reading.tags import uniform
from reliability.server.once import FormKey
from reliability.wording.problems import problem_message

_FORM_METHODS = require_http_methods(["GET", "HEAD", "POST"])
_DELETED_SHOWN = 500


@login_required
@_FORM_METHODS
def edit(request: SignedInRequest, past_id: UUID | None = None) -> HttpResponse:
    record = get_object_or_404(access.past_projects(request.user), pk=past_id) if past_id else None
    if not record:
        return _form_page(request, None, None)
    # Its owner may have left that estimate's project since.
    estimate = access.estimates(request.user, Action.VIEW).filter(pk__in=[record.estimate_id]).first()
    return _form_page(request, record, estimate)


@login_required
@_FORM_METHODS
def outcome(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    estimate = access.get_estimate(request.user, Action.VIEW, estimate_id, kind="program")
    if record := access.past_projects(request.user).filter(estimate=estimate).first():
        return _form_page(request, record, estimate)
    document = ReportInput.of(estimate).document
    program = as_past_program(document)
    # The real size has to be typed: the planned one would pass for it unnoticed.
    program = {field: answer for field, answer in program.items() if field not in ("lines", "function_points")}
    if share := document.get("critical_share"):
        program["critical_share"] = three_points(share)[1]
    program["name"] = f"{estimate.project.name}: {estimate.name}"[:NAME_LENGTH]
    program["method"] = ReportInput.of(estimate).result.method.name
    return _form_page(request, None, estimate, fields_of({"program": program}))


def _form_page(
    request: SignedInRequest, record: PastProject | None, estimate: Estimate | None, start: dict[str, Any] | None = None
) -> HttpResponse:
    """Serves the form for a record, or for a new one that has the fields in `start`."""
    edition = edition_to_edit(estimate.revision.edition_id) if estimate else current_edition()
    recorded, own_tags = past_projects.as_typed(record, edition) if record else (start or {}, {})
    all_tags = uniform([own_tags, *access.past_projects(request.user).values_list("tags", flat=True)])
    headings = dict.fromkeys((heading for tagged in all_tags for heading in tagged), "")
    # A column that has since become a question is asked once.
    questions = question_of_tags(headings, edition)
    tags = {heading: "" for heading in headings if heading not in questions} | own_tags
    form = PastProjectForm(request.POST if request.method == "POST" else None, recorded, edition, tags)
    # The link on a failure log's report brings its count, which is of testing alone. A recorded count stands.
    has_count = bool(faults_field_of(recorded))
    if "faults" in request.GET and not has_count:
        form.initial["faults_before"] = request.GET["faults"]
    stored = hashlib.sha256(
        json.dumps([record.entry, record.tags] if record else [], sort_keys=True).encode()
    ).hexdigest()
    if form.is_valid() and request.POST.get("seen", stored) != stored:
        form.add_error(None, _("This record was changed after you opened it. Save again to put yours in its place."))
    if form.is_valid():
        entry = past_projects.to_store(form.typed_fields(), form.tags())
        try:
            if record:
                past_projects.change_past_project(owner=request.user, record=record, entry=entry)
            else:
                new = entry | {"id": form.cleaned_data["id"] or uuid.uuid4()}
                key = FormKey.of(request, reverse("history"))
                past_projects.add_past_projects(owner=request.user, entries=[new], estimate=estimate, key=key)
        except Refusal as refusal:
            form.add_error(None, problem_message(refusal.problems[0]))
        else:
            messages.success(request, _("“{name}” is in your track record.").format(name=form.cleaned_data["name"]))
            return redirect("history")
    return render(
        request,
        "kinds/program/calibration/edit.html",
        {"form": form, "record": record, "from_estimate": estimate, "seen": stored, "has_count": has_count},
    )


@login_required
@require_POST
def delete(request: SignedInRequest, past_id: UUID) -> HttpResponse:
    record = get_object_or_404(access.past_projects(request.user), pk=past_id)
    past_projects.set_deleted(owner=request.user, record=record, deleted=True)
    messages.success(
        request, _("“{name}” is deleted.").format(name=record), extra_tags=reverse("restore-past", args=[record.pk])
    )
    return redirect("history")


@login_required
@require_POST
def restore(request: SignedInRequest, past_id: UUID) -> HttpResponse:
    record = get_object_or_404(access.past_projects(request.user, deleted=True), pk=past_id)
    past_projects.set_deleted(owner=request.user, record=record, deleted=False)
    return redirect("history")


@login_required
@_FORM_METHODS
def purge(request: SignedInRequest) -> HttpResponse:
    """Lists the deleted records, and removes the ticked ones for good."""
    if request.method != "POST":
        records = access.past_projects(request.user, deleted=True).order_by("-deleted_at")
        return render(request, "kinds/program/calibration/deleted.html", {"records": records[:_DELETED_SHOWN]})
    count = past_projects.delete_for_good(owner=request.user, ids=request.POST.getlist("record"))
    messages.success(request, _("Records deleted for good: {count}.").format(count=count))
    return redirect("purge-past")
