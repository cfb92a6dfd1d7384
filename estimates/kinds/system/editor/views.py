"""Serves the system editor, and the two buttons on a system's report."""

from http import HTTPStatus
from typing import cast
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from estimates import access, services
from estimates.access import Action
from estimates.editor import saving
from estimates.kinds.system import requiring
from estimates.kinds.system.editor import actions, pages
from estimates.kinds.system.editor.drafts import SystemEditor
from estimates.kinds.system.editor.state import EditorState
from estimates.kinds.system.links import Sources
from estimates.reports.report_input import ReportInput
from estimates.web import Request, SignedInRequest
from reliability.engine.problems import Problem, Refusal
from reliability.wording.language import gettext as _


@require_http_methods(["GET", "HEAD", "POST"])
@saving.saves_once()
def edit(request: Request, estimate_id: UUID) -> HttpResponse:
    if not request.user.is_authenticated:
        return saving.ask_to_sign_in(request)
    estimate = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="system")
    editor = SystemEditor(cast(SignedInRequest, request).user, request.session, estimate.project, estimate)
    if request.method != "POST":
        if rescued := saving.rescued_post(request):
            editor.store(editor.posted(_fields(rescued)))
        state = editor.stored()
        actions.select(state.sketch, request.GET.get("at", "x"))
        return _show(request, editor, state, "kinds/system/editor.html")

    posted, go = _fields(request.POST), request.POST.get("go")
    if go == "discard":
        return redirect(editor.discard() or estimate)
    state = editor.posted(posted)
    refused: tuple[Problem, ...] = ()
    try:
        if posted.get("do"):
            actions.perform(state, posted, editor.read(state))
    except Refusal as refusal:
        refused = refusal.problems
    if "live" in request.GET:
        return _show(request, editor, state, "kinds/system/live.html", refused)
    editor.store(state)
    if request.htmx:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    if refused:
        return _show(request, editor, state, "kinds/system/editor.html", refused)
    return _finish(request, editor, state) if go in (*saving.SAVE_BUTTONS, "require") else redirect(request.path)


def _fields(posted: QueryDict) -> dict[str, str]:
    return {name: str(value) for name, value in posted.items()}


def _finish(request: Request, editor: SystemEditor, state: EditorState) -> HttpResponse:
    reading = editor.read(state)
    if not (result := reading.evaluated()):
        messages.error(request, _("The system is not saved yet. Mend what is marked in red, and try again."))
    elif request.POST["go"] in saving.SAVE_BUTTONS:
        return saving.save_and_show(request, editor, reading.document, "", request.path)
    elif item := state.sketch.item:
        return requiring.apply_allocation(request, editor.sources, reading.document, result, item.name, request.path)
    return redirect(request.path)


def _show(
    request: Request, editor: SystemEditor, state: EditorState, template: str, refused: tuple[Problem, ...] = ()
) -> HttpResponse:
    reading, action = editor.read(state), request.POST.get("do", "")
    context = pages.figures(state, reading, reading.evaluated()) | {"editor": editor}
    if action or "live" not in request.GET:
        context |= pages.inputs(state, reading, refused, was_table=action.startswith("paste"))
        context["carried"] = editor.carried(state)
    return render(request, template, context)


@login_required
@require_POST
def update(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    system = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="system")
    try:
        Sources(request.user, system).update()
        messages.success(request, _("The system now has its estimates' latest figures."))
    except services.Conflict:
        messages.error(request, _("Somebody saved a change at the same moment. Try again."))
    return redirect(system)


@login_required
@require_POST
def require(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    system = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="system")
    subject, sources = ReportInput.of(system), Sources(request.user, system)
    if "change" in request.POST:
        return requiring.confirm(request, sources)
    if saving.revision_number(request.POST) != system.revision.number:
        messages.error(request, _("The system has changed since that page was shown. Check the limit, and try again."))
        return redirect(system)
    # By its place, since a form does not bring every name back unchanged.
    names = {str(place): name for place, name in enumerate(subject.result.names)}
    name = names.get(request.POST.get("block", ""), "")
    return requiring.apply_allocation(
        request, sources, subject.document, subject.result, name, system.get_absolute_url()
    )
