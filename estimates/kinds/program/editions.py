"""Shows what another edition does to a program, and asks again for the answers that it has retired."""

import math
from collections.abc import Sequence

from estimates.editor.versions import PageState
from estimates.kinds.presentation import EditionEffects
from estimates.kinds.program.wizard.drafts import WizardEditor
from estimates.kinds.program.wizard.questions import CHECK
from estimates.models import Estimate
from estimates.reports.blocks import Column, Strong, Symbol, Table, Text
from estimates.web import SignedInRequest
from reliability.engine.editions.edition import Edition
from reliability.engine.program.impact import EditionImpact
from reliability.engine.program.result import ProgramResult
from reliability.engine.results import divide
from reliability.wording.answers import factor_title, factor_value
from reliability.wording.figures import number, times
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_word


def _figures(before: ProgramResult, after: ProgramResult) -> Table:
    values = {
        _("λ, per hour"): (before.rate, after.rate),
        _("Mean time to failure, hours"): (before.mttf, after.mttf),
        _("Faults before testing"): (before.faults_initial, after.faults_initial),
        _("Faults left after testing"): (before.faults_remaining, after.faults_remaining),
        _("Testing, hours"): (before.test_hours, after.test_hours),
        _("Testing that the requirement needs, hours"): (_hours_needed(before), _hours_needed(after)),
        _("Labour, person-days"): (before.labour_days, after.labour_days),
    }
    lines: list[Sequence[Text]] = [
        (name, number(old), Strong(number(new)), _ratio(old, new))
        for name, (old, new) in values.items()
        if math.isfinite(old) and math.isfinite(new)
    ]
    if before.requirement and after.requirement:
        was, becomes = (verdict_word(check.verdict) for check in (before.requirement, after.requirement))
        lines.append((_("Meets the requirement"), was, Strong(becomes), ""))
    return Table(_("Before and after"), _columns(_("Figure")), lines)


def _hours_needed(result: ProgramResult) -> float:
    return result.requirement.test_hours_needed if result.requirement else math.nan


def _factors(before: ProgramResult, after: ProgramResult) -> Table | None:
    """The coefficients that differ, of those that this estimate uses."""
    rows: list[Sequence[Text]] = [
        (
            (factor_title(new), " ", Symbol(new.symbol)),
            factor_value(old),
            Strong(factor_value(new)),
            _ratio(old.value, new.value),
        )
        for new in after.trace
        if (old := before.factors.get(new.name)) and old.value != new.value and (new.power or new.rows)
    ]
    return Table(_("The coefficients behind it"), _columns(_("Factor")), rows) if rows else None


def _columns(first: str) -> list[Column]:
    return [Column(first), *(Column(name, numeric=True) for name in (_("Before"), _("After"), _("Difference")))]


def _ratio(old: float, new: float) -> str:
    return _("the same") if math.isclose(old, new) else times(divide(new, old))


def _ask_again(request: SignedInRequest, estimate: Estimate, edition: Edition) -> str:
    editor = WizardEditor(request, PageState(), estimate.project, estimate)
    editor.draft.edition_id = edition.id
    editor.keep(editor.draft.answers)
    return editor.url(CHECK.slug, errors="")


EDITION_EFFECTS = EditionEffects[ProgramResult](
    rate_ratio=lambda old, new: EditionImpact(old, new).ratio,
    tables=lambda before, after: (_figures(before, after), _factors(before, after)),
    ask_again=_ask_again,
)
