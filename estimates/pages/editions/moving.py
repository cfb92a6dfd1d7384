"""Shows an owner what the current edition would do to an estimate, and moves it if they agree."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from coefficients_admin.models import Edition as StoredEdition
from coefficients_admin.selectors import current_edition
from estimates import access, services
from estimates.access import Action
from estimates.accounts.models import User
from estimates.kinds.registry import PRESENTATIONS, before_and_after
from estimates.models import Estimate
from estimates.pages.editions.impact import lost_answers
from estimates.pages.outdated import OUTDATED
from estimates.pages.project_warnings import report_input
from estimates.reports.blocks import Callout
from estimates.reports.html.page import blocks_html
from estimates.web import SignedInRequest
from reliability.engine.editions.edition import Edition
from reliability.engine.evaluation import evaluate_one
from reliability.engine.problems import Refusal
from reliability.wording.warnings import warning_message


def move_estimate(*, estimate: Estimate, author: User, edition: Edition) -> Estimate:
    """Saves the same answers on another edition. Raises Refusal for a retired row, and Conflict."""
    base = estimate.revision.number
    document = estimate.revision.document
    return services.save_estimate(estimate=estimate, base=base, author=author, document=document, edition=edition)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def move(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    is_post = request.method == "POST"
    estimate = access.get_estimate(request.user, Action.MANAGE if is_post else Action.VIEW, estimate_id)
    edition = current_edition()
    if estimate.revision.edition_id == edition.id:
        messages.info(request, _("This estimate is on the current edition, “{name}”.").format(name=edition.name))
        return redirect(estimate)
    # The owner agrees to the figures that were shown, and to no others.
    shown = f"{estimate.revision.number}:{edition.id}"
    if not is_post:
        return render(request, "pages/editions/move.html", _preview(estimate, edition) | {"shown": shown})
    try:
        if request.POST.get("shown") != shown:
            raise services.Conflict
        move_estimate(estimate=estimate, author=request.user, edition=edition)
    except services.Conflict:
        messages.error(request, _("The estimate or the current edition has just changed. Look at the figures again."))
        return redirect("move-estimate", estimate.pk)
    except Refusal:
        # The estimate itself moves only when the new answers are saved.
        kind = PRESENTATIONS[estimate.kind]
        ask_again = kind.edition_effects.ask_again
        return redirect(ask_again(request, estimate, edition) if ask_again else kind.editor_url(estimate))
    done = _("The estimate is now on “{name}”. Its earlier result is in its history.")
    messages.success(request, done.format(name=edition.name))
    return redirect(estimate)


def _preview(estimate: Estimate, edition: Edition) -> dict[str, Any]:
    subject, effects = report_input(estimate), PRESENTATIONS[estimate.kind].edition_effects
    context = {
        "title": _("Move to “{name}”?").format(name=edition.name),
        "estimate": estimate,
        "own": subject.result.edition,
        "new": StoredEdition.objects.get(digest=edition.id),
        "can_move": access.may(estimate, Action.MANAGE),
    }
    try:
        after = evaluate_one(subject.document, edition)
    except Refusal as refusal:
        return context | {"lost": lost_answers(refusal, edition), "asks_again": bool(effects.ask_again)}
    warnings = [Callout(warning_message(one)) for one in after.warnings if not subject.result.warns(one.code)]
    if subject.result.warns(OUTDATED):
        mixed = _("The present figures are outdated, so part of the difference comes from this release of relicast.")
        warnings.insert(0, Callout(mixed))
    figures, factors = before_and_after(subject.result, after)
    return context | {
        "figures": blocks_html([*warnings, figures]),
        "factors": blocks_html([factors]) if factors else "",
    }
