"""Serves a table of programs: its upload, preview and estimating in short steps, then its download or adding."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from coefficients_admin.attachments import attachment
from coefficients_admin.selectors import current_edition
from estimates import access
from estimates.access import Action
from estimates.models import Project
from estimates.pages.batches import rows, services
from estimates.pages.batches.adding import RowsPlan
from estimates.pages.batches.services import ERRORS, ROWS, RowCounts, url_of
from estimates.web import SignedInRequest
from reliability.engine.problems import Problem, Refusal
from reliability.engine.time_limit import check_time, time_limit
from reliability.files.batch_files import FILE_TYPES, write_results, write_template
from reliability.models import StagedImport, StagedPart
from reliability.server import importing, staging
from reliability.server.once import FormKey
from reliability.wording.figures import exact
from reliability.wording.problems import problem_line

# Seconds of work in one request. A script asks again at once; a person has to press a button, and so gets more.
SCRIPT_STEP, BUTTON_STEP = 0.3, 3.0
_PROJECTS_OFFERED = 100


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: SignedInRequest) -> HttpResponse:
    project = _project(request, request.GET.get("project", ""))
    context: dict[str, Any] = {
        "project": project,
        "pasted": request.POST.get("pasted", ""),
        "skip_unknown": "skip_unknown" in request.POST,
        "recent": staging.uploads(request.user, services.KIND),
    }
    if request.method == "POST":
        try:
            content, name = staging.sent_table(request)
            batch = services.stage_batch(
                owner=request.user,
                content=content,
                name=name,
                skip_unknown=context["skip_unknown"],
                project=project,
                key=FormKey.of(request, url_of),
            )
            return redirect(url_of(batch))
        except Refusal as refusal:
            context["errors"] = [problem_line(problem) for problem in refusal.problems]
    return render(request, "pages/batches/upload.html", context)


@login_required
@require_safe
def template(request: SignedInRequest, ending: str) -> HttpResponse:
    if ending not in ("csv", "xlsx"):
        raise Http404
    return attachment(write_template(current_edition(), ending), "programs", ending)


@login_required
@require_safe
def show(request: SignedInRequest, batch_id: UUID) -> HttpResponse:
    batch = _batch(request, batch_id)
    counts, edition = RowCounts.of(batch), services.edition_of(batch)
    page, bad_page = _page(batch, ROWS, request.GET.get("page")), _page(batch, ERRORS, request.GET.get("errors"))
    is_started = batch.options["with_intervals"] is not None
    projects = access.projects(request.user, Action.EDIT).order_by("-changed_at")
    meant = projects.filter(pk=batch.target).first() if batch.target else None
    context = {
        "batch": batch,
        "edition": edition,
        "notes": [problem_line(Problem(*note)) for note in batch.options["notes"]],
        "counts": counts,
        "shown": {name: exact(count) for name, count in vars(counts).items()},
        "progress": _progress(counts),
        "is_running": is_started and counts.pending,
        "is_done": is_started and not counts.pending,
        "page": page,
        "rows": [row for part in page for row in rows.good_rows(part, edition)],
        "bad_page": bad_page,
        "problems": [line for part in bad_page for line in rows.problem_lines(part)],
        "meant": meant,
        "projects": dict.fromkeys(filter(None, [meant, *projects[:_PROJECTS_OFFERED]])),
    }
    return render(request, "pages/batches/batch.html", context)


@login_required
@require_POST
def step(request: SignedInRequest, batch_id: UUID) -> HttpResponse:
    batch = _batch(request, batch_id)
    is_starting = "start" in request.POST or batch.options["with_intervals"] is None
    is_script = request.headers.get("Accept") == "application/json"
    if is_starting:
        services.start(batch=batch, with_intervals="intervals" in request.POST)
    services.advance(batch=batch, seconds=SCRIPT_STEP if is_script or is_starting else BUTTON_STEP)
    return JsonResponse(_progress(RowCounts.of(batch))) if is_script else redirect(url_of(batch))


@login_required
@require_safe
def download(request: SignedInRequest, batch_id: UUID, ending: str) -> HttpResponse:
    batch = _batch(request, batch_id)
    if ending not in FILE_TYPES:
        raise Http404
    try:
        with time_limit():
            content = write_results(services.Outcomes(batch), services.edition_of(batch), ending, check_time)
    except services.NotEstimated:
        return redirect(url_of(batch))
    except Refusal as refusal:
        messages.error(request, problem_line(refusal.problems[0]))
        return redirect(url_of(batch))
    name = _("{name}, results").format(name=services.stem_of(batch))
    return attachment(content, name, ending)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def add(request: SignedInRequest, batch_id: UUID) -> HttpResponse:
    """Adds one page's ticked rows to a project. Where some are there already, the ticks move into the address."""
    batch, ticks = _batch(request, batch_id), request.GET if "row" in request.GET else request.POST
    page, project = _page(batch, ROWS, ticks.get("page")), _project(request, ticks.get("project", ""))
    ticked = [row for part in page for row in services.rows_in(part) if str(row.number) in ticks.getlist("row")]
    back_url = f"{url_of(batch)}?page={page.number}"
    try:
        if not ticked:
            raise Refusal(Problem("nothing_ticked"))
        plan = RowsPlan(request, batch, ticked, project)
        if "row" in request.GET:
            return importing.review(request, plan, back_url)
        if not plan.matches:
            return redirect(plan.apply({}))
    except Refusal as refusal:
        messages.error(request, problem_line(refusal.problems[0]))
        return redirect(back_url)
    query = {"project": ticks["project"], "page": page.number, "row": [row.number for row in ticked]}
    return redirect(f"{request.path}?{urlencode(query, doseq=True)}")


def _batch(request: SignedInRequest, batch_id: UUID) -> StagedImport:
    return get_object_or_404(staging.uploads(request.user, services.KIND), pk=batch_id)


def _page(batch: StagedImport, group: str, number: str | None) -> "Page[StagedPart]":
    return Paginator(batch.parts.filter(group=group), 1).get_page(number)


def _project(request: SignedInRequest, given: str) -> Project | None:
    try:
        return access.get_project(request.user, Action.EDIT, UUID(given)) if given else None
    except ValueError:
        raise Http404 from None


def _progress(counts: RowCounts) -> dict[str, Any]:
    done = counts.good - counts.pending
    text = _("{stage}: {done} of {total}").format(stage=_("Estimating"), done=exact(done), total=exact(counts.good))
    return {"done": done, "total": counts.good, "text": text}
