"""Serves the wizard's steps."""

from typing import Any

from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.decorators import method_decorator

from coefficients_admin.selectors import changes_nothing
from estimates.accounts.throttle import metered
from estimates.editor.drafts import Answers
from estimates.editor.saving import save_and_show
from estimates.editor.views import EditorView
from estimates.kinds.program.wizard import live, pages
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.drafts import WizardEditor
from estimates.kinds.program.wizard.form import WizardForm, merge, posted_answers, starting_at, switching
from estimates.kinds.program.wizard.panel import panel_figures
from estimates.kinds.program.wizard.questions import CHECK, CONTINUE, PATHS, STEPS, path_of
from estimates.kinds.program.wizard.questions.base import Path, Step
from estimates.kinds.program.wizard.review import review
from estimates.reports.report_input import ReportInput
from reliability.engine.program.methods import method_of
from reliability.wording.figures import number
from reliability.wording.language import gettext as _

# The buttons that come back to a question, which always shows an empty row.
_MORE_ROWS = {"more-parts": "#size_helper", "more-factors": "#own_factors"}


@method_decorator(metered, name="dispatch")
class WizardView(EditorView[WizardEditor]):
    editor_class = WizardEditor
    steps = (CONTINUE, *STEPS)

    @property
    def step(self) -> Step:
        return STEPS.get(self.slug) or self.path.start

    @property
    def path(self) -> Path:
        return path_of(method_of(self.editor.answers))

    def with_inputs(self, posted: QueryDict) -> Answers:
        answers = self.editor.draft.answers
        return merge(answers, posted_answers(posted, self.step, AnswerForm(answers, self.editor.edition)))

    def live_panel(self, answers: Answers) -> HttpResponse:
        return live.panel_response(self.request, self.step, answers, self.editor.edition)

    def after_discarding(self) -> HttpResponse:
        start = next(path.start for path in (self.path, *PATHS) if self.step.slug in path.steps)
        return redirect(self.editor.estimate or self.editor.url(start.slug))

    def press(self, go: str) -> HttpResponse:
        editor, step, go = self.editor, self.step, go or "next"
        form = editor.form()
        if go == "switch":
            editor.keep(merge(editor.draft.answers, switching(editor.draft.answers)))
            return redirect(editor.url(step.counterpart or step.slug))
        if step.slug not in form.path.steps:
            return redirect(editor.url(step.counterpart))
        if go in _MORE_ROWS:
            return redirect(editor.url(step.slug) + _MORE_ROWS[go])
        if go in STEPS:
            return redirect(editor.url(go))
        if pages.errors(form, (step,)):
            return redirect(editor.url(step.slug, errors=""))
        if go == "next" and step is not CHECK:
            return redirect(editor.url(_neighbour(form.path, step, 1)))
        if not form.result:
            return redirect(editor.url(CHECK.slug, errors=""))
        return save_and_show(self.request, editor, *editor.document_and_name(form), CHECK.slug)

    def whole_page(self) -> HttpResponse:
        editor, step = self.editor, self.step
        if self.slug == CONTINUE:
            return redirect(self.address(step.slug))
        # Either start may be opened on a new draft. A saved estimate changes its method only when asked to.
        if step.slug not in self.path.steps and (editor.estimate or not _is_start(step)):
            return redirect(self.address(step.counterpart))
        return _page(self)


def _is_start(step: Step) -> bool:
    return any(step is path.start for path in PATHS)


def _page(view: WizardView) -> HttpResponse:
    request, editor, step = view.request, view.editor, view.step
    form = editor.form()
    if change := starting_at(step, editor.answers):
        form = WizardForm.read(editor.answers | change, editor.edition)
    if _is_start(step):
        form.earlier_sizes = editor.earlier_sizes()
    form.shows_unfinished = strict = "errors" in request.GET
    errors = pages.errors(form, form.path.asking_steps if step is CHECK else (step,)) if strict else []
    context: dict[str, Any] = {
        "live_url": reverse("live-panel", args=[step.slug]) + ("?errors" if errors else ""),
        "moving": _moving(editor, form),
        "slug": step.slug,
        "title": _(step.title),
        "steps": [{"slug": other.slug, "title": _(other.title)} for other in form.path.steps.values()],
        "previous": _neighbour(form.path, step, -1),
        "from_check": "check" in request.GET,
        "notes": pages.notes(step, form),
        "questions": pages.questions(step, form),
        "errors": [
            error | {"url": "" if error["step"] == step.slug else editor.url(error["step"], errors="")}
            for error in errors
        ],
        "panel": panel_figures(form, form.result),
        "signed_state": live.signed_state(form),
    }
    if step is CHECK:
        context["review"] = [group | {"url": editor.url(group["slug"], check="")} for group in review(form)]
        return view.render("kinds/program/wizard/check.html", context)
    return view.render("kinds/program/wizard/step.html", context)


def _moving(editor: WizardEditor, form: WizardForm) -> str:
    """Says what saving will do to an estimate that it moves to another edition."""
    if not editor.estimate or changes_nothing(editor.edition.id, editor.estimate.revision.edition_id):
        return ""
    return _(
        "Saving moves this estimate to the edition “{name}”. λ is {before} per hour now, and will be {after}."
    ).format(
        name=editor.edition.name,
        before=number(ReportInput.of(editor.estimate).result.rate, 3),
        after=number(form.result.rate, 3) if form.result else "…",
    )


def _neighbour(path: Path, step: Step, offset: int) -> str:
    slugs = ["", *path.steps, ""]
    return slugs[slugs.index(step.slug) + offset]
