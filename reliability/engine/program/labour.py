"""Estimates person-days by the norms of decree 91."""

from collections.abc import Mapping

from reliability.engine.editions.edition import Edition
from reliability.engine.limits import Limits
from reliability.engine.program.result import Factor, Labour

LABOUR_CATEGORIES = ("1", "2", "3")
NOVELTY_CATEGORIES = ("A", "B", "C")
STAGES = ("requirements", "draft", "technical", "working", "deployment")
NORMED_LINES = Limits(400, 50_000)
# The one stage that ready-made modules shorten.
REUSE_STAGE = "working"
_PLAINEST_CATEGORY = 3
_DEFAULT_NOVELTY = "B"


def labour(factors: Mapping[str, Factor], reuse: float, edition: Edition) -> Labour:
    """Returns the person-days, factor · L^exponent · K_слож · K_нов · K_С.Р, split over the stages."""
    traits = [row.value for row in factors["complexity"].rows if row.table == "complexity.trait_category"]
    category = int(min(traits, default=_PLAINEST_CATEGORY))
    letters = [row.key.partition("-")[0] for row in factors["novelty"].rows]
    novelty = letters[0] if letters and letters[0] in NOVELTY_CATEGORIES else _DEFAULT_NOVELTY

    lines = factors["lines"].value
    scale, exponent = (edition.table(table)[str(category)] for table in ("labour.factor", "labour.exponent"))
    days = scale.value * lines**exponent.value
    days *= factors["complexity"].value * factors["novelty"].value * factors["tools"].value
    stages = {stage: days * edition.table("labour.stage")[f"{novelty}/{stage}"].value for stage in STAGES}
    stages[REUSE_STAGE] *= reuse
    return Labour(
        category=category,
        novelty=novelty,
        factor=scale.value,
        exponent=exponent.value,
        source=scale.source,
        status=scale.status,
        stages=stages,
        extrapolated=not NORMED_LINES.admit(lines),
    )
