"""Serves the live panel. Its page carries the draft, signed, so a keystroke is answered without the database."""

from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from coefficients_admin.selectors import published_edition
from estimates.accounts.throttle import metered
from estimates.editor.drafts import Answers
from estimates.kinds.program.wizard import pages
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.form import WizardForm, merge, posted_answers
from estimates.kinds.program.wizard.panel import panel_figures
from estimates.kinds.program.wizard.questions import STEPS
from estimates.kinds.program.wizard.questions.base import Step
from reliability.engine.editions.edition import Edition

_SALT = "wizard.live"


def signed_state(form: AnswerForm) -> str:
    return signing.dumps([form.answers, form.edition.id], salt=_SALT, compress=True)


@metered
@require_POST
def panel(request: HttpRequest, slug: str) -> HttpResponse:
    if slug not in STEPS:
        raise Http404
    try:
        answers, digest = signing.loads(request.POST.get("signed_state", ""), salt=_SALT)
    except signing.BadSignature:
        return HttpResponseBadRequest()
    step, edition = STEPS[slug], published_edition(digest)
    answers = merge(answers, posted_answers(request.POST, step, AnswerForm(answers, edition)))
    return panel_response(request, step, answers, edition)


def panel_response(request: HttpRequest, step: Step, answers: Answers, edition: Edition) -> HttpResponse:
    form = WizardForm(answers, edition)
    form.shows_unfinished = "errors" in request.GET
    context = {"panel": panel_figures(form, form.brief_result()), "notes": pages.notes(step, form)}
    return HttpResponse(render_to_string("kinds/program/wizard/live.html", context))
