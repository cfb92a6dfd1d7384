"""Starts a running service's empty log: in a new project, in an existing one, or after a log of testing."""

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
from estimates.models import NAME_LENGTH
from estimates.web import SignedInRequest
from reliability.engine.growth.service.document import SERVICE
from reliability.server.once import FormKey


class StartForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH)


def empty_service() -> dict[str, Any]:
    return {"kind": "growth", "phase": SERVICE, "unit": "months", "periods": []}


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: SignedInRequest, project_id: UUID | None = None, estimate_id: UUID | None = None) -> HttpResponse:
    """Asks for a name, and opens the editor. A log of testing lends only its project: its failures are no incidents."""
    tested = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="growth") if estimate_id else None
    project = access.get_project(request.user, Action.EDIT, project_id) if project_id else tested and tested.project
    name = gettext("{name} in service").format(name=project.name) if project else gettext("Running service")
    form = StartForm(request.POST if request.method == "POST" else None, initial={"name": name[:NAME_LENGTH]})
    if not form.is_valid():
        return render(request, "kinds/growth/service/start.html", {"form": form, "project": project, "tested": tested})
    log = services.create_estimate(
        project=project or services.new_project(form.cleaned_data["name"]),
        author=request.user,
        name=form.cleaned_data["name"],
        document=empty_service(),
        edition=current_edition(),
        key=FormKey.of(request, lambda log: reverse("edit-log", args=[log.pk])),
    )
    return redirect("edit-log", log.pk)
