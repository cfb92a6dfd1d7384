"""Starts an empty log: in a new project, in an existing one, or on an estimate, which becomes its prior."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from coefficients_admin.selectors import current_edition
from estimates import access, services
from estimates.access import Action
from estimates.editor.fields import NumberField
from estimates.kinds.growth.sheets import PLANNED, unit_choices
from estimates.links import program_snapshot, source_of
from estimates.models import NAME_LENGTH, Estimate
from estimates.web import SignedInRequest
from reliability.server.once import FormKey


class StartForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH)
    unit = forms.ChoiceField(
        label=_("Time is counted in"),
        choices=lambda: unit_choices().items(),
        initial="hours",
        help_text=_("Choose days for a tracker's export, or any other log with dates."),
    )
    planned = NumberField(
        quantity=PLANNED.quantity,
        label=_("Planned length of testing"),
        required=True,
        hint=_("In that unit. The estimate's bugs are expected over this time. A rough figure will do."),
    )


def empty_log() -> dict[str, Any]:
    return {"kind": "growth", "failures": []}


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: SignedInRequest, project_id: UUID | None = None, estimate_id: UUID | None = None) -> HttpResponse:
    program = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="program") if estimate_id else None
    project = access.get_project(request.user, Action.EDIT, project_id) if project_id else program and program.project
    name = gettext("Testing of {name}").format(name=program.name) if program else gettext("Failure log")
    form = StartForm(request.POST if request.method == "POST" else None, initial={"name": name[:NAME_LENGTH]})
    if not program:
        del form.fields["planned"]
    if not form.is_valid():
        return render(request, "kinds/growth/start.html", {"form": form, "project": project, "program": program})
    name = form.cleaned_data.pop("name")
    log = services.create_estimate(
        project=project or services.new_project(name),
        author=request.user,
        name=name,
        document=empty_log() | form.cleaned_data | (_prior(program) if program else {}),
        edition=current_edition(),
        key=FormKey.of(request, lambda log: reverse("edit-log", args=[log.pk])),
    )
    return redirect("edit-log", log.pk)


def _prior(program: Estimate) -> dict[str, Any]:
    return program_snapshot(program.revision) | {"source": source_of(program)}
