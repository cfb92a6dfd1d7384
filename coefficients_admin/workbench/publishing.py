"""Serves the pages that check a draft, publish it, and choose the current edition."""

from collections.abc import Iterable
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from coefficients_admin import services
from coefficients_admin.models import Edition, PublishedEditionError
from coefficients_admin.selectors import current_edition
from coefficients_admin.services import Actor
from coefficients_admin.workbench.forms import CurrentForm, PublishForm
from coefficients_admin.workbench.pages import edition_page, methodologist_required, word_changes
from reliability.engine.authoring.checks import edition_problems
from reliability.engine.authoring.diff import edition_changes
from reliability.engine.authoring.warnings import edition_warnings
from reliability.engine.editions import edition as engine
from reliability.engine.problems import Problem, Refusal
from reliability.wording.edition_tables import place_name
from reliability.wording.problems import problem_message


@methodologist_required
def publish(request: HttpRequest, edition: Edition) -> HttpResponse:
    if edition.is_published:
        raise PublishedEditionError
    form = PublishForm(request.POST if request.method == "POST" else None, initial={"name": edition.name})
    if form.is_valid():
        seen = request.POST.get("seen", "")
        try:
            published = services.publish(draft=edition, by=Actor.of(request.user), seen=seen, **form.cleaned_data)
        except Refusal as refusal:
            # The check, shown on the same page, lists those that have a place.
            for problem in (problem for problem in refusal.problems if not problem.field):
                form.add_error("name" if problem.code == "name_taken" else None, problem_message(problem))
        else:
            return _now_current(request, published)
    content, current = edition.content(), current_edition()
    context = {
        "form": form,
        "seen": content.id,
        "problems": _findings(edition_problems(content), edition, content, current),
        "warnings": _findings(edition_warnings(content, current), edition, content, current),
        "changes": word_changes(edition_changes(current, content)),
        "twin": Edition.objects.filter(digest=content.id).first(),
        "overtaken_by": current.name if edition.based_on and edition.based_on.digest != current.id else "",
    }
    return edition_page(request, "publish", edition, "publish", context)


@methodologist_required
def make_current(request: HttpRequest, edition: Edition) -> HttpResponse:
    if not edition.is_published:
        raise Http404
    form = CurrentForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        services.make_current(edition=edition, by=Actor.of(request.user), **form.cleaned_data)
        return _now_current(request, edition)
    context = {"form": form, "changes": word_changes(edition_changes(current_edition(), edition.content()))}
    return edition_page(request, "current", edition, "current", context)


def _now_current(request: HttpRequest, edition: Edition) -> HttpResponse:
    message = _("“{name}” is the current edition. New estimates use it; stored ones move when their owners agree.")
    messages.success(request, message.format(name=edition.name))
    return redirect("admin:coefficients_admin_edition_changelist")


def _findings(
    problems: Iterable[Problem], draft: Edition, content: engine.Edition, current: engine.Edition
) -> list[dict[str, str]]:
    """Words each problem, with a link to the row that it is about, or to the form that adds the row."""
    findings = []
    for problem in problems:
        table, _colon, key = problem.field.partition(":")
        is_absent = problem.code != "shares_do_not_sum" and all(row.key != key for row in content.rows_of(table))
        where = f"?{urlencode({'add': key})}#add" if is_absent else f"#{problem.field}"
        findings.append(
            {
                "place": place_name(problem.field, content, current),
                "message": problem_message(problem),
                "url": reverse("admin:edition-edit", args=[draft.pk, table]) + where,
            }
        )
    return findings
