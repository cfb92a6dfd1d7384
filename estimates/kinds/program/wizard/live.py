"""Serves the live panel. Its page carries the draft, signed, so a keystroke is answered without the database."""

from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from coefficients_admin.selectors import published_edition
from estimates.accounts.throttle import metered
from estimates.editor.drafts import Answers
from estimates.kinds.program.wizard import pages
from estimates.kinds.program.wizard.form import Form, merge, posted_answers
from estimates.kinds.program.wizard.panel import panel_figures
from estimates.kinds.program.wizard.questions import STEPS
from estimates.kinds.program.wizard.questions.base import Step
from estimates.kinds.program.wizard.reading import Reading
from reliability.engine.editions.edition import Edition

_SALT = "wizard.live"


def signed_state(reading: Reading) -> str:
    return signing.dumps([reading.answers, reading.edition.id], salt=_SALT, compress=True)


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
    answers = merge(answers, posted_answers(request.POST, step, Reading(answers, edition)))
    return panel_response(request, step, answers, edition)


def panel_response(request: HttpRequest, step: Step, answers: Answers, edition: Edition) -> HttpResponse:
    form = Form.read(answers, edition)
    context = {"panel": panel_figures(form), "feedback": pages.feedback(step, form, "errors" in request.GET)}
    return HttpResponse(render_to_string("kinds/program/wizard/live.html", context))
