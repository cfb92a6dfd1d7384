"""Serves the page on which one table of a draft is edited."""

from collections.abc import Mapping, Sequence
from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.core.signing import BadSignature
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from coefficients_admin import services
from coefficients_admin.grids import ShownTable, shown_rows
from coefficients_admin.models import Edition, PublishedEditionError
from coefficients_admin.roles import manages_editions
from coefficients_admin.services import Actor
from coefficients_admin.workbench.drafts import copy_name
from coefficients_admin.workbench.forms import REASON_LENGTH
from coefficients_admin.workbench.pages import edition_page, methodologist_required
from coefficients_admin.workbench.table_form import NEW, TableForm, grid_columns, input_name, input_text, seen_token
from reliability.engine.authoring.diff import CELLS
from reliability.engine.authoring.tables import TABLE_NAMES, is_table, table_spec
from reliability.engine.editions import edition as engine
from reliability.engine.editions.own_questions import own_questions
from reliability.engine.problems import Refusal
from reliability.server.once import FormKey
from reliability.wording.edition_changes import cell_words
from reliability.wording.edition_tables import COLUMN_NAMES, table_methods
from reliability.wording.figures import exact
from reliability.wording.language import label
from reliability.wording.problems import problem_message
from reliability.wording.terms import status_name

# In the session: a table that was sent after the sign-in had expired, and its page.
_RESCUED = "rescued_table"


def edit_table(request: HttpRequest, number: int, table: str) -> HttpResponse:
    """Shows and saves one table. What was typed outlives an expired sign-in, and is read back if the draft has gone."""
    if not is_table(table):
        raise Http404
    if "seen" in request.POST and not request.user.is_authenticated:
        request.session[_RESCUED] = [request.path, request.POST.dict()]
    elif "seen" in request.POST and manages_editions(request.user) and not Edition.objects.filter(pk=number).exists():
        typed = "; ".join(
            f"{name} = {text}" for name, text in _read_form(table, request.POST, None).typed.items() if text
        )
        messages.error(
            request,
            _("Somebody has deleted this draft, so nothing was saved. You had typed: {typed}").format(typed=typed),
        )
        return redirect("admin:coefficients_admin_edition_changelist")
    return _edit(request, number=number, table=table)


def _read_form(table: str, posted: Mapping[str, Any], edition: Edition | None) -> TableForm:
    base = edition if not edition or edition.is_published else edition.based_on
    try:
        return TableForm(table, posted, base.content().rows_of(table) if base else ())
    except BadSignature:
        raise BadRequest from None


@methodologist_required
def _edit(request: HttpRequest, edition: Edition, table: str) -> HttpResponse:
    if request.method != "POST":
        if request.session.get(_RESCUED, [""])[0] == request.path:
            messages.info(request, _("Your edits are here, but not saved yet."))
            return _page(request, edition, table, _read_form(table, request.session.pop(_RESCUED)[1], edition))
        if edition.is_published:
            return redirect(f"{edition.get_absolute_url()}#{table}")
        return _page(request, edition, table)
    form = _read_form(table, request.POST, edition)
    if form.problems:
        return _page(request, edition, table, form)

    by, reason = Actor.of(request.user), request.POST.get("reason", "").replace("\0", "").strip()[:REASON_LENGTH]
    draft, key = edition, FormKey.of(request, lambda draft: reverse("admin:edition-edit", args=[draft.pk, table]))
    try:
        with transaction.atomic():
            if edition.is_published and "as_new_draft" in request.POST:
                draft = services.copy_to_draft(edition=edition, name=copy_name(edition), by=by)
            changes = services.save_table(draft=draft, table=table, edits=form.edits, by=by, reason=reason, key=key)
    except Refusal as refusal:
        form.problems[input_name(NEW, "key")] = refusal.problems[0]
        return _page(request, edition, table, form)
    except (services.EditConflict, PublishedEditionError):
        edition.refresh_from_db()
        return _page(request, edition, table, form, HTTPStatus.CONFLICT)

    url = reverse("admin:edition-edit", args=[draft.pk, table])
    if form.edits.move:
        line = "line:" if table_spec(table).grid_separator else ""
        return redirect(f"{url}#{table}:{line}{form.edits.move[0]}")
    saved = ngettext("{count} change is saved in the draft.", "{count} changes are saved in the draft.", len(changes))
    messages.success(request, saved.format(count=len(changes)) if changes else _("Nothing was changed."))
    return redirect(url)


def _page(
    request: HttpRequest, edition: Edition, table: str, form: TableForm | None = None, status: int = 200
) -> HttpResponse:
    """Shows the stored table, with the form's own edits laid over it."""
    content = edition.content()
    stored = content.rows_of(table)
    typed = form.typed if form else _suggested_row(request.GET.get("add", ""), table, content, edition)
    errors = {name: problem_message(problem) for name, problem in form.problems.items()} if form else {}
    clashes = _clashes(form, stored) if form else {}
    errors = clashes | errors
    places = {}

    def box(key: str, column: str, row_name: str, text: str = "", suffix: str = "") -> dict[str, str]:
        name = input_name(key, column) + suffix
        places[name] = f"{row_name}: {_(COLUMN_NAMES[column])}"
        return {"name": name, "label": places[name], "text": typed.get(name, text), "error": errors.get(name, "")}

    rows = shown_rows(stored, edition.based_on.content() if edition.based_on else None)
    for shown in rows:
        shown.inputs = {column: box(shown.key, column, shown.label, input_text(shown.row, column)) for column in CELLS}
    new = {column: box(NEW, column, _("New row")) for column in ("key", *CELLS)}
    new["status"]["text"] = new["status"]["text"] or "provisional"
    headings = {column: label(row).rpartition("; ")[2] for column, row in grid_columns(table, stored).items()}
    general = table.partition("@")[0]
    question = next((one for one in own_questions(content).values() if one.table == table), None)
    context: dict[str, Any] = {
        "table": (shown_table := ShownTable(table, rows, question=question)),
        "seen": seen_token(table, stored),
        "new": new,
        "new_line": [
            box(NEW, "value", f"{_('New row')}, {heading}", suffix=f":{column}") | {"heading": capfirst(heading)}
            for column, heading in headings.items()
        ],
        "is_adding": any(name.startswith(NEW) for name in typed),
        "key_hint": _key_hint(table),
        "totals": _totals(shown_table),
        "details_open": any(not name.endswith(":value") and not name.startswith(NEW) for name in (*typed, *errors)),
        "errors": [{"name": name, "place": places.get(name, name), "message": text} for name, text in errors.items()],
        "has_clashes": bool(clashes),
        "is_unsaved": form is not None,
        "reason": request.POST.get("reason", ""),
        "statuses": [(key, status_name(key)) for key in engine.STATUSES],
        "relatives": [(name, table_methods(name)) for name in TABLE_NAMES if name.partition("@")[0] == general],
    }
    return edition_page(request, "editor", edition, "tables", context, status)


def _clashes(form: TableForm, stored: Sequence[engine.Row]) -> dict[str, str]:
    found = {}
    for clash in form.edits.clashes(stored):
        name = input_name(clash.key, clash.column)
        if clash.row is None:
            message = _("Somebody has removed this row. You had typed “{text}”.")
            found[name] = message.format(text=form.typed[name])
        else:
            theirs = cell_words(clash.column, getattr(clash.row, clash.column))
            found[name] = _("Somebody has just saved “{text}” here.").format(text=theirs)
    return found


def _suggested_row(key: str, table: str, content: engine.Edition, draft: Edition) -> dict[str, str]:
    """Suggests a missing row, as the draft's base had it, or else labelled as in a kindred table."""
    if not key:
        return {}
    typed = {"key": key}
    family = table.partition("@")[0].partition(".")[0]
    earlier = draft.based_on.content().rows_of(table) if draft.based_on else ()
    for row in (*earlier, *content.rows):
        if row.key == key and row.table.startswith(family):
            copied = CELLS[:-1] if row.table == table else ("label_en", "label_ru")
            typed |= {column: input_text(row, column) for column in copied}
            break
    return {input_name(NEW, column): text for column, text in typed.items()}


def _key_hint(name: str) -> str:
    table = table_spec(name)
    if table.only_keys:
        return _("Choose from: {known}.").format(known=", ".join(table.only_keys))
    if table.by_threshold:
        return _("A whole number: the least amount that the row applies to.")
    if table.grid_separator == "/":
        return _("Latin letters, digits and hyphens. To fill a gap in a line, give that line's key.")
    if name == "novelty":
        return _("The category, a hyphen and the platform, as in B-cloud. Label it “category; platform”.")
    return _("Latin letters, digits and hyphens. Documents name the row by it, so it never changes.")


def _totals(table: ShownTable) -> dict[str, str]:
    if table.name != "labour.stage":
        return {}
    return {line.key: exact(sum(cell.row.value for cell in line.cells if cell)) for line in table.lines}
