"""Serves an editor of sheets, and does what its buttons ask."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render

from coefficients_admin.attachments import attachment
from estimates.editor.drafts import Answers
from estimates.editor.saving import SAVE_BUTTONS, save_and_show
from estimates.editor.sheets import tables
from estimates.editor.sheets.cells import Sheet
from estimates.editor.sheets.drafts import SheetEditor
from estimates.editor.sheets.pages import SheetPage
from estimates.editor.sheets.rows import Rows
from estimates.editor.views import EditorView
from estimates.web import Request
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.models import StagedPart
from reliability.reading.table_stream import Source
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_line, problem_message
from reliability.wording.table_problems import place_in_table

# The kind of a staged table that has problems. One that has none goes straight into the draft.
_REFUSED = "sheet"
_MAX_PROBLEMS_KEPT = 200
_MAX_PASTE_KEPT = 200_000
_MAX_CAUTIONS = 5


class SheetView(EditorView[SheetEditor]):
    page_class: type[SheetPage] = SheetPage

    def __init__(self, page_class: type[SheetPage]) -> None:
        self.page_class, self.editor_class, self.steps = page_class, page_class.editor_class, tuple(page_class.steps)

    def with_inputs(self, posted: QueryDict) -> Answers:
        return self.editor.with_inputs(posted)

    def live_panel(self, answers: Answers) -> HttpResponse:
        page = self.page_class(self.editor, self.slug, answers, self.request.GET, self.request.POST)
        context = {"panel": page.panel(), "panel_template": page.panel_template, "notes": page.shown_notes()}
        return render(self.request, "editor/sheets/live.html", context)

    def whole_page(self) -> HttpResponse:
        page = self.page_class(self.editor, self.slug, self.editor.draft.answers, self.request.GET, QueryDict())
        context = page.context()
        if refused := _refused_table(self.editor):
            problems = [Problem(code, params) for code, params in refused["problems"]]
            context["refused"] = refused | {
                "problems": [(place_in_table(one), problem_message(one)) for one in problems]
            }
        return self.render(page.steps[page.slug].template, context)

    def after_discarding(self) -> HttpResponse:
        _take_refused(self.request, self.editor)
        return super().after_discarding()

    def press(self, go: str) -> HttpResponse:
        return _dispatch_action(self.request, self.editor, self.page_class, self.slug)


def _dispatch_action(request: Request, editor: SheetEditor, page_class: type[SheetPage], slug: str) -> HttpResponse:
    """Does what the pressed button asks, and redirects to the page that shows it."""
    go, answers = request.POST.get("go", ""), editor.copy_of(editor.draft.answers)
    refused, context, rows = _take_refused(request, editor), editor.context(answers), Rows(editor.sheets, answers)
    sheets = {name: sheet for name, sheet in editor.sheets.items() if not sheet.is_settings}
    paging = (*sheets, *page_class.paging)
    query, anchor = {key: str(request.GET[key]) for key in (*paging, "errors") if key in request.GET}, ""
    match go.split(":"):
        case ["download", name] if name in sheets and sheets[name].required:
            return attachment(tables.as_csv(sheets[name], answers[name], context), name, "csv")
        case ["page", key, number] if key in paging:
            query[key] = number
        case ["more", name] if name in sheets:
            query, anchor = query | {"more": name}, f"#{name}"
        case ["remove", name, row_id] if name in sheets and row_id.isdecimal():
            rows.remove(sheets[name], int(row_id[:10]))
        case ["clear", name] if name in sheets:
            rows.clear(sheets[name])
        case ["remove-orphans"]:
            rows.remove_orphans(context)
        case ["errors"]:
            query["errors"] = ""
        case ["latest-values"]:
            answers = editor.with_latest_values()
        case ["import", name] if name in sheets and sheets[name].required:
            source = request.FILES.get(f"file-{name}") or request.POST.get(f"table-{name}", "")
            _import(request, editor, answers, sheets[name], source)
        case ["import-anyway"] if refused and refused["rows"]:
            editor.replace_rows(answers, sheets[refused["sheet"]], refused["rows"], refused.get("settings", {}))
            query["errors"] = ""
        case ["paste"]:
            _paste(request, editor, answers)
        case _:
            editor.perform(answers, go)
    editor.keep(answers)

    if go and go in page_class.steps:
        return redirect(editor.url(go))
    if go in SAVE_BUTTONS:
        form = editor.read(answers)
        if form.result:
            for caution in list(dict.fromkeys(form.cautions.values()))[:_MAX_CAUTIONS]:
                messages.warning(request, caution)
            return save_and_show(request, editor, form.document, editor.answers.get("name", ""), slug)
        query["errors"] = ""
    return redirect(editor.url(slug, **query) + anchor)


def _import(request: Request, editor: SheetEditor, answers: Answers, sheet: Sheet, source: Source) -> None:
    """Replaces a sheet's rows, unless the table has problems. If all lie in cells, it waits to be mended there."""
    try:
        if isinstance(source, str) and not source.strip():
            raise Refusal(Problem("nothing_to_import"))
        imported = editor.import_table(source, sheet, editor.context(answers))
    except Refusal as refusal:
        _refuse(editor, sheet, refusal.problems, source)
        return
    if imported.problems:
        mendable = imported.rows if imported.can_be_mended else []
        _refuse(editor, sheet, imported.problems, source, rows=mendable, settings=imported.settings)
    else:
        editor.replace_rows(answers, sheet, imported.rows, imported.settings)
        messages.success(request, _("Rows imported: {count}.").format(count=len(imported.rows)))
    for note in imported.notes:
        messages.warning(request, problem_line(note))
    if imported.converted:
        text = _("These columns were converted to the table's unit of time: {names}.")
        messages.info(request, text.format(names=", ".join(imported.converted)))
    if imported.ignored:
        headings = excerpt(", ".join(imported.ignored))
        messages.warning(request, _("These columns are not known, and are left out: {names}.").format(names=headings))


def _paste(request: Request, editor: SheetEditor, answers: Answers) -> None:
    text, input_name = request.POST.get("pasted", ""), request.POST.get("pasted_at", "")
    if not (sheet := editor.sheet_of(input_name)):
        return
    try:
        if editor.is_whole_table(tables.pasted_grid(text), sheet, editor.context(answers)) and sheet.required:
            _import(request, editor, answers, sheet, text)
        else:
            editor.paste(answers, text, input_name)
    except Refusal as refusal:
        _refuse(editor, sheet, refusal.problems, text)


def _refuse(editor: SheetEditor, sheet: Sheet, problems: Sequence[Problem], source: Source, **read: Any) -> None:
    """Stages a table's problems for the next page, with the pasted text and whatever was `read`."""
    is_kept = isinstance(source, str) and len(source) <= _MAX_PASTE_KEPT
    table = {
        "sheet": sheet.name,
        "problems": [[problem.code, dict(problem.params)] for problem in problems[:_MAX_PROBLEMS_KEPT]],
        "unlisted": max(len(problems) - _MAX_PROBLEMS_KEPT, 0),
        "text": str(source).replace("\0", "") if is_kept else "",
        "rows": [],
    }
    editor.stage(_REFUSED, editor.draft.key, StagedPart.of("table", [table | read]))


def _refused_table(editor: SheetEditor) -> dict[str, Any] | None:
    for staged in editor.uploads(_REFUSED, editor.draft.key)[:1]:
        for table in staged.items("table"):
            return {**table, "id": str(staged.pk)}
    return None


def _take_refused(request: Request, editor: SheetEditor) -> dict[str, Any] | None:
    """Drops the staged table, as any button does. Returns it unless the page showed another tab's."""
    if not (table := _refused_table(editor)):
        return None
    editor.uploads(_REFUSED, editor.draft.key).delete()
    return table if request.POST.get("upload", table["id"]) == table["id"] else None
