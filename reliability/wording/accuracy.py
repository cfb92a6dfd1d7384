"""A score of the model's accuracy as a table's cells."""

from reliability.engine.program.track_record import WITHIN, Score
from reliability.wording.figures import percent, times
from reliability.wording.language import gettext as _


def score_headings() -> list[str]:
    within = (_("Within ×{factor}").format(factor=factor) for factor in WITHIN)
    return [_("Median error"), *within, _("In the 90% band")]


def score_cells(score: Score) -> list[str]:
    shares = (percent(round(share, 2), 3) for share in (*score.within.values(), score.coverage))
    return [times(score.median_error_factor, 2), *shares]
