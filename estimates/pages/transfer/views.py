"""Exporting a project to a file, and importing one."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from coefficients_admin.attachments import attachment
from estimates import access, services
from estimates.access import Action
from estimates.pages.transfer.exporting import TooLarge, export_project
from estimates.pages.transfer.importing import Imported, ReadProject, add_project, read_project, store
from estimates.pages.transfer.updating import Update, repeated_project
from estimates.web import SignedInRequest
from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.server import matches
from reliability.server.matches import Choice
from reliability.server.once import once
from reliability.wording.problems import problem_line

_MAX_ERRORS = 30
_MAX_NAMES = 5


@login_required
@require_safe
def export(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    """For editors only: the file holds the finished projects that estimates are calibrated on."""
    project = access.get_project(request.user, Action.EDIT, project_id)
    latest_only = request.GET.get("revisions") == "latest"
    try:
        return attachment(export_project(project, latest_only), project.name, "relicast.json")
    except (TooLarge, Refusal):
        return render(request, "pages/transfer/too_large.html", {"project": project, "latest_only": latest_only})


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def import_file(request: SignedInRequest) -> HttpResponse:
    errors = []
    if request.method == "POST":
        try:
            if not (file := matches.uploaded_file(request)):
                raise Refusal(Problem("no_file"))
            return _store(request, read_project(file.read(MAX_FILE_BYTES + 1), request.user))
        except matches.Undecided as undecided:
            return matches.ask(request, undecided, request.path)
        except Refusal as refusal:
            errors = [problem_line(problem) for problem in refusal.problems[:_MAX_ERRORS]]
    return render(request, "pages/transfer/import.html", {"errors": errors})


@once
def _store(request: SignedInRequest, read: ReadProject) -> HttpResponse:
    if project := repeated_project(read, request.user):
        update = Update(read, project)
        choices = matches.decide(request, [update.match])
        if choices[0] is not Choice.ADD:
            messages.info(request, matches.summary(choices))
            if choices[0] is Choice.UPDATE:
                services.set_title_page(project=project, title_page=update.title_page, author=request.user)
            if choices[0] is Choice.UPDATE and (revisions := update.revisions()):
                _tell(request, store(read, project, request.user, revisions))
            return redirect(project)
    imported = add_project(read, request.user)
    _tell(request, imported)
    return redirect(imported.project)


def _tell(request: SignedInRequest, imported: Imported) -> None:
    if imported.flagged:
        text = _(
            "The project is imported. Some results differ when recomputed here, and are kept and flagged: {names}."
        )
        messages.warning(request, text.format(names=_listed([estimate.name for estimate in imported.flagged])))
    else:
        messages.success(request, _("The project is imported. Recomputing its results gave the same figures."))
    if imported.private_editions:
        text = _("It brought coefficients that only its members can see: {names}.")
        messages.info(request, text.format(names=_listed(imported.private_editions)))


def _listed(names: list[str]) -> str:
    return ", ".join(map(excerpt, names[:_MAX_NAMES])) + (", …" if len(names) > _MAX_NAMES else "")
