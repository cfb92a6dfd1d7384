"""Lists every answer for the last step, with where to change it."""

from typing import Any

from estimates.editor.fields import Field
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.form import WizardForm
from estimates.kinds.program.wizard.pages import short_title
from estimates.kinds.program.wizard.questions.base import Question, Step
from estimates.kinds.program.wizard.questions.faults import NAME
from estimates.kinds.program.wizard.questions.own import OWN_FACTORS, asked
from reliability.engine.program.factor_spec import DEFAULT_AREA, OWN_FACTOR
from reliability.engine.program.result import Factor, ProgramResult
from reliability.wording.answers import (
    describe_answer,
    describe_length,
    factor_range,
    factor_title,
    factor_value,
    reason_for,
)
from reliability.wording.calibration import describe_outcome
from reliability.wording.figures import exact, percent, short_duration
from reliability.wording.language import gettext as _
from reliability.wording.language import label
from reliability.wording.plans import describe_releases
from reliability.wording.problems import problem_message
from reliability.wording.terms import factor_name, method_name
from reliability.wording.verdicts import describe_requirement
from reliability.wording.year import describe_goal

Line = dict[str, Any]


def review(form: WizardForm) -> list[dict[str, Any]]:
    result = form.result or form.partial_result()
    return [
        {
            "slug": step.slug,
            "title": _(step.title),
            "lines": [
                line | {"anchor": question.key}
                for question in asked(step.questions, form)
                if question is not NAME and form.asks(question)
                for line in _lines(question, form, result)
            ]
            + _unanswered(step, form),
        }
        for step in form.path.asking_steps
    ]


def _unanswered(step: Step, form: WizardForm) -> list[Line]:
    """Names the folded questions that the planning path leaves out, so that an alternative can find them."""
    left = [one for one in asked(step.questions, form) if one.folded and form.asks(one)]
    # The size's helper is only another way to give the size.
    left = [one for one in left if not (one.key == "size_helper" or form.is_answered(one) or form.problems_of(one))]
    names = [_(one.short_title) or factor_name(one.factors[0]) for one in left if one.short_title or one.factors]
    if not (names and form.is_planning):
        return []
    return [{"name": _("Not answered"), "answer": "; ".join(names), "assumed": True, "anchor": left[0].key}]


def _lines(question: Question, form: WizardForm, result: ProgramResult) -> list[Line]:
    if problems := form.problems_of(question):
        return [
            {"name": short_title(question, name), "error": problem_message(problem)}
            for name, problem in problems.items()
        ]
    if form.is_planning:
        if question.folded and not form.is_answered(question):
            return []
        if lines := _planning_lines(question, form, result):
            return lines
    if question is OWN_FACTORS:
        return [_factor_line(one, form) for one in result.trace if one.name.startswith(OWN_FACTOR) and not one.title]
    if not question.factors:
        return _lines_without_factor(question, form)
    # An expert's density and the area decide one factor, which is listed under whichever of them gave it.
    has_own_density = "base_density" in form.document
    if question.key == "base_density" and not has_own_density:
        return []
    if question.key == "area" and has_own_density:
        area = form.edition.table("area.density")[form.text("area") or DEFAULT_AREA]
        return [{"name": factor_name("area"), "answer": label(area)}]
    factors = [result.factors[name] for name in question.factors if name in result.factors]
    return [_factor_line(factor, form) for factor in factors] or [
        _line(_(question.short_title) or factor_name(question.factors[0]), "")
    ]


def _line(name: str, answer: str) -> Line:
    return {"name": name, "answer": answer or _("Not given"), "assumed": not answer}


def _planning_lines(question: Question, form: WizardForm, result: ProgramResult) -> list[Line]:
    """Returns the answers that the planning path words in its own way."""
    document, name = form.document, _(question.short_title)
    match question.key:
        case "lines":
            sizes = {
                "function_points": _("Function points"),
                "language": factor_name("language"),
                "lines": _("Lines of code"),
            }
            return [_line(title, _size(result.factors[key])) for key, title in sizes.items() if key in result.factors]
        case "reuse" if "reused_share" in document:
            return [
                _line(name, _("All the code, {share} of it reused").format(share=percent(document["reused_share"], 4)))
            ]
        case "reuse" if "reuse" not in document:
            return [_line(name, _("Only new and changed code"))]
        case "testing" if "testing" not in document or "testing.length" in result.factors:
            length = result.factors.get("testing.length")
            return [_line(name, describe_length(length.value if length else 1))]
        case "releases":
            return [_line(name, describe_releases(document.get("service", {})))]
        case "requirement" if result.year and result.year.goal:
            return [_line(name, describe_goal(result.year.goal))]
        case "critical_share":
            share = result.factors.get("critical_share")
            is_counted = share and share.origin == "calibrated"
            return [
                _line(
                    factor_name("critical_share"),
                    _("From the counted outages") if is_counted else factor_value(share) if share else "",
                ),
                _line(_("Average outage"), short_duration(document["mttr"]) if "mttr" in document else ""),
            ]
    return []


def _size(factor: Factor) -> str:
    if factor.rows:
        return label(factor.rows[0])
    return ", ".join(filter(None, (factor_value(factor), factor_range(factor))))


def _lines_without_factor(question: Question, form: WizardForm) -> list[Line]:
    document, name = form.document, _(question.short_title)
    match question.key:
        case "method":
            return [_line(name, method_name(form.method))]
        case "requirement":
            return [_line(name, describe_requirement(document.get("requirement", {})))]
        case "history":
            history = document.get("history", [])
            return [_line(name, "; ".join(map(describe_outcome, history[:5])) + ("…" if history[5:] else ""))]
        case "test_rigs" if "test_rigs" in document:
            return [_line(name, exact(document["test_rigs"]))]
        case "costs" | "fault_cost" | "horizon" if form.is_answered(question):
            given = ((box, value_at(document, box.name)) for box in question.controls if isinstance(box, Field))
            return [
                _line(_(box.label), value if isinstance(value, str) else exact(value))
                for box, value in given
                if value is not None
            ]
    return []


def _factor_line(factor: Factor, form: WizardForm) -> Line:
    is_plain = form.is_planning
    return {
        "name": factor_title(factor),
        "answer": describe_answer(factor),
        "reason": reason_for(factor, form.document),
        "symbol": "" if is_plain else factor.symbol,
        "value": "" if is_plain and (factor.rows or factor.origin == "assumed") else factor_value(factor),
        "assumed": factor.origin == "assumed",
    }
