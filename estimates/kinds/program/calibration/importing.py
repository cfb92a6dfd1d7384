"""Finished projects from a table, and back to one. Nothing is added until every row is good or left out."""

import uuid
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core import signing
from django.http import Http404, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_safe

from coefficients_admin.attachments import attachment
from coefficients_admin.selectors import current_edition
from estimates import access
from estimates.kinds.program import past_projects
from estimates.models import PastProject, searchable
from estimates.web import SignedInRequest
from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.problems import Problem, Refusal
from reliability.files.batch_files import answer_cell
from reliability.reading.own_columns import is_own_column
from reliability.reading.past_projects import fields_of, past_project_columns, question_of_tags, read_past_projects
from reliability.reading.program_columns import choices
from reliability.reading.table_writer import write_csv, write_xlsx
from reliability.reading.tags import uniform
from reliability.server import matches
from reliability.server.matches import Choice, Match
from reliability.server.once import once
from reliability.wording.calibration import describe_outcome, describe_size
from reliability.wording.language import decimal_mark, label
from reliability.wording.problems import problem_line, problem_message

_SALT = "history.import"
_ROWS_SHOWN = 50


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def import_table(request: SignedInRequest) -> HttpResponse:
    context: dict[str, Any] = {"pasted": request.POST.get("pasted", "")}
    try:
        if "checked" in request.POST:
            checked = signing.loads(request.POST["checked"], salt=_SALT)
            if {str(row["number"]) for row in checked["bad"]} <= set(request.POST.getlist("leave_out")):
                return _import(request, checked["good"])
            context |= _preview(request, checked) | {
                "errors": [_("Nothing was imported. Mend the bad rows, or tick each one to leave it out.")]
            }
        elif request.method == "POST":
            upload = request.FILES.get("file")
            context |= _preview(request, _check(upload.read(MAX_FILE_BYTES + 1) if upload else context["pasted"]))
    except matches.Undecided as undecided:
        return matches.ask(request, undecided, request.path)
    except signing.BadSignature:
        return HttpResponseBadRequest()
    except Refusal as refusal:
        context["errors"] = [problem_line(problem) for problem in refusal.problems]
    return render(request, "kinds/program/calibration/import.html", context)


def _check(source: bytes | str) -> dict[str, Any]:
    table, rows = read_past_projects(
        source, current_edition(), decimal_mark(), max_rows=past_projects.MAX_PAST_PROJECTS
    )
    earlier: list[dict[str, Any]] = []
    good, bad = [], []
    for past in rows:
        past.entry["program"].setdefault("name", _("Row {number}").format(number=past.row.number))
        repeated = [table.locate(Problem("already_recorded"), past.row)] if past.entry in earlier else []
        earlier.append(past.entry)
        if problems := past.problems or repeated:
            bad.append({"number": past.row.number, "problems": [problem_line(problem) for problem in problems]})
        else:
            good.append(past.entry | {"id": str(uuid.uuid4()), "tags": past.tags})
    return {
        "good": good,
        "bad": bad,
        "kept": list(dict.fromkeys(heading for entry in good for heading in entry["tags"])),
        "ignored": list(table.ignored),
        "notes": list(map(problem_message, table.grid.notes)),
    }


def _preview(request: SignedInRequest, checked: dict[str, Any]) -> dict[str, Any]:
    shown = [
        {
            "name": entry["program"]["name"],
            "size": describe_size(entry["program"]),
            "outcome": describe_outcome(entry),
        }
        for entry in checked["good"][:_ROWS_SHOWN]
    ]
    question = matches.Undecided(_matches(checked["good"], _namesakes(request, checked["good"]))).context()
    # The page carries what was read, since a browser cannot send the file again.
    return checked | question | {"checked": signing.dumps(checked, salt=_SALT, compress=True), "shown": shown}


def _namesakes(request: SignedInRequest, entries: list[dict[str, Any]]) -> dict[int, PastProject]:
    recorded = ((searchable(str(record)), record) for record in access.past_projects(request.user))
    return matches.pair_up((searchable(entry["program"]["name"]) for entry in entries), recorded)


def _matches(entries: list[dict[str, Any]], found: dict[int, PastProject]) -> list[Match]:
    stored = {place: record.as_entry() | {"tags": record.tags} for place, record in found.items()}
    return [
        Match(place, str(record), stored[place] == entries[place] | {"id": str(record.pk)}, stored[place])
        for place, record in found.items()
    ]


@once
def _import(request: SignedInRequest, entries: list[dict[str, Any]]) -> HttpResponse:
    """An updated record keeps its id, by which a calibration knows its old copy."""
    found = _namesakes(request, entries)
    decided = matches.decide(request, _matches(entries, found))
    for place, record in found.items():
        if decided[place] is Choice.UPDATE:
            past_projects.change_past_project(record=record, entry=entries[place])
    if added := [entry for place, entry in enumerate(entries) if decided.get(place, Choice.ADD) is Choice.ADD]:
        past_projects.add_past_projects(owner=request.user, entries=added)
        done = ngettext("{count} project is imported.", "{count} projects are imported.", len(added))
        messages.success(request, done.format(count=len(added)))
    if decided:
        messages.info(request, matches.summary(decided))
    return redirect("history")


@login_required
@require_safe
def template(request: SignedInRequest, ending: str) -> HttpResponse:
    edition = current_edition()
    columns = past_project_columns(edition)
    header = [[label(column) for column in columns]]
    if ending == "csv":
        content = write_csv(header, decimal_mark())
    elif ending == "xlsx":
        listed = [[label(column), label(row)] for column in columns for row in choices(edition, column.name).values()]
        content = write_xlsx({_("Projects"): header, _("Choices"): [[_("Column"), _("Answer")], *listed]})
    else:
        raise Http404
    return attachment(content, "finished-projects", ending)


@login_required
@require_safe
def export(request: SignedInRequest, ending: str) -> HttpResponse:
    """The whole track record, as a table that the import and the workbench read."""
    if ending not in ("csv", "xlsx"):
        raise Http404
    records = list(access.past_projects(request.user))
    fields, tags = [fields_of(record.entry) for record in records], uniform([record.tags for record in records])
    edition, all_headings = current_edition(), dict.fromkeys(heading for given in tags for heading in given)
    asked = question_of_tags(all_headings, edition)
    headings = [heading for heading in all_headings if heading not in asked]
    for given, tagged in zip(fields, tags, strict=True):
        given |= {asked[one]: answer for one, answer in tagged.items() if one in asked and asked[one] not in given}
    filled = dict.fromkeys(name for given in fields for name in given)
    columns = {one.name: label(one) for one in past_project_columns(edition) if one.name in filled}
    columns |= {name: name for name in filled if is_own_column(name) and name not in columns}
    rows: list[list[Any]] = [[*columns.values(), *headings]]
    for given, tagged in zip(fields, tags, strict=True):
        cells = [answer_cell(name, given[name], edition) if name in given else None for name in columns]
        rows.append([*cells, *map(tagged.get, headings)])
    content = write_csv(rows, decimal_mark()) if ending == "csv" else write_xlsx({_("Projects"): rows})
    return attachment(content, _("Track record"), ending)
