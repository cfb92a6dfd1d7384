"""Serves downloads to whoever may see the report.

A view only gathers stored data, and another process makes the file.
"""

from collections.abc import Callable
from functools import partial, wraps
from http import HTTPStatus
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone, translation
from django.views.decorators.http import require_GET

from coefficients_admin.attachments import attachment
from estimates import access
from estimates.access import Action
from estimates.accounts.throttle import DOWNLOAD_SECONDS, Meter
from estimates.accounts.turns import Busy
from estimates.kinds.registry import PRESENTATIONS
from estimates.models import Estimate, Project
from estimates.pages import project_warnings
from estimates.pages.downloads import process
from estimates.pages.downloads.form import kept_title_page, options_page, report_query
from estimates.pages.downloads.job import DownloadJob
from estimates.pages.downloads.options import read_options
from estimates.pages.projects.selection import selected_estimates
from estimates.pages.sharing.snapshots import alternatives_at, example_snapshot, shown_snapshot
from estimates.pages.sharing.views import working_share
from estimates.pages.visitors import draft_input, visitor_editor
from estimates.reports.print.chapters import is_called_baseline
from estimates.web import SignedInRequest
from reliability.engine.problems import Refusal
from reliability.wording.language import LANGUAGES, current_language, in_every_language, use_language
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_line

# Apart from the wizard's, so that downloads never stop autosave.
METER = Meter(DOWNLOAD_SECONDS, process.processor_seconds)


def _download(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Runs a download's view in the language that the address asks for, or else in the page's."""

    @wraps(view)
    def in_language(request: HttpRequest, **route: Any) -> HttpResponse:
        asked = request.GET.get("language", "")
        language = asked if asked in LANGUAGES else current_language()
        context: dict[str, Any] = {"query": report_query(request)}
        try:
            with use_language(language), translation.override(language):
                return view(request, **route)
        except Refusal as refusal:
            context["cause"] = problem_line(refusal.problems[0])
            return render(request, "pages/downloads/not_now.html", context, status=HTTPStatus.UNPROCESSABLE_ENTITY)
        except process.TooSlowError:
            return render(request, "pages/downloads/not_now.html", context, status=HTTPStatus.SERVICE_UNAVAILABLE)
        except Busy as busy:
            response = render(
                request,
                "pages/downloads/not_now.html",
                context | {"is_busy": True},
                status=HTTPStatus.TOO_MANY_REQUESTS,
            )
            # With Refresh, a browser asks again by itself.
            response["Retry-After"] = response["Refresh"] = busy.seconds
            return response

    return METER.metered(require_GET(in_language))


@login_required
@_download
def estimate(request: SignedInRequest, extension: str, estimate_id: UUID, number: int | None = None) -> HttpResponse:
    found = access.get_estimate(request.user, Action.VIEW, estimate_id)
    revision = found.revision if number is None else get_object_or_404(found.revisions, number=number)
    facts = {"revision": revision.number, "saved_on": timezone.localdate(revision.created_at).isoformat()}
    sources = [kind.findings_on[found.kind] for kind in PRESENTATIONS.values() if found.kind in kind.findings_on]
    # An earlier revision is not what its logs were set against.
    observations = [line for find in sources if number is None for line in find(request, found)]
    others = found.project.estimates.filter(deleted_at=None, kind=found.kind).exclude(pk=found.pk)
    return _file(
        request,
        extension,
        [project_warnings.alternative(found, revision)],
        found.project,
        found,
        project=found.project.name,
        observations=observations,
        is_one_of_several=others.exists(),
        **facts,
    )


@login_required
@_download
def comparison(request: HttpRequest, extension: str, project_id: UUID) -> HttpResponse:
    project = access.get_project(request.user, Action.VIEW, project_id)
    estimates = selected_estimates(request, project)
    if len(estimates) < 2:
        raise Http404
    return _file(request, extension, project_warnings.alternatives(estimates), project, project=project.name)


@_download
def visitor(request: HttpRequest, extension: str) -> HttpResponse:
    if not ((editor := visitor_editor(request)) and (draft := draft_input(editor))):
        return redirect(f"{reverse('visitor-report')}?{report_query(request).urlencode()}".rstrip("?"))
    answers = {"name": draft.name, "document": draft.document, "result": draft.result.to_json()}
    return _file(request, extension, [answers])


@_download
def shared(request: HttpRequest, extension: str, token: str, place: int | None = None) -> HttpResponse:
    share = working_share(request, token)
    if isinstance(share, HttpResponse):
        return share
    return _of_snapshot(
        request, extension, shown_snapshot(share), place, shared_on=timezone.localdate(share.created_at).isoformat()
    )


@_download
def example(request: HttpRequest, extension: str, key: str = "worked", place: int | None = None) -> HttpResponse:
    return _of_snapshot(request, extension, example_snapshot(key), place)


def _of_snapshot(
    request: HttpRequest, extension: str, snapshot: dict[str, Any], place: int | None, **facts: Any
) -> HttpResponse:
    comparison = snapshot["comparison"] if place is None else None
    alternatives = alternatives_at(snapshot, place)
    # A link to one estimate does not tell whether its project has others, but a first one's usual name adds nothing.
    is_alone = place is None and _has_usual_name(alternatives[0])
    facts |= {"project": snapshot["title"], "comparison": comparison, "is_one_of_several": not is_alone}
    return _file(request, extension, alternatives, **facts)


def _has_usual_name(alternative: dict[str, Any]) -> bool:
    """Tells whether it has the name that a first estimate or a new log is given."""
    name, visitors = alternative["name"], PRESENTATIONS[alternative["result"]["kind"]].visitors
    titles = visitors.editor_class("").templates.values() if visitors else ()
    return is_called_baseline(name) or any(name in in_every_language(partial(_, title)) for title in titles)


def _file(
    request: HttpRequest,
    extension: str,
    alternatives: list[dict[str, Any]],
    held_in: Project | None = None,
    subject: Estimate | None = None,
    **facts: Any,
) -> HttpResponse:
    """Returns the file, or with no extension the page of options. Only members' downloads are `held_in` a project."""
    if not extension:
        return options_page(request, held_in, subject)
    given = kept_title_page(held_in, subject) | request.GET.dict()
    facts |= read_options(given, request.GET.getlist("chapters"))
    job = DownloadJob(extension, current_language(), alternatives, timezone.localdate().isoformat(), **facts)
    content = process.make_in_turn(job, font_cache=settings.DATA_FOLDER / "fonts")
    title = alternatives[0]["name"] if len(alternatives) == 1 else _("Comparison of alternatives")
    return attachment(content, " - ".join(dict.fromkeys(filter(None, [job.project, title]))), extension)
