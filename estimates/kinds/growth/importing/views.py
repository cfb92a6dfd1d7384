"""Takes a file or pasted cells, shows what was read, and saves it as the log's next revision."""

from contextlib import suppress
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods
from django_htmx.http import HttpResponseClientRedirect

from estimates.editor import saving
from estimates.editor.sheets.views import SheetView
from estimates.editor.views import open_editor
from estimates.kinds.growth.drafts import GrowthEditor
from estimates.kinds.growth.editors import editor_page
from estimates.kinds.growth.importing.controls import choices_from
from estimates.kinds.growth.importing.preview import Preview
from estimates.kinds.growth.importing.uploads import Upload, restage, stage_log, staged_log
from estimates.kinds.growth.sheets import PLANNED
from estimates.web import Request
from reliability.engine.problems import Problem, Refusal
from reliability.models import StagedImport
from reliability.reading.failure_logs.days import failures_in
from reliability.reading.failure_logs.memory import remembered
from reliability.reading.failure_logs.sheets import has_headings
from reliability.reading.failure_logs.updates import is_same_log
from reliability.wording.figures import exact
from reliability.wording.growth import unit_name
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.log_reading import change_text
from reliability.wording.problems import problem_line

# A document's fields that are stated in the log's unit, and that a file does not bring.
_IN_THE_UNIT = {
    "requirement": N_("Goal for the release"),
    "planned": PLANNED.label,
    "ahead": N_("How far to look ahead"),
}


def edit_log(request: Request, **ids: UUID) -> HttpResponseBase:
    """Serves the sheet editor, and sends a table that is pasted with its header to the import."""
    if request.POST.get("go") == "paste" and not request.htmx and has_headings(request.POST.get("pasted", "")):
        return redirect(f"{request.path}import/?{request.GET.urlencode()}", preserve_request=True)
    return SheetView.as_view(page_class=editor_page(request, ids.get("estimate_id")))(request, **ids)


@require_http_methods(["GET", "HEAD", "POST"])
def import_log(request: Request, **ids: UUID) -> HttpResponse:
    if ids and not request.user.is_authenticated:
        # Not as an editor does, which would keep a pasted export whole, with its summaries and names.
        return _leave(request, redirect_to_login(request.get_full_path()).url)
    editor_class = editor_page(request, ids.get("estimate_id")).editor_class
    editor = open_editor(editor_class, request, request.POST, **ids)
    if not (key := request.GET.get("upload")):
        return _begin(request, editor) if request.method == "POST" else _ask_for_file(request, editor)
    if not (staged := staged_log(editor, key)):
        with suppress(Refusal):
            if staged := restage(editor, key):
                return _leave(request, f"{request.path}?{editor.draft.query}&upload={staged.pk}")
        messages.info(request, _("That file has been saved, cancelled or replaced by another since."))
        return _leave(request, f"{request.path}?{editor.draft.query}")
    upload = Upload.of(staged, editor)
    if request.method == "POST":
        if request.POST.get("go") == "cancel":
            staged.delete()
            return redirect(editor.url())
        if choices := choices_from(request.POST, str(staged.pk)):
            upload.choose(choices, staged)
            if request.POST.get("go") == "accept" and (response := _accept(request, editor, upload, staged)):
                return response
        if not request.htmx:
            return redirect(request.get_full_path())
    context = {"editor": editor, **Preview(upload).context(str(staged.pk))}
    return render(request, "kinds/growth/import_preview.html", context)


def _leave(request: Request, url: str) -> HttpResponse:
    return HttpResponseClientRedirect(url) if request.htmx else redirect(url)


def _ask_for_file(request: Request, editor: GrowthEditor, *problems: Problem) -> HttpResponse:
    context = {
        "editor": editor,
        "problems": list(map(problem_line, problems)),
        "pasted": request.POST.get("pasted", ""),
    }
    return render(request, "kinds/growth/import.html", context)


def _begin(request: Request, editor: GrowthEditor) -> HttpResponse:
    file, pasted = request.FILES.get("file"), request.POST.get("pasted", "")
    if "base" in request.POST:
        # The editor's own form, so what was typed there comes along.
        editor.keep(editor.with_inputs(request.POST))
        if not pasted:
            return redirect(f"{request.path}?{editor.draft.query}")
    if not file and not pasted.strip():
        return _ask_for_file(request, editor, Problem("nothing_to_import"))
    try:
        staged = stage_log(editor, file or pasted)
    except Refusal as refusal:
        return _ask_for_file(request, editor, *refusal.problems)
    return redirect(f"{request.path}?{editor.draft.query}&upload={staged.pk}")


def _accept(request: Request, editor: GrowthEditor, upload: Upload, staged: StagedImport) -> HttpResponse | None:
    """Saves the upload as the log's next revision, or returns None where the preview needs another look."""
    saved, log = upload.saved, upload.read.fields
    if editor.estimate and saving.revision_number(request.POST, "revision") != editor.estimate.revision.number:
        messages.warning(request, _("The log was saved again meanwhile. Check what this file changes now."))
        return None
    if not log:
        messages.warning(request, _("Nothing is saved yet: some answers need another look."))
        return None
    if editor.estimate and is_same_log(saved, log):
        staged.delete()
        messages.info(request, _("The saved log already holds exactly this, so no revision was made."))
        return redirect(editor.estimate)

    before = editor.read(editor.draft.answers).document
    editor.take_log(log | {"imported": remembered(upload.read, upload.choices)})
    staged.delete()
    editor_url = editor.url()
    # A service's availability and its count a month hold in any unit.
    stated = before | {"requirement": before.get("requirement", {}).keys() & {"mttf", "lambda", "hours"}}
    unconverted = [_(title) for name, title in _IN_THE_UNIT.items() if stated.get(name)]
    if before.get("unit") != log["unit"] and unconverted:
        warning = _("Time is now counted in another unit ({unit}). Enter these in that unit, and save: {fields}.")
        messages.warning(request, warning.format(unit=unit_name(log["unit"]), fields="; ".join(unconverted)))
        return redirect(editor_url)
    reading = editor.read(editor.draft.answers)
    if not reading.result:
        return redirect(editor.url(errors=""))
    read = _("Failures read: {count}.").format(count=exact(failures_in(log)))
    messages.success(request, change_text(upload.read.change, saved, log) if failures_in(saved) else read)
    return saving.save_and_show(request, editor, reading.document, editor.answers.get("name", ""))
