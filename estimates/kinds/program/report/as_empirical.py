"""Previews the answers of a paper's method under the empirical one. It is worked out on request, and not stored."""

import math
from dataclasses import replace
from typing import Any

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.answer import answer
from estimates.reports.blocks import Callout, Content
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import question_name
from reliability.engine.evaluation import evaluate_one
from reliability.engine.limits import TEST_LENGTH
from reliability.engine.problems import Refusal
from reliability.engine.program.methods import EMPIRICAL
from reliability.engine.program.result import ProgramResult
from reliability.wording.figures import number
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_message


def as_empirical(subject: ProgramInput) -> Content:
    edition, original = _with_own_questions(bundled_edition(), subject.result), subject.result
    document: dict[str, Any] = {name: value for name, value in subject.document.items() if name != "ways"}
    document["method"] = EMPIRICAL.name
    notes = [
        _("A preview with the bundled edition “{name}”. To keep it, choose this method in the answers.").format(
            name=edition.name
        )
    ]
    if (length := _length_of_testing(original)) is not None:
        document["testing"] = {"length": length}
        notes.append(_("Testing is taken as {length} times the usual length.").format(length=number(length, 3)))
    if original.calibration and not document.get("history"):
        notes.append(_("A link does not hold the finished projects, so this is not calibrated."))
    try:
        result = evaluate_one(document, edition)
    except Refusal as refusal:
        title = _("The bundled tables cannot take these answers")
        return Content([Callout(problem_message(refusal.problems[0]), "warning", title)])
    assert isinstance(result, ProgramResult)
    shown = answer(ProgramInput(subject.name, document, result))
    return replace(shown, opening=[Callout(" ".join(notes), "fact"), *shown.opening])


def _with_own_questions(edition: Edition, result: ProgramResult) -> Edition:
    """Returns the edition with the own questions of the result's edition, which count under every method."""
    if not any(factor.title for factor in result.trace):
        return edition
    # Only a page shows this tab. The command builds the others, and has no database.
    from coefficients_admin.selectors import published_edition

    own = (row for row in published_edition(result.edition.id).rows if question_name(row.table))
    return Edition(edition.name, (*edition.rows, *own))


def _length_of_testing(result: ProgramResult) -> float | None:
    """Returns the length for hours or a typed Q, which the empirical method cannot use. Other answers carry over."""
    needs_restating = "testing.hours" in result.factors or result.factors["testing"].origin == "expert"
    length = result.test_length if needs_restating else None
    return TEST_LENGTH.clip(length) if length is not None and math.isfinite(length) else None
