"""Exports a project to a file, and imports one."""

from collections.abc import Mapping
from functools import partial
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from coefficients_admin.attachments import attachment
from estimates import access, services
from estimates.access import Action
from estimates.pages.transfer.exporting import TooLarge, export_project
from estimates.pages.transfer.importing import KIND, stage_project
from estimates.pages.transfer.updating import Update, repeated_project
from estimates.web import SignedInRequest
from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.models import StagedImport
from reliability.server import importing
from reliability.server.importing import Choice, Match, Plan
from reliability.server.once import FormKey

_MAX_ERRORS = 30
_MAX_NAMES = 5


@login_required
@require_safe
def export(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    """Gives the file to editors only, since it holds the finished projects that estimates are calibrated on."""
    project = access.get_project(request.user, Action.EDIT, project_id)
    latest_only = request.GET.get("revisions") == "latest"
    try:
        return attachment(export_project(project, latest_only), project.name, "relicast.json")
    except (TooLarge, Refusal):
        return render(request, "pages/transfer/too_large.html", {"project": project, "latest_only": latest_only})


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def import_file(request: SignedInRequest) -> HttpResponse:
    def read() -> StagedImport:
        if not (file := request.FILES.get("file")):
            raise Refusal(Problem("no_file"))
        return stage_project(file.read(MAX_FILE_BYTES + 1), request.user)

    def show_form(errors: list[str]) -> HttpResponse:
        return render(request, "pages/transfer/import.html", {"errors": errors[:_MAX_ERRORS]})

    return importing.serve(request, KIND, read, partial(_ProjectPlan, request), show_form)


class _ProjectPlan(Plan):
    """Makes a new project of a file, or updates the one that it repeats."""

    def __init__(self, request: SignedInRequest, staged: StagedImport) -> None:
        self._request, self._staged, self.matches = request, staged, []
        if project := repeated_project(staged, request.user):
            self._update = Update(staged, request.user, project)
            version = [str(project.pk), project.changed_at.isoformat()]
            self.matches = [Match(0, project.name, version, self._update.differences())]

    def apply(self, choices: Mapping[int, Choice]) -> str:
        request, choice = self._request, choices.get(0, Choice.ADD)
        update = Update(self._staged, request.user) if choice is Choice.ADD else self._update
        if choice is not Choice.SKIP:
            try:
                update.apply(FormKey.of(request))
            except services.Conflict:
                raise Refusal(Problem("saved_meanwhile")) from None
            _tell(request, update)
        return update.project.get_absolute_url()


def _tell(request: SignedInRequest, update: Update) -> None:
    if update.flagged:
        text = _(
            "The project is imported. Some results differ when recomputed here, and are kept and flagged: {names}."
        )
        messages.warning(request, text.format(names=_listed([estimate.name for estimate in update.flagged])))
    else:
        messages.success(request, _("The project is imported. Recomputing its results gave the same figures."))
    if update.editions:
        text = _("It brought coefficients that only its members can see: {names}.")
        messages.info(request, text.format(names=_listed([edition.name for edition in update.editions])))


def _listed(names: list[str]) -> str:
    return ", ".join(map(excerpt, names[:_MAX_NAMES])) + (", …" if len(names) > _MAX_NAMES else "")
