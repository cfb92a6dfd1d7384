"""Starts an empty log on an estimate, which becomes its prior."""

from uuid import UUID

from django import forms
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from coefficients_admin.selectors import current_edition
from estimates import access, services
from estimates.access import Action
from estimates.editor.fields import NumberField
from estimates.kinds.growth.drafts import GrowthEditor
from estimates.kinds.growth.following import editor_url
from estimates.kinds.growth.sheets import PLANNED, unit_choices
from estimates.links import program_snapshot, source_of
from estimates.models import NAME_LENGTH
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


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    program = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="program")
    name = gettext("Testing of {name}").format(name=program.name)
    form = StartForm(request.POST if request.method == "POST" else None, initial={"name": name[:NAME_LENGTH]})
    if not form.is_valid():
        return render(request, "kinds/growth/track.html", {"form": form, "program": program})
    name, prior = form.cleaned_data.pop("name"), program_snapshot(program.revision) | {"source": source_of(program)}
    log = services.create_estimate(
        project=program.project,
        author=request.user,
        name=name,
        document=GrowthEditor.empty_log | form.cleaned_data | prior,
        edition=current_edition(),
        key=FormKey.of(request, editor_url),
    )
    return redirect(editor_url(log))
