"""One view serves every step: a GET is always a whole page, and a POST keeps the answers before anything else."""

from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse, HttpResponseRedirect, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_http_methods, require_safe
from django.views.i18n import set_language

from coefficients_admin.selectors import changes_nothing
from estimates import access
from estimates.access import Action
from estimates.accounts.models import User
from estimates.accounts.throttle import metered
from estimates.editor import saving
from estimates.editor.drafts import estimate_id_of
from estimates.kinds.program.report.single import program_report
from estimates.kinds.program.wizard import live, pages
from estimates.kinds.program.wizard.drafts import JUST_SAVED, WizardEditor
from estimates.kinds.program.wizard.form import Form, posted_answers, starting_at
from estimates.kinds.program.wizard.panel import panel_figures
from estimates.kinds.program.wizard.questions import CHECK, CONTINUE, PATHS, STEPS, path_of
from estimates.kinds.program.wizard.questions.base import Path, Step
from estimates.kinds.program.wizard.reading import Reading
from estimates.kinds.program.wizard.review import review
from estimates.kinds.program.wizard.visitors import visitor_input
from estimates.models import Estimate, canonical_id
from estimates.reports.html.page import render_report
from estimates.reports.report_input import ReportInput
from estimates.web import Request
from reliability.engine.program.methods import method_of
from reliability.wording.figures import number
from reliability.wording.language import gettext as _

# The buttons that come back to a question, which always shows an empty row.
_MORE_ROWS = {"more-parts": "#size_helper", "more-factors": "#own_factors"}


@metered
@require_http_methods(["GET", "HEAD", "POST"])
@saving.saves_once(last_step=CHECK.slug)
def wizard(
    request: Request, slug: str, project_id: UUID | None = None, estimate_id: UUID | None = None
) -> HttpResponse:
    if slug not in (*STEPS, CONTINUE):
        raise Http404
    if not request.user.is_authenticated and (project_id or estimate_id or request.POST.get("signed_in")):
        return saving.ask_to_sign_in(request)
    editor = _open_editor(request, project_id, estimate_id)
    if slug == CONTINUE:
        return redirect(editor.url(_path(editor).start.slug))
    step = STEPS[slug]
    just_saved, key = _just_saved(request, editor), canonical_id(request.POST.get("draft"))
    if key and not editor.estimate:
        saved = _editable(request, estimate_id_of(editor.user, UUID(key))) if editor.user else None
        if not (editor.draft.pk and editor.draft.key):
            editor.draft.key = UUID(key)
    else:
        saved = None if _is_start(step) else just_saved
        if just_saved and not saved:
            # Further back than a first step lie the pages of other drafts.
            del request.session[JUST_SAVED]
    if saved:
        # Back, or a tab left open, after saving: the draft that the page showed has become that estimate.
        return HttpResponseRedirect(reverse("wizard-edit", args=[saved.pk, slug]), preserve_request=True)

    if request.method != "POST":
        if rescued := saving.rescued_post(request):
            _keep(editor, step, rescued)
        # Either start may be opened on a new draft. A saved estimate changes its method only when asked to.
        if slug in _path(editor).steps or (_is_start(step) and not editor.estimate):
            return _page(request, editor, step, just_saved)
        return redirect(editor.url(step.counterpart) + request.get_full_path().removeprefix(request.path))

    go = request.POST.get("go", "next")
    if go == "discard":
        start = next(path.start for path in (_path(editor), *PATHS) if slug in path.steps)
        # A page that showed an earlier draft does not discard this one.
        left = editor.discard() if editor.estimate or key in (None, str(editor.draft.key)) else None
        return redirect(left or editor.url(start.slug))
    _keep(editor, step, request.POST)
    if request.htmx:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    if "language" in request.POST:
        return set_language(request)
    form = editor.settled_form()
    if go == "switch":
        editor.keep({"method": next(path for path in PATHS if path is not form.path).methods[0].name}, None)
        return redirect(editor.url(step.counterpart or slug))
    if slug not in form.path.steps:
        # Another tab has switched the path.
        return redirect(editor.url(step.counterpart))
    if go in _MORE_ROWS:
        return redirect(editor.url(step.slug) + _MORE_ROWS[go])
    if go in STEPS:
        return redirect(editor.url(go))
    if pages.errors(form, (step,)):
        return redirect(editor.url(step.slug) + "?errors")
    if go == "next" and step is not CHECK:
        return redirect(editor.url(_neighbour(form.path, step, 1)))
    return _finish(request, editor, form)


@metered
@require_safe
def visitor_report(request: Request) -> HttpResponse:
    """A visitor's estimate is their draft, evaluated."""
    if request.user.is_authenticated:
        return redirect("projects")
    if not (subject := visitor_input(request)):
        return redirect("wizard", CONTINUE)
    is_extrapolated = subject.result.warns("speed_extrapolated")
    return render_report(
        request, "kinds/program/visitor.html", program_report(subject), is_extrapolated=is_extrapolated
    )


def _open_editor(request: Request, project_id: UUID | None, estimate_id: UUID | None) -> WizardEditor:
    user = request.user if isinstance(request.user, User) else None
    if estimate_id:
        estimate = access.get_estimate(request.user, Action.EDIT, estimate_id, kind="program")
        return WizardEditor(user, request.session, estimate.project, estimate)
    project = access.get_project(request.user, Action.EDIT, project_id) if project_id else None
    return WizardEditor(user, request.session, project)


def _path(editor: WizardEditor) -> Path:
    return path_of(method_of(editor.answers))


def _is_start(step: Step) -> bool:
    return any(step is path.start for path in PATHS)


def _just_saved(request: Request, editor: WizardEditor) -> Estimate | None:
    target, estimate_id = request.session.get(JUST_SAVED, (None, None))
    if editor.draft.pk or editor.estimate or target != editor.draft.target:
        return None
    return _editable(request, estimate_id)


def _editable(request: Request, estimate_id: UUID | str) -> Estimate | None:
    return access.estimates(request.user, Action.EDIT).filter(pk=estimate_id).select_related("project").first()


def _keep(editor: WizardEditor, step: Step, posted: QueryDict) -> None:
    changes = posted_answers(posted, step, Reading(editor.draft.answers, editor.edition))
    editor.keep(changes, saving.revision_number(posted), posted.get("base_name"))


def _finish(request: Request, editor: WizardEditor, form: Form) -> HttpResponse:
    if not form.result:
        return redirect(editor.url(CHECK.slug) + "?errors")
    if not editor.user:
        return redirect("visitor-report")
    return saving.save_and_show(request, editor, *editor.document_and_name(form), editor.url(CHECK.slug))


def _page(request: Request, editor: WizardEditor, step: Step, just_saved: Estimate | None) -> HttpResponse:
    form = editor.settled_form()
    if change := starting_at(step, editor.answers):
        form = Form.read(editor.answers | change, editor.edition)
    if _is_start(step):
        form.reading.earlier_sizes = editor.earlier_sizes()
    strict = "errors" in request.GET
    errors = pages.errors(form, form.path.asking_steps if step is CHECK else (step,)) if strict else []
    context: dict[str, Any] = {
        "editor": editor,
        "just_saved": just_saved,
        "moving": _moving(editor, form),
        "language_form": "editor",
        "slug": step.slug,
        "title": _(step.title),
        "steps": [{"slug": other.slug, "title": _(other.title)} for other in form.path.steps.values()],
        "previous": _neighbour(form.path, step, -1),
        "from_check": "check" in request.GET,
        "feedback": pages.feedback(step, form, strict),
        "questions": pages.questions(step, form),
        "errors": [
            error | {"url": "" if error["step"] == step.slug else editor.url(error["step"]) + "?errors"}
            for error in errors
        ],
        "panel": panel_figures(form),
        "carried": live.carried(form.reading),
    }
    if step is CHECK:
        context["review"] = [group | {"url": editor.url(group["slug"])} for group in review(form)]
        return render(request, "kinds/program/wizard/check.html", context)
    return render(request, "kinds/program/wizard/step.html", context)


def _moving(editor: WizardEditor, form: Form) -> str:
    """Before and after, for an estimate that saving will move to another edition."""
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
