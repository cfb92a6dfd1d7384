"""Says which one change, or which answer, would move a program's figures most."""

import math

from estimates.kinds.program.report.uncertainty import is_untested, supported_swings
from estimates.reports.blocks import Text
from reliability.engine.program.result import ProgramResult, Swing
from reliability.engine.program.testing import effectiveness_of
from reliability.wording.answers import factor_range, factor_title
from reliability.wording.figures import at_least, number, percent
from reliability.wording.language import gettext as _
from reliability.wording.terms import factor_name

_LONGER = 1.5


def greatest_change(result: ProgramResult) -> Text:
    """Returns the testing that would meet a missed requirement, or else whatever moves the rate by the most."""
    if needed := _testing_needed(result):
        return needed
    swings = [one for one in supported_swings(result) if not one.name.startswith("testing")]
    candidates = [_longer_testing(result), _costliest_answer(result), *(_swing(result, one) for one in swings[:1])]
    ratio, words = max(candidates, key=lambda candidate: candidate[0])
    return words if ratio > 1 else ""


def _testing_needed(result: ProgramResult) -> str:
    asked = result.requirement
    if not asked or asked.met or asked.length_needed is None or not math.isfinite(asked.length_needed):
        return ""
    words = _("Test {length} times as long as usual, for an even chance of meeting the requirement.")
    if asked.Q_needed > result.testing_seen:
        words = _("Testing alone will not meet it: that takes {length} times the usual time, beyond all public data.")
    elif "testing.hours" in result.factors:
        words = _("Test for {hours} h, for an even chance of meeting the requirement.")
    return words.format(length=at_least(asked.length_needed), hours=at_least(asked.test_hours_needed))


def _longer_testing(result: ProgramResult) -> tuple[float, str]:
    usual = result.factors["testing"].default
    if not (usual and result.test_length and math.isfinite(result.test_length)):
        return 1, ""
    ratio = effectiveness_of(result.test_length * _LONGER, usual) / result.Q
    words = _("Test {share} longer, for {fewer} fewer failures.")
    if result.method.counts_incidents:
        words = _("Test {share} longer, for {fewer} fewer incidents.")
    return ratio, words.format(share=percent(_LONGER - 1), fewer=percent(round(1 - 1 / ratio, 2)))


def _swing(result: ProgramResult, swing: Swing) -> tuple[float, str]:
    words = _("Answer “{name}”. It could multiply the figures by {low} to {high}.")
    if swing.answered:
        words = _("Narrow down “{name}”, given as {range}. It could multiply the figures by {low} to {high}.")
    if not swing.low > 0 < result.rate:
        return 1, ""
    return swing.high / swing.low, words.format(
        name=factor_name(swing.name, result.trace),
        range=factor_range(result.factors[swing.name]),
        low=number(swing.low / result.rate, 2),
        high=number(swing.high / result.rate, 2),
    )


def _costliest_answer(result: ProgramResult) -> tuple[float, str]:
    plans = [one for metric in ("D", "S") for one in result.factors_of(metric) if not is_untested(result, one.name)]
    worst = max(plans, key=lambda factor: factor.effect)
    words = _("Look again at the answer to “{name}”. It multiplies the failures of a typical project by {ratio}.")
    return worst.effect, words.format(name=factor_title(worst), ratio=number(worst.effect, 2))
