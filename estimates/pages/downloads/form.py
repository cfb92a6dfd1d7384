"""Serves the page on which a download's style, chapters and title page are chosen."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods

from estimates import access, services
from estimates.access import Action
from estimates.models import Estimate, Project, canonical_id
from estimates.pages.downloads.options import read_options
from estimates.reports.print.choices import CHAPTERS, MAX_TITLE_FIELD, TITLE_FIELDS, USUAL_CHAPTERS
from estimates.web import SignedInRequest
from reliability.engine.problems import Problem, Refusal
from reliability.wording.language import current_language
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_message

_OWN_FIELDS = ("style", "chapters", "language", "format", "report", "csrfmiddlewaretoken", *TITLE_FIELDS)


def report_query(request: HttpRequest) -> QueryDict:
    """Returns what the address says of the report itself, such as which estimates it compares."""
    query = request.GET.copy()
    for name in _OWN_FIELDS:
        query.pop(name, None)
    return query


def kept_title_page(project: Project | None, estimate: Estimate | None) -> dict[str, str]:
    """Returns the title page of a project's report on `estimate`, or with none, of a comparison."""
    page: dict[str, str] = dict(project.title_page) if project else {}
    # Earlier releases kept one title for a whole project, and did not note which report it was typed for.
    title = page.pop("title", "")
    if not estimate:
        return page
    if title and estimate.project.estimates.filter(deleted_at=None).exclude(pk=estimate.pk).exists():
        title = ""
    return page | {"title": estimate.report_title or title}


def options_page(request: HttpRequest, project: Project | None, estimate: Estimate | None) -> HttpResponse:
    """Shows the form. The title page is kept for those who may edit the project, and else goes into one file only."""
    keeper = project and access.projects(request.user, Action.EDIT).filter(pk=project.pk).first()
    answers = {"style": "gost", "language": current_language(), "report": request.path.removesuffix("download")}
    answers |= project.title_page if project else {}
    if estimate:
        answers |= {"estimate": str(estimate.pk), "title": estimate.report_title or answers.get("title", "")}
    return _page(request, keeper, answers, USUAL_CHAPTERS)


@login_required
@require_http_methods(["GET", "POST"])
def keep_title_page(request: SignedInRequest, project_id: UUID) -> HttpResponse:
    """Saves the title with its estimate and the rest of the title page with the project, and goes on to the file."""
    project, posted = access.get_project(request.user, Action.EDIT, project_id), request.POST
    if request.method == "GET":
        # A refused form stands at this address, and switching language comes back to it.
        report = request.GET.get("report", "")
        return redirect(f"{report}download?{report_query(request).urlencode()}" if _is_ours(report) else project)
    try:
        options = read_options(posted, posted.getlist("chapters"))
    except Refusal as refusal:
        return _page(request, project, posted, posted.getlist("chapters"), refusal.problems)
    title = options["title_page"].pop("title", "")
    services.set_title_page(project=project, title_page=options["title_page"], author=request.user)
    if estimate := project.estimates.filter(pk__in=[canonical_id(posted.get("estimate"))]).first():
        services.set_report_title(estimate=estimate, title=title, author=request.user)
    report, extension = posted.get("report", ""), "docx" if posted.get("format") == "docx" else "pdf"
    if not _is_ours(report):
        return redirect(project)
    query = report_query(request).copy()
    query.update({"style": options["style"], "language": posted.get("language", "")})
    if not estimate:
        query["title"] = title
    query.setlist("chapters", options["chapters"])
    return redirect(f"{report}report.{extension}?{query.urlencode()}")


def _is_ours(address: str) -> bool:
    return address.startswith("/") and url_has_allowed_host_and_scheme(address, None)


def _page(
    request: HttpRequest,
    keeper: Project | None,
    answers: Mapping[str, object],
    chapters: Sequence[str],
    problems: Sequence[Problem] = (),
) -> HttpResponse:
    errors = {problem.field: problem_message(problem) for problem in problems}
    report = str(answers.get("report", ""))
    context = {
        "keeper": keeper,
        "answers": answers,
        "report": report if _is_ours(report) else "/",
        "query": report_query(request),
        "chapters": [(key, _(title), key in chapters) for key, title in CHAPTERS.items()],
        "fields": [(name, _(label), answers.get(name, ""), errors.get(name)) for name, label in TITLE_FIELDS.items()],
        "longest": MAX_TITLE_FIELD,
        "errors": errors,
    }
    status = HTTPStatus.UNPROCESSABLE_ENTITY if problems else HTTPStatus.OK
    return render(request, "pages/downloads/options.html", context, status=status)
