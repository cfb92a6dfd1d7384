"""Serves the page of ways to meet an estimate's requirement, each a click away from being an alternative."""

import json
from dataclasses import replace
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from coefficients_admin.selectors import published_edition
from estimates import access, services
from estimates.access import Action
from estimates.editor import saving
from estimates.editor.fields import NumberField
from estimates.kinds.program.report.requirement import verdict_blocks
from estimates.links import program_snapshot
from estimates.models import NAME_LENGTH, Estimate
from estimates.reports.costs import PRICES
from estimates.reports.html.page import blocks_html
from estimates.reports.report_input import ReportInput
from estimates.reports.year.answer import total_title
from estimates.reports.year.months import INCIDENTS
from estimates.web import SignedInRequest
from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.problems import Refusal
from reliability.engine.program.document import LEVERS, Program
from reliability.engine.program.evaluation import evaluate_program
from reliability.engine.program.factor_spec import OWN_FACTOR
from reliability.engine.program.result import Factor, ProgramResult, Way, Ways
from reliability.engine.program.testing import effectiveness_of, length_for
from reliability.engine.program.ways import better_rows, levers_of
from reliability.engine.year.result import Year
from reliability.reading.quantities import TEST_LENGTH
from reliability.server.once import FormKey
from reliability.wording.answers import describe_answer, describe_change
from reliability.wording.figures import at_least, estimated_chance, exact, money, number, rounded_down
from reliability.wording.language import label
from reliability.wording.problems import problem_message
from reliability.wording.terms import factor_name
from reliability.wording.verdicts import verdict_word
from reliability.wording.ways import months_missed, ways_found

_TICKED_AT_FIRST = dict.fromkeys(("team", "reuse", "testing", "likely"), "on")
_OWN_TICKED_AT_FIRST = 3


class WaysForm(forms.Form):
    """Asks, for each lever, whether it may change and how far."""

    case_tools = forms.BooleanField(label=_("Include CASE and design tools"), required=False)
    likely = forms.BooleanField(label=_("Leave a margin: aim at a chance of 80%"), required=False)

    def __init__(self, data: Any, result: ProgramResult, edition: Edition) -> None:
        super().__init__(data)
        self.result = result
        # A table that the method's own data does not support is never offered.
        tested = (lever for lever in levers_of(result, edition) if lever not in result.method.untested_factors)
        self.can_move = {lever: better_rows(lever, result, edition) for lever in tested}
        self.fields["testing"] = forms.BooleanField(label=factor_name("testing.length"), required=False)
        for lever, rows in self.can_move.items():
            choices = [("", _("the best")), *((row.key, label(row)) for row in rows)]
            self.fields[lever] = forms.BooleanField(label=factor_name(lever, result.trace), required=False)
            self.fields[f"{lever}_to"] = forms.ChoiceField(label=_("As far as"), choices=choices, required=False)
        longest = rounded_down(min(TEST_LENGTH.limits.high, length_for(result.testing_seen, result.usual_Q)))
        bounded = replace(TEST_LENGTH, limits=Limits(0, longest))
        self.fields["testing_to"] = NumberField(quantity=bounded, label=_("At most, times the usual"))
        self.fields["testing_to"].widget.attrs["placeholder"] = exact(longest)

    def levers(self) -> list[dict[str, Any]]:
        length = number(length_for(self.result.Q, self.result.usual_Q), 3)
        testing = {
            "now": _("{times} × the usual").format(times=length),
            "can_move": self.result.testing_seen > self.result.Q,
        }
        others = {
            lever: {"now": _answered(self.result.factors[lever]), "can_move": rows}
            for lever, rows in self.can_move.items()
        }
        return [
            {"tick": self[name], "how_far": self[f"{name}_to"], **facts}
            for name, facts in ({"testing": testing} | others).items()
        ]

    def ways(self) -> dict[str, Any]:
        """Returns the value of a document's `ways`."""
        cleaned = self.cleaned_data
        levers = {lever: cleaned[f"{lever}_to"] or True for lever in self.can_move if cleaned[lever]}
        if own := [lever for lever in levers if lever not in LEVERS]:
            levers["factors"] = {lever.removeprefix(OWN_FACTOR): levers.pop(lever) for lever in own}
        if cleaned["testing"]:
            longest = cleaned["testing_to"]
            levers["testing"] = True if longest is None else effectiveness_of(longest, self.result.usual_Q)
        return levers | {"case_tools": cleaned["case_tools"], "likely": cleaned["likely"]}


def _answered(factor: Factor) -> str:
    return "" if factor.origin == "assumed" else describe_answer(factor)


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def ways(request: SignedInRequest, estimate_id: UUID) -> HttpResponse:
    action = Action.EDIT if request.method == "POST" else Action.VIEW
    estimate = access.get_estimate(request.user, action, estimate_id, kind="program")
    # The ways are computed today, so they are set against today's figures, even if the saved ones are outdated.
    today, edition = program_snapshot(estimate.revision), published_edition(estimate.revision.edition_id)
    subject = ReportInput.stored(estimate.name, today["program"], today["result"])
    if not subject.result.requirement:
        if not access.may(estimate, Action.EDIT):
            return redirect(estimate)
        return redirect(reverse("wizard-edit", args=[estimate.pk, "testing"]) + "?check#requirement")
    if request.method == "POST":
        if saving.revision_number(request.POST) != estimate.revision.number:
            messages.warning(request, _("The estimate has changed since those ways were found. Choose from these."))
            return redirect(request.get_full_path())
        return _adopt(request, estimate, subject.document, edition)

    own = [lever for lever in levers_of(subject.result, edition) if lever not in LEVERS]
    at_first = _TICKED_AT_FIRST | dict.fromkeys(own[:_OWN_TICKED_AT_FIRST], "on")
    form = WaysForm(request.GET if "search" in request.GET else at_first, subject.result, edition)
    context: dict[str, Any] = {"estimate": estimate, "form": form, "verdict": blocks_html(verdict_blocks(subject))}
    try:
        found = _search(subject.document, form.ways(), edition) if form.is_valid() else None
    except Refusal as refusal:
        found, context["summary"] = None, problem_message(refusal.problems[0])
    if found:
        shown = [way for way in (*found.found, found.nearest) if way and way.changes]
        if subject.result.method.forecasts_service and found.found and shown:
            shown = _testing_alone(subject.document, form.ways(), edition) + [
                way for way in shown if way.changes.keys() != {"testing"}
            ]
            found = Ways(found=tuple(shown))
        cards = [
            _card(way, _evaluate(_changed(subject.document, way.changes), edition), subject.result) for way in shown
        ]
        context |= {"summary": ways_found(found), "ways": cards}
    return render(request, "kinds/program/ways/ways.html", context)


def _evaluate(document: dict[str, Any], edition: Edition) -> ProgramResult:
    return evaluate_program(Program.read(document, edition), edition)


def _search(document: dict[str, Any], allowed: dict[str, Any], edition: Edition) -> Ways:
    found = _evaluate(document | {"ways": allowed}, edition).ways
    assert found is not None
    return found


def _testing_alone(document: dict[str, Any], allowed: dict[str, Any], edition: Edition) -> list[Way]:
    """Returns the way by testing alone, which the search drops for a free better team but a manager most often has."""
    only_testing = {name: how_far for name, how_far in allowed.items() if name not in (*LEVERS, "factors")}
    return list(_search(document, only_testing, edition).found[:1])


def _card(way: Way, result: ProgramResult, present: ProgramResult) -> dict[str, Any]:
    """Returns a way's card, from the result that the alternative will have, so that it promises only that."""
    asked = result.requirement
    assert asked is not None
    chance = verdict_word(asked.verdict) if asked.verdict == "cannot_tell" else estimated_chance(asked.chance)
    return {
        "changes": [describe_change(one) for one in way.factors],
        "posted": json.dumps(way.changes),
        "figures": _year_figures(result.year, chance, present.year) if result.year else _figures(result, chance),
    }


def _figures(result: ProgramResult, chance: str) -> list[tuple[Any, str]]:
    assert result.test_hours is not None
    return [
        (_("λ, per hour"), number(result.rate, 2)),
        (_("Chance of meeting it"), chance),
        (_("Labour, person-days"), number(result.labour_days, 2)),
        (_("Testing, hours"), at_least(result.test_hours)),
    ]


def _year_figures(year: Year, chance: str, present: Year | None) -> list[tuple[Any, str]]:
    figures = [(_("Chance in the worst month"), chance), (_("Months that miss the goal"), months_missed(year))]
    if year.cost is None or present is None or present.cost is None:
        return [*figures, (total_title(INCIDENTS, year.months), INCIDENTS.typical(year))]
    # A way pays if it costs less than this.
    return [
        *figures,
        (_("Saves in service, on average"), money(number(present.cost - year.cost, 2), year.currency or "")),
    ]


def _levers_pulled(document: dict[str, Any], changes: dict[str, Any]) -> list[str]:
    before = document.get("factors") or {}
    own = (OWN_FACTOR + name for name, answer in changes.get("factors", {}).items() if answer != before.get(name))
    return [lever for name in changes for lever in (own if name == "factors" else [name])]


def _changed(document: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """Returns the document with a way's changes, less the cost and the reasons, which were given for the old plan."""
    levers = [*_levers_pulled(document, changes), "cost"]
    reasons = {
        field: why
        for field, why in (document.get("reasons") or {}).items()
        if field not in levers and field.partition(".")[0] not in levers
    }
    changed = document | changes | {"reasons": reasons}
    return {field: value for field, value in changed.items() if field not in ("ways", "cost") and value != {}}


def _adopt(request: SignedInRequest, estimate: Estimate, document: dict[str, Any], edition: Edition) -> HttpResponse:
    try:
        changes = {
            name: value
            for name, value in json.loads(request.POST["changes"]).items()
            if name in (*LEVERS, "factors", "testing")
        }
        changed = _changed(document, changes)
        factors = _evaluate(changed, edition).factors
        pulled = [factors.get(f"{lever}.length") or factors[lever] for lever in _levers_pulled(document, changes)]
    except (KeyError, ValueError, AttributeError):
        return HttpResponseBadRequest()
    name = "; ".join(describe_change(factor, briefly=True) for factor in pulled)
    alternative = services.create_estimate(
        project=estimate.project,
        author=request.user,
        name=name[:NAME_LENGTH],
        document=changed,
        edition=edition,
        key=FormKey.of(request),
    )
    if any(document.get(field) is not None for field in ("cost", *PRICES)):
        costs = reverse("wizard-edit", args=[alternative.pk, "testing"]) + "#costs"
        question = _("What would this alternative cost? No cheapest is named until it has a cost.")
        messages.info(request, format_html('{} <a href="{}">{}</a>', question, costs, _("Give its cost")))
    return redirect(alternative)
