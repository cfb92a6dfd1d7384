"""Scales the components' usage shares so that they add up to 1."""

import math

from estimates.editor.drafts import Answers
from estimates.editor.fields import Context
from estimates.editor.sheets.cells import Row, is_blank
from reliability.engine.architecture.checks import sums_to_one
from reliability.engine.limits import AMOUNT
from reliability.engine.problems import Refusal
from reliability.reading.numbers import Quantity, read_number

# Counts of calls, or percentages with no sign, are as good as shares once they are normalised.
_WEIGHT = Quantity(AMOUNT, is_share=True)


def sum_to_normalise(answers: Answers, context: Context) -> float | None:
    """Gives the sum of the usage shares, if dividing by it would mend them."""
    weights = _weights(answers, context)
    total = math.fsum(weights)
    is_allowed = "allow_unnormalised" in answers["settings"][0] and max(weights, default=0) <= 1
    return total if total and not sums_to_one(total) and not is_allowed else None


def normalise(answers: Answers, context: Context) -> None:
    weights = _weights(answers, context)
    if total := math.fsum(weights):
        for row, weight in zip(_components(answers), weights, strict=True):
            # Each is then off by at most 5·10⁻⁷ of itself, and so is their sum.
            row["PU"] = float(f"{weight / total:.7g}")


def _components(answers: Answers) -> list[Row]:
    return [row for row in answers["components"] if not is_blank(row)]


def _weights(answers: Answers, context: Context) -> list[float]:
    """Reads every component's share, or none if one is missing or unreadable."""
    shares = [row.get("PU", "") for row in _components(answers)]
    try:
        return [read_number(one, _WEIGHT, context.decimal_mark) if isinstance(one, str) else one for one in shares]
    except Refusal:
        return []
