"""Serves the system editor, and the two buttons on a system's report."""

from collections.abc import Sequence
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from estimates import access, services
from estimates.access import Action
from estimates.editor.drafts import Answers
from estimates.editor.saving import SAVE_BUTTONS, save_and_show
from estimates.editor.versions import whole_number
from estimates.editor.views import EditorView
from estimates.kinds.system import requiring
from estimates.kinds.system.diagram.drawing import path_text
from estimates.kinds.system.editor import actions, figures, selection
from estimates.kinds.system.editor.drafts import SystemEditor, answers_of, state_of
from estimates.kinds.system.editor.state import EditorState
from estimates.kinds.system.links import Sources
from estimates.models import Estimate
from estimates.reports.report_input import ReportInput
from estimates.web import SignedInRequest
from reliability.engine.problems import Problem, Refusal
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_line

_MAX_ERRORS = 50


class SystemView(EditorView[SystemEditor]):
    editor_class = SystemEditor

    def with_inputs(self, posted: QueryDict) -> Answers:
        return self.editor.with_inputs(_fields(posted))

    def whole_page(self) -> HttpResponse:
        state = state_of(self.editor.draft.answers)
        actions.select(state.diagram, self.request.GET.get("at", "x"))
        return self._show(state)

    def live_panel(self, answers: Answers) -> HttpResponse:
        return self._show(state_of(answers))

    def press(self, go: str) -> HttpResponse:
        request, editor, state = self.request, self.editor, state_of(self.editor.draft.answers)
        if request.POST.get("do"):
            try:
                notes = actions.perform(state, _fields(request.POST), editor.read(state))
            except Refusal as refusal:
                return self._show(state, refusal.problems)
            editor.keep(editor.draft.answers | answers_of(state))
            if notes:
                return self._show(state, notes=notes)
        if "live" in request.GET:
            return self._show(state)
        if go in (*SAVE_BUTTONS, "require"):
            form = editor.read(state)
            if not (result := form.evaluated()):
                messages.error(request, _("The system is not saved yet. Mend what is marked in red, and try again."))
            elif go in SAVE_BUTTONS:
                return save_and_show(request, editor, form.document, "")
            elif block := state.diagram.block:
                back = editor.url()
                return requiring.apply_allocation(request, editor.sources, form.document, result, block.name, back)
        return redirect(editor.url())

    def _show(self, state: EditorState, refused: Sequence[Problem] = (), notes: Sequence[Problem] = ()) -> HttpResponse:
        """Renders the whole page, or for the script the parts that follow typing, and after an action the inputs."""
        form, action, is_live = self.editor.read(state), self.request.POST.get("do", ""), "live" in self.request.GET
        result = form.evaluated()
        context = figures.context(form, result, self.editor.draft.query)
        context["state"] = state
        if action or not is_live:
            context |= selection.context(form, result, context["notes"])
            context["table_notes"] = list(map(problem_line, notes))
            errors = [problem_line(problem) for problem in refused[:_MAX_ERRORS]]
            context["table_errors" if action.startswith("paste") else "action_errors"] = errors
            context |= {"is_redrawn": True, "at": path_text(state.diagram.selected)}
        return self.render("kinds/system/live.html" if is_live else "kinds/system/editor.html", context)


def _fields(posted: QueryDict) -> dict[str, str]:
    return {name: str(value) for name, value in posted.items()}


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
    if whole_number(request.POST, "base") != system.revision.number:
        messages.error(request, _("The system has changed since that page was shown. Check the limit, and try again."))
        return redirect(system)
    # By its place, since a form does not bring every name back unchanged.
    names = {str(place): name for place, name in enumerate(subject.result.names)}
    name = names.get(request.POST.get("block", ""), "")
    return requiring.apply_allocation(
        request, sources, subject.document, subject.result, name, system.get_absolute_url()
    )


@login_required
@require_POST
def replace_requirement(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    """Replaces a program's requirement with the limit that a system gave it. That system may not be saved yet."""
    program = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="program")
    return requiring.confirm(request, Sources(request.user, Estimate(project=program.project)))
