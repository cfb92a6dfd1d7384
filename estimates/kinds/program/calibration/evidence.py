"""The workbench's page of evidence: what a methodologist's finished projects say about an edition's tables."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from coefficients_admin import services
from coefficients_admin.models import Edition
from coefficients_admin.selectors import current_edition
from coefficients_admin.workbench.pages import edition_page, methodologist_required
from estimates.models import NAME_LENGTH, EvidenceTable
from estimates.reports.blocks import Column, Table, figures_table
from estimates.reports.html.page import blocks_html
from estimates.web import SignedInRequest
from reliability.engine.authoring.checks import edition_problems
from reliability.engine.editions import edition as engine
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.problems import Problem, Refusal, excerpt
from reliability.engine.program.methods import Method, methods_in
from reliability.engine.program.study import ColumnEvidence, Study, mark_of
from reliability.reading.observations import observations, read_grouped
from reliability.reading.past_projects import PastRow
from reliability.reading.table_writer import write_csv
from reliability.server.once import FormKey
from reliability.server.staging import sent_table
from reliability.wording import evidence as words
from reliability.wording.fitted_rows import fitted_rows
from reliability.wording.language import decimal_mark
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_line
from reliability.wording.terms import method_name

_PROBLEMS_SHOWN = 20


@methodologist_required
def evidence(request: SignedInRequest, edition: Edition) -> HttpResponse:
    content, table = edition.content(), EvidenceTable.objects.filter(owner=request.user).first()
    methods = sorted(methods_in(content), key=lambda method: method.is_published)
    method = next((one for one in methods if one.name == request.GET.get("method")), methods[0])
    context: dict[str, Any] = {"table": table, "pasted": request.POST.get("pasted", "")}
    if edition_problems(content):
        return edition_page(request, "evidence", edition, "evidence", {"is_broken": True})
    try:
        if request.method == "POST":
            return _act(request, edition, table, method)
    except Refusal as refusal:
        context["problems"] = [problem_line(problem) for problem in refusal.problems[:_PROBLEMS_SHOWN]]
    if table:
        context |= {
            "method": method.name,
            "methods": [(one.name, method_name(one)) for one in methods],
            "seen": content.id,
        }
        context |= _findings(table, content, method)
    return edition_page(request, "evidence", edition, "evidence", context)


def _act(request: SignedInRequest, edition: Edition, table: EvidenceTable | None, method: Method) -> HttpResponse:
    if "forget" in request.POST:
        EvidenceTable.objects.filter(owner=request.user).delete()
    elif "take" not in request.POST:
        return _bring(request, edition.content())
    elif table and request.POST.get("mark") == mark_of(table.cells):
        return _take(request, edition, table, method)
    else:
        raise Refusal(Problem("evidence_changed"))
    return redirect(request.get_full_path())


def _bring(request: SignedInRequest, content: engine.Edition) -> HttpResponse:
    source, name = sent_table(request)
    parsed, rows = read_grouped(source, content, decimal_mark())
    if not observations(rows):
        raise Refusal(*_problems(rows), Problem("no_fault_counts"))
    for note in parsed.notes:
        messages.warning(request, problem_line(note))
    cells = write_csv(parsed.as_rows(), parsed.decimal_mark[0]).decode()
    fields = {"name": name[:NAME_LENGTH], "cells": cells, "decimal_mark": parsed.decimal_mark}
    EvidenceTable.objects.update_or_create(owner=request.user, defaults=fields)
    return redirect(request.get_full_path())


def _take(request: SignedInRequest, draft: Edition, table: EvidenceTable, method: Method) -> HttpResponse:
    content = draft.content()
    study = _study(table, read_grouped(table.cells, content, table.decimal_mark)[1], content, method)
    if not (
        chosen := next((one for one in study.evidence if _id(one) == request.POST["take"] and _can_take(one)), None)
    ):
        raise Refusal(Problem("evidence_changed"))
    source = _("Fitted on {count} of our finished projects, {day}").format(
        count=sum(one.projects for one in chosen.suggestions), day=timezone.localdate().isoformat()
    )
    return _put(request, draft, chosen, fitted_rows(study, chosen, f"{source} {mark_of(table.cells)}"))


def _put(request: SignedInRequest, draft: Edition, chosen: ColumnEvidence, rows: list[engine.Row]) -> HttpResponse:
    by, title = services.Actor.of(request.user), words.question_title(chosen.question)
    key = FormKey.of(request, request.get_full_path())
    services.put_rows(draft=draft, rows=rows, by=by, reason=title, seen=request.POST.get("seen", ""), key=key)
    done = _("The values for “{name}” are in the draft.")
    if not chosen.question.table:
        done = _("“{name}” is now a question in the draft. Under Tables, word it in both languages.")
    messages.success(request, done.format(name=title))
    return redirect(request.get_full_path())


def _study(table: EvidenceTable, rows: Sequence[PastRow], content: engine.Edition, method: Method) -> Study:
    return Study(observations(rows), content, method, mark_of(table.cells), (current_edition(), bundled_edition()))


def _problems(rows: Sequence[PastRow]) -> list[Problem]:
    return [problem for row in rows for problem in row.problems]


def _id(one: ColumnEvidence) -> str:
    return f"{one.question.table}:{one.question.name}"


def _can_take(one: ColumnEvidence) -> bool:
    return one.new_values.is_usable and not one.is_fitted


def _findings(table: EvidenceTable, content: engine.Edition, method: Method) -> dict[str, Any]:
    try:
        parsed, rows = read_grouped(table.cells, content, table.decimal_mark)
    except Refusal as refusal:
        return {"left_out": [problem_line(problem) for problem in refusal.problems]}
    study, problems = _study(table, rows, content, method), _problems(rows)
    return {
        "mark": mark_of(table.cells),
        "count": len(study.errors),
        "row_count": len(rows),
        "left_out": [problem_line(problem) for problem in problems[:_PROBLEMS_SHOWN]],
        "ignored": list(map(excerpt, parsed.ignored)),
        "contest": _contest(table, rows, content, method),
        "columns": [_column(study, one) for one in study.evidence],
        "same_stories": words.same_story_sentences(study),
        "note": words.method_note(study) if study.evidence else "",
    }


def _column(study: Study, one: ColumnEvidence) -> dict[str, Any]:
    title, (first, *headings) = words.question_title(one.question), words.suggestion_headings()
    rows = words.suggestion_rows(study, one)
    return {
        "id": _id(one),
        "title": title,
        "verdict": one.finding.verdict,
        "verdict_name": _(words.VERDICTS[one.finding.verdict]),
        "reasoning": words.reasoning(one),
        "html": blocks_html([figures_table(title, first, tuple(headings), rows)] if rows else []),
        "new_values": words.new_values_sentence(one),
        "is_better": one.new_values.verdict == "helps",
        "can_take": _can_take(one),
    }


def _contest(table: EvidenceTable, rows: Sequence[PastRow], content: engine.Edition, method: Method) -> str:
    """Scores this edition against the current one, on the rows that both can read."""
    current = current_edition()
    if current.id == content.id or not method.is_offered_by(current):
        return ""
    try:
        current_rows = read_grouped(table.cells, current, table.decimal_mark)[1]
    except Refusal:
        return ""
    pairs = [pair for pair in zip(rows, current_rows, strict=False) if all(row.project for row in pair)]
    ours = _study(table, [row for row, _theirs in pairs], content, method)
    if not len(ours.errors):
        return ""
    alone, calibrated = ours.against(_study(table, [row for _ours, row in pairs], current, method))
    columns = [Column(""), Column(current.name, numeric=True), Column(content.name, numeric=True), Column(_("Verdict"))]
    lines = [words.contest_row(_("By the tables"), alone)]
    if len(ours.errors) > 1:
        lines.append(words.contest_row(_("Calibrated on the other projects"), calibrated))
    return blocks_html([Table(_("Typical error in the count of faults"), columns, lines)])
