"""Many programs at once: upload, preview, estimate in short steps, then download or add to a project."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from coefficients_admin.attachments import attachment
from coefficients_admin.selectors import current_edition, public_edition
from estimates import access
from estimates.access import Action
from estimates.accounts.models import User
from estimates.models import Project
from estimates.pages.batches import rows, services
from estimates.pages.batches.models import LIFETIME, Batch, Part
from estimates.pages.batches.services import Tally
from estimates.services import Conflict
from estimates.web import SignedInRequest
from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.problems import Problem, Refusal
from reliability.engine.time_limit import check_time, time_limit
from reliability.files.batch_files import FILE_TYPES, write_results, write_template
from reliability.reading.programs import ProgramRow
from reliability.server import matches
from reliability.server.matches import Choice
from reliability.server.once import once
from reliability.wording.figures import exact
from reliability.wording.problems import problem_line, problem_message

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
        "recent": _batches_of(request.user),
    }
    if request.method == "POST":
        file = request.FILES.get("file")
        content = file.read(MAX_FILE_BYTES + 1) if file else context["pasted"].encode(errors="replace")
        try:
            if not file and not content.strip():
                raise Refusal(Problem("nothing_sent"))
            name = file.name if file and file.name else _("Pasted table")
            batch, parts = services.read_batch(
                owner=request.user, content=content, name=name, skip_unknown=context["skip_unknown"], project=project
            )
            return _store(request, batch, parts)
        except Refusal as refusal:
            context["errors"] = [problem_line(problem) for problem in refusal.problems]
    return render(request, "pages/batches/upload.html", context)


@once
def _store(request: SignedInRequest, batch: Batch, parts: list[Part]) -> HttpResponse:
    return redirect(services.store_batch(batch, parts))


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
    tally, edition = Tally.of(batch), public_edition(batch.edition_id)
    page = Paginator(batch.parts.filter(is_bad=False), 1).get_page(request.GET.get("page"))
    bad_page = Paginator(batch.parts.filter(is_bad=True), 1).get_page(request.GET.get("errors"))
    is_started = batch.with_intervals is not None
    projects = access.projects(request.user, Action.EDIT).order_by("-changed_at")
    context = {
        "batch": batch,
        "edition": edition,
        "notes": [problem_message(Problem(*note)) for note in batch.notes],
        "tally": tally,
        "counts": {name: exact(count) for name, count in vars(tally).items()},
        "progress": _progress(tally),
        "is_running": is_started and tally.pending,
        "is_done": is_started and not tally.pending,
        "page": page,
        "rows": [row for part in page for row in rows.good_rows(part, edition)],
        "bad_page": bad_page,
        "problems": [line for part in bad_page for line in rows.problem_lines(part)],
        "projects": dict.fromkeys([*projects.filter(pk__in=[batch.project_id]), *projects[:_PROJECTS_OFFERED]]),
    }
    return render(request, "pages/batches/batch.html", context)


@login_required
@require_POST
def step(request: SignedInRequest, batch_id: UUID) -> HttpResponse:
    batch = _batch(request, batch_id)
    is_starting = "start" in request.POST or batch.with_intervals is None
    is_script = request.headers.get("Accept") == "application/json"
    if is_starting:
        services.start(batch=batch, with_intervals="intervals" in request.POST)
    services.advance(batch=batch, seconds=SCRIPT_STEP if is_script or is_starting else BUTTON_STEP)
    return JsonResponse(_progress(Tally.of(batch))) if is_script else redirect(batch)


@login_required
@require_safe
def download(request: SignedInRequest, batch_id: UUID, ending: str) -> HttpResponse:
    batch = _batch(request, batch_id)
    if ending not in FILE_TYPES:
        raise Http404
    try:
        with time_limit():
            content = write_results(rows.Outcomes(batch), public_edition(batch.edition_id), ending, check_time)
    except rows.NotEstimated:
        return redirect(batch)
    except Refusal as refusal:
        messages.error(request, problem_line(refusal.problems[0]))
        return redirect(batch)
    name = _("{name}, results").format(name=batch.name.rpartition(".")[0] or batch.name)
    return attachment(content, name, ending)


@login_required
@require_POST
@once
def add(request: SignedInRequest, batch_id: UUID) -> HttpResponse:
    """The ticked rows of one page."""
    batch, project = _batch(request, batch_id), _project(request, request.POST.get("project", ""))
    page = Paginator(batch.parts.filter(is_bad=False), 1).get_page(request.POST.get("page"))
    ticked = [row for part in page for row in part.program_rows() if str(row.number) in request.POST.getlist("row")]
    back_url = f"{batch.get_absolute_url()}?page={page.number}"
    try:
        if not ticked:
            raise Refusal(Problem("nothing_ticked"))
        return redirect(_add_rows(request, batch, ticked, project))
    except matches.Undecided as undecided:
        return matches.ask(request, undecided, back_url)
    except Conflict:
        messages.error(request, _("Somebody saved a change at the same moment. Try again."))
    except Refusal as refusal:
        messages.error(request, problem_line(refusal.problems[0]))
    return redirect(back_url)


def _add_rows(request: SignedInRequest, batch: Batch, ticked: list[ProgramRow], project: Project | None) -> Project:
    found = services.namesakes(ticked, project)
    choices = matches.decide(request, [services.match_of(batch, ticked[at], at, found[at]) for at in found])
    added = [row for place, row in enumerate(ticked) if choices.get(place, Choice.ADD) is Choice.ADD]
    updates = [(ticked[place], found[place]) for place in found if choices[place] is Choice.UPDATE]
    project = services.add_to_project(batch=batch, rows=added, updates=updates, project=project, author=request.user)
    if added:
        done = ngettext("{count} alternative is added.", "{count} alternatives are added.", len(added))
        messages.success(request, done.format(count=len(added)))
    if choices:
        messages.info(request, matches.summary(choices))
    return project


def _batch(request: SignedInRequest, batch_id: UUID) -> Batch:
    return get_object_or_404(_batches_of(request.user), pk=batch_id)


def _project(request: SignedInRequest, given: str) -> Project | None:
    try:
        return access.get_project(request.user, Action.EDIT, UUID(given)) if given else None
    except ValueError:
        raise Http404 from None


def _progress(tally: Tally) -> dict[str, Any]:
    text = _("{stage}: {done} of {total}").format(
        stage=_("Estimating"), done=exact(tally.done), total=exact(tally.good)
    )
    return {"done": tally.done, "total": tally.good, "text": text}


def _batches_of(owner: User) -> QuerySet[Batch]:
    """A person's unexpired uploads, which are theirs alone."""
    return Batch.objects.filter(owner=owner, created_at__gt=timezone.now() - LIFETIME)
