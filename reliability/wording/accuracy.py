"""Writes a score of the model's accuracy as a table's cells."""

from typing import Any

from reliability.engine.problems import excerpt
from reliability.engine.program.first_month import BLIND_GUESS, LARGE, MonthScore
from reliability.engine.program.track_record import WITHIN, Score
from reliability.wording.figures import exact, number, percent, times
from reliability.wording.language import gettext as _


def score_headings() -> list[str]:
    within = (_("Within ×{factor}").format(factor=factor) for factor in WITHIN)
    return [_("Median error"), *within, _("In the 90% band")]


def score_cells(score: Score) -> list[str]:
    return [times(score.median_error_factor, 2), *map(_whole_percent, (*score.within.values(), score.coverage))]


def fault_headings() -> tuple[str, ...]:
    return _("Projects"), *score_headings(), _("RMS error of log10")


def fault_cells(scored: dict[str, Any], key: str) -> list[str]:
    """Returns the cells of one group in the result of `relicast validate`. The key is "tables" or "calibrated"."""
    score = Score.from_json(scored[key])
    return [str(scored["projects"]), *score_cells(score), number(round(score.rms_log_error, 2), 3)]


def fault_rows(result: dict[str, Any], key: str) -> list[tuple[str, ...]]:
    tiers = [(_("Tier {name}").format(name=excerpt(name)), scored) for name, scored in result["tiers"].items()]
    lines = [(_("All"), result["all"]), *tiers, *((excerpt(name), scored) for name, scored in result["groups"].items())]
    return [(name, *fault_cells(scored, key)) for name, scored in lines]


def month_headings() -> tuple[str, ...]:
    blind = _("Error of always guessing {count}").format(count=exact(BLIND_GUESS))
    return _("Projects"), _("Median error"), blind, _("In the 90% band"), _("Predicted in all"), _("Actual in all")


def month_cells(scored: dict[str, Any]) -> list[str]:
    score = MonthScore(**scored)
    errors = (times(error, 2) for error in (score.median_error_factor, score.blind_error_factor))
    return [
        str(score.projects),
        *errors,
        _whole_percent(score.coverage),
        number(score.predicted, 3),
        exact(score.actual),
    ]


def month_rows(months: dict[str, Any]) -> list[tuple[str, ...]]:
    lines = [(_("All"), months["all"]), (_("{count} or more expected").format(count=LARGE), months["large"])]
    lines += [(excerpt(name), scored) for name, scored in months["groups"].items()]
    return [(name, *month_cells(scored)) for name, scored in lines if scored]


def _whole_percent(share: float) -> str:
    return percent(round(share, 2), 3)
