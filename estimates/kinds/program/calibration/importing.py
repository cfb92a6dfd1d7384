"""Imports and exports a table of finished projects. Nothing is added until every row is good or left out."""

import uuid
from collections.abc import Mapping
from functools import partial
from itertools import chain, count
from typing import Any, NamedTuple

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_safe

from coefficients_admin.attachments import attachment
from coefficients_admin.selectors import current_edition
from estimates import access
from estimates.kinds.program import past_projects
from estimates.models import PastProject, searchable
from estimates.web import SignedInRequest
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.program.document import PastProject as PastProjectEntry
from reliability.files.batch_files import answer_cell, answer_words
from reliability.models import StagedImport
from reliability.reading.overlay import overlaid
from reliability.reading.own_columns import is_own_column
from reliability.reading.past_projects import (
    entry_from,
    faults_field_of,
    fields_of,
    past_project_columns,
    question_of_tags,
    read_past_projects,
)
from reliability.reading.program_columns import choices
from reliability.reading.table_cells import folded
from reliability.reading.table_writer import write_csv, write_xlsx
from reliability.reading.tags import uniform
from reliability.server import importing, staging
from reliability.server.importing import Choice, Difference, Match, Plan, changes_between, pair_up
from reliability.server.once import FormKey
from reliability.wording.calibration import describe_outcome, describe_size
from reliability.wording.language import decimal_mark, label
from reliability.wording.problems import problem_line, problem_message

_KIND = "past projects"
_ROWS_SHOWN = 50


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def import_table(request: SignedInRequest) -> HttpResponse:
    def show_form(errors: list[str]) -> HttpResponse:
        return render(request, _TablePlan.template, {"errors": errors, "pasted": request.POST.get("pasted", "")})

    return importing.serve(request, _KIND, partial(_stage, request), partial(_TablePlan, request), show_form)


def _stage(request: SignedInRequest) -> StagedImport:
    content, name = staging.sent_table(request)
    table, rows = read_past_projects(
        content, current_edition(), decimal_mark(), max_rows=past_projects.MAX_PAST_PROJECTS
    )
    good, bad, earlier = [], [], []
    for past in rows:
        is_repeated = "name" in past.entry["program"] and past.entry in earlier
        earlier.append(past.entry)
        if problems := past.problems or ([table.locate(Problem("already_recorded"), past.row)] if is_repeated else []):
            bad.append([past.row.number, [vars(problem) for problem in problems]])
        else:
            good.append([past.row.number, fields_of(past.entry, faults_field_of(past.row.values)), past.tags])
    # The page offers pasted cells again, for mending.
    pasted = [] if "file" in request.FILES else [request.POST["pasted"]]
    groups: dict[str, list[Any]] = {"rows": good, "errors": bad, "pasted": pasted}
    return staging.stage(
        owner=request.user,
        kind=_KIND,
        name=name,
        parts=(part for group, items in groups.items() for part in staging.in_parts(group, items)),
        options={
            "ignored": list(map(excerpt, table.ignored)),
            "notes": [[note.code, dict(note.params)] for note in table.notes],
        },
    )


class _Row(NamedTuple):
    number: int
    fields: dict[str, Any]
    tags: dict[str, str]


class _TablePlan(Plan):
    """Adds a table's rows to the track record. An updated record keeps its id, by which a calibration knows it."""

    template = "kinds/program/calibration/import.html"
    always_asks = True

    def __init__(self, request: SignedInRequest, staged: StagedImport) -> None:
        self._request, self._staged, self._edition = request, staged, current_edition()
        self._rows, self._bad = list(map(_Row._make, staged.items("rows"))), list(staged.items("errors"))
        self._labels = {column.name: label(column) for column in past_project_columns(self._edition)}
        records = list(access.past_projects(request.user))
        self._taken = {str(record) for record in records}
        names = (searchable(row.fields.get("name", "")) for row in self._rows)
        self._found = pair_up(names, ((searchable(str(record)), record) for record in records))
        self._entries: dict[int, dict[str, Any]] = {}
        self.matches = [
            Match(place, str(one), [str(one.pk), one.entry, one.tags], self._compare(place, one))
            for place, one in self._found.items()
        ]

    def context(self) -> dict[str, Any]:
        entries = map(self._new_entry, self._rows[:_ROWS_SHOWN])
        return {
            "is_checked": True,
            "count": len(self._rows),
            "shown": [
                (one["program"]["name"], describe_size(one["program"]), describe_outcome(one)) for one in entries
            ],
            "bad": [(number, [problem_line(Problem(**one)) for one in problems]) for number, problems in self._bad],
            "kept": list(dict.fromkeys(heading for row in self._rows for heading in row.tags)),
            "ignored": self._staged.options["ignored"],
            "notes": [problem_line(Problem(*note)) for note in self._staged.options["notes"]],
            "pasted": next(self._staged.items("pasted"), ""),
        }

    def apply(self, choices: Mapping[int, Choice]) -> str:
        request, next_url = self._request, reverse("history")
        if not {str(number) for number, _problems in self._bad} <= set(request.POST.getlist("leave_out")):
            raise Refusal(Problem("bad_rows_remain"))
        added = [self._new_entry(row) for at, row in enumerate(self._rows) if choices.get(at, Choice.ADD) is Choice.ADD]
        changes = [(self._found[at], self._entries[at]) for at, choice in choices.items() if choice is Choice.UPDATE]
        key = FormKey.of(request, next_url)
        past_projects.add_past_projects(owner=request.user, entries=added, changes=changes, key=key)
        if added:
            done = ngettext("{count} project is imported.", "{count} projects are imported.", len(added))
            messages.success(request, done.format(count=len(added)))
        return next_url

    def _new_entry(self, row: _Row) -> dict[str, Any]:
        # A made-up name must not make a row pass for an earlier table's.
        made_up = _("Row {number}").format(number=row.number)
        names = chain([made_up], (f"{made_up} ({repeat})" for repeat in count(2)))
        fields = {"name": next(name for name in names if name not in self._taken)} | row.fields
        return past_projects.to_store(fields, row.tags) | {"id": uuid.uuid4()}

    def _compare(self, place: int, record: PastProject) -> list[Difference]:
        def checked(values: dict[str, Any]) -> dict[str, Any]:
            PastProjectEntry.read(entry_from(values), self._edition)
            return values

        (fields, tags), row = past_projects.as_typed(record, self._edition), self._rows[place]
        try:
            new_fields = overlaid(fields, row.fields | {"name": str(record)}, checked)
        except Refusal as refusal:
            text = _("The row does not agree with the record's other details. {reason}")
            return [Difference(note=text.format(reason=problem_message(refusal.problems[0])))]
        spellings = {folded(heading): heading for heading in tags}
        new_tags = tags | {spellings.get(folded(heading), heading): text for heading, text in row.tags.items()}
        self._entries[place] = past_projects.to_store(new_fields, new_tags)
        # An export writes yes and no in its own way.
        before, after = uniform([tags, new_tags])
        changes = changes_between(self._worded(fields) | before, self._worded(new_fields) | after)
        return [Difference(changes)] if changes else []

    def _worded(self, fields: dict[str, Any]) -> dict[str, str]:
        return {
            self._labels.get(name, name): answer_words(name, value, self._edition)
            for name, value in fields.items()
            if name in self._labels or name.startswith("testing.") or is_own_column(name)
        }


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
    """Gives the whole track record as a table that the import and the workbench read."""
    if ending not in ("csv", "xlsx"):
        raise Http404
    edition = current_edition()
    typed = [past_projects.as_typed(record, edition) for record in access.past_projects(request.user)]
    fields, tags = [given for given, _tags in typed], uniform([tagged for _given, tagged in typed])
    all_headings = dict.fromkeys(heading for given in tags for heading in given)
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
