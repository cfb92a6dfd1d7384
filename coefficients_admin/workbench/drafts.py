"""Lists the editions, and starts and deletes drafts."""

from collections.abc import Mapping
from functools import partial
from pathlib import PurePath
from typing import Any

from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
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
from reliability.engine.problems import Problem, Refusal
from reliability.files.edition_files import read_edition
from reliability.models import StagedImport
from reliability.server import importing, staging
from reliability.server.importing import Change, Choice, Difference, Match, Plan
from reliability.server.once import FormKey
from reliability.wording.edition_changes import WordedChange
from reliability.wording.problems import problem_line, problem_message

_KIND = "edition"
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
def copy(request: HttpRequest, edition: Edition) -> HttpResponse:
    form = CopyForm(request.POST if request.method == "POST" else None, initial={"name": copy_name(edition)})
    if not form.is_valid():
        return render(request, "editions/copy.html", {"title": _("New draft"), "form": form, "edition": edition})
    return redirect(
        services.copy_to_draft(edition=edition, by=Actor.of(request.user), key=FormKey.of(request), **form.cleaned_data)
    )


def copy_name(edition: Edition) -> str:
    return _("{name} (copy)").format(name=edition.name[: NAME_LENGTH - 10])


@methodologist_required
def import_file(request: HttpRequest) -> HttpResponse:
    form = ImportForm(request.POST, request.FILES) if request.method == "POST" else ImportForm()

    def read() -> StagedImport | None:
        if not form.is_valid():
            return None
        file, name, reason = (form.cleaned_data[field] for field in ("file", "name", "reason"))
        content = read_edition(
            file,
            name or PurePath(file.name).stem,
            current_edition(),
            lambda note: messages.warning(request, problem_line(note)),
        )
        parts = staging.in_parts("rows", map(vars, content.rows))
        options = {"edition_name": content.name, "reason": " · ".join(filter(None, [file.name, reason]))}
        return staging.stage(owner=request.user, kind=_KIND, parts=parts, name=file.name, options=options)

    def show_form(problems: list[str]) -> HttpResponse:
        context = {"title": _("Import an edition"), "form": form, "problems": problems}
        return render(request, "editions/import.html", context)

    return importing.serve(request, _KIND, read, partial(_EditionPlan, request), show_form)


class _EditionPlan(Plan):
    """Makes a draft of a file, or puts its rows into the draft that it repeats."""

    def __init__(self, request: HttpRequest, staged: StagedImport) -> None:
        self._request, self._reason, self.matches = request, staged.options["reason"], []
        rows = (engine.Row(**row) for row in staged.items("rows"))
        self._content = engine.Edition(staged.options["edition_name"], rows)
        self._draft = _repeated_draft(self._content)
        if self._draft:
            held = self._draft.content()
            self._seen, kept = held.id, _rows_lacking(held, self._content)
            # A table that the file holds whole takes the file's order too.
            self._whole = list({row.table for row in self._content.rows} - {row.table for row in kept})
            updated = services.with_rows(held, self._content.rows, self._whole)
            changes = list(map(_as_field, word_changes(edition_changes(held, updated))))
            note = _("Rows that the file lacks stay in the draft: {count}.").format(count=len(kept)) if kept else ""
            differences = [Difference(changes, note)] if changes or note else []
            self.matches = [Match(0, self._draft.name, [self._draft.pk, held.id], differences)]

    def apply(self, choices: Mapping[int, Choice]) -> str:
        request, draft, content = self._request, self._draft, self._content
        common: dict[str, Any] = {"by": Actor.of(request.user), "reason": self._reason}
        if not draft or choices[0] is Choice.ADD:
            draft, _changes = services.import_draft(content=content, key=FormKey.of(request, _changes_url), **common)
            messages.success(request, _("The file is now a draft. Nothing changes for anyone until it is published."))
        elif choices[0] is Choice.UPDATE:
            try:
                services.put_rows(draft=draft, rows=content.rows, seen=self._seen, dropped=self._whole, **common)
            except PublishedEditionError:
                raise Refusal(Problem("draft_changed")) from None
        return _changes_url(draft)


def _changes_url(draft: Edition) -> str:
    return reverse("admin:edition-changes", args=[draft.pk])


def _rows_lacking(held: engine.Edition, file: engine.Edition) -> list[engine.Row]:
    given = {(row.table, row.key) for row in file.rows}
    return [row for row in held.rows if (row.table, row.key) not in given]


def _as_field(change: WordedChange) -> Change:
    return Change(" · ".join(filter(None, [change.table, change.row, change.what])), change.before, change.after)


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
