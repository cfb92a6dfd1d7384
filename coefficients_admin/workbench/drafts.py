"""The list of editions, and the ways in which a draft starts and ends."""

from pathlib import PurePath

from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from coefficients_admin import services
from coefficients_admin.models import AuditEntry, Edition, PublishedEditionError
from coefficients_admin.selectors import current_digest, current_edition
from coefficients_admin.services import NAME_LENGTH, Actor
from coefficients_admin.workbench.forms import CopyForm, ImportForm
from coefficients_admin.workbench.pages import edition_page, methodologist_required, word_changes
from reliability.engine.authoring.additions import missing_rows
from reliability.engine.authoring.diff import edition_changes
from reliability.engine.editions import edition as engine
from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.problems import Refusal
from reliability.files.edition_files import read_edition
from reliability.server import matches
from reliability.server.matches import Choice, Match
from reliability.server.once import once
from reliability.wording.problems import problem_line, problem_message

_LIST = "admin:coefficients_admin_edition_changelist"


@methodologist_required
@require_safe
def editions(request: HttpRequest) -> HttpResponse:
    listed, current = list(Edition.objects.select_related("published_by", "based_on")), current_digest()
    latest = AuditEntry.objects.order_by().values("edition_number").annotate(last=Max("id")).values("last")
    context = {
        "title": _("Coefficient editions"),
        "current": current,
        "lacks_tables": bool(missing_rows(current_edition())),
        "current_edition": next(edition for edition in listed if edition.digest == current),
        "drafts": [edition for edition in listed if not edition.is_published],
        "published": [edition for edition in listed if edition.is_published],
        "last_entries": {entry.edition_number: entry for entry in AuditEntry.objects.filter(id__in=latest)},
    }
    return render(request, "editions/list.html", context)


@methodologist_required
@once
def copy(request: HttpRequest, edition: Edition) -> HttpResponse:
    form = CopyForm(request.POST if request.method == "POST" else None, initial={"name": copy_name(edition)})
    if not form.is_valid():
        return render(request, "editions/copy.html", {"title": _("New draft"), "form": form, "edition": edition})
    return redirect(services.copy_to_draft(edition=edition, by=Actor.of(request.user), **form.cleaned_data))


def copy_name(edition: Edition) -> str:
    return _("{name} (copy)").format(name=edition.name[: NAME_LENGTH - 10])


@methodologist_required
def import_file(request: HttpRequest) -> HttpResponse:
    files = MultiValueDict({"file": [sent]} if (sent := matches.uploaded_file(request)) else {})
    form = ImportForm(request.POST, files) if request.method == "POST" else ImportForm()
    problems = []
    if form.is_valid():
        file, name, reason = (form.cleaned_data[field] for field in ("file", "name", "reason"))
        try:
            content = read_edition(
                file.read(MAX_FILE_BYTES + 1),
                name or PurePath(file.name).stem,
                current_edition(),
                lambda note: messages.warning(request, problem_line(note)),
            )
            return _store(request, content, " · ".join(filter(None, [file.name, reason])))
        except matches.Undecided as undecided:
            return matches.ask(request, undecided, reverse(_LIST))
        except Refusal as refusal:
            problems = [problem_line(problem) for problem in refusal.problems]
    context = {"title": _("Import an edition"), "form": form, "problems": problems}
    return render(request, "editions/import.html", context)


@once
def _store(request: HttpRequest, content: engine.Edition, reason: str) -> HttpResponse:
    by, choice = Actor.of(request.user), Choice.ADD
    if draft := _repeated_draft(content):
        held = draft.content().id
        choices = matches.decide(request, [Match(0, draft.name, held == content.id, [draft.pk, held])])
        messages.info(request, matches.summary(choices))
        choice = choices[0]
    if not draft or choice is Choice.ADD:
        draft, _changes = services.import_draft(content=content, by=by, reason=reason)
        messages.success(request, _("The file is now a draft. Nothing changes for anyone until it is published."))
    elif choice is Choice.UPDATE:
        services.import_over(draft=draft, content=content, by=by, reason=reason)
    return redirect("admin:edition-changes", draft.pk)


def _repeated_draft(content: engine.Edition) -> Edition | None:
    """Finds the latest draft of the same name, or else of the same rows."""
    drafts = Edition.objects.filter(digest=None).order_by("-pk")
    namesake = drafts.filter(name=content.name[:NAME_LENGTH]).first()
    return namesake or next((draft for draft in drafts if draft.content().id == content.id), None)


@methodologist_required
def delete(request: HttpRequest, edition: Edition) -> HttpResponse:
    if edition.is_published:
        raise PublishedEditionError
    if request.method != "POST":
        content = edition.content()
        context = {"seen": content.id, "changes": word_changes(edition_changes(current_edition(), content))}
        return edition_page(request, "delete", edition, "", context)
    try:
        services.delete_draft(draft=edition, by=Actor.of(request.user), seen=request.POST.get("seen", ""))
    except Refusal as refusal:
        messages.error(request, problem_message(refusal.problems[0]))
        return redirect("admin:edition-changes", edition.pk)
    messages.success(request, _("“{name}” is deleted.").format(name=edition.name))
    return redirect(_LIST)
