"""How a log's forecast has moved from one revision to the next."""

import datetime
from dataclasses import dataclass

from estimates.kinds.growth.charts import FORECAST, FOUND
from estimates.kinds.growth.summary import count_text
from estimates.models import Estimate
from estimates.reports.axes import axis_around
from estimates.reports.blocks import Axis, Block, Chart, Curve, CurveChart, Section, figures_table
from reliability.engine.growth.result import Milestone, Release
from reliability.wording import growth as words
from reliability.wording.figures import at_least, number
from reliability.wording.language import gettext as _

_MAX_REVISIONS = 52


@dataclass(frozen=True)
class _Saved:
    number: int
    observed: float
    failures: int
    milestones: tuple[Milestone, ...]


def drift_sections(log: Estimate) -> list[Section]:
    """Reads only a few fields of each revision, whose document may be long."""
    unit, limit = log.revision.result["unit"], log.revision.result.get("release", {}).get("lambda")
    fields = ("number", "result__unit", "result__observed", "result__failures", "result__release")
    latest = log.revisions.order_by("-number").values_list(*fields)[:_MAX_REVISIONS]
    # Another goal or unit would move the date for a reason that is not the testing.
    saved = [
        _Saved(revision, observed, failures, Release.model_validate(release).milestones)
        for revision, own_unit, observed, failures, release in reversed(list(latest))
        if release and (own_unit, release["lambda"]) == (unit, limit) and observed
    ]
    return [Section("drift", _("How the date has moved"), [_chart(saved, unit)])] if len(saved) > 1 else []


def _chart(saved: list[_Saved], unit: str) -> Block:
    is_dated = all(one.date for revision in saved for one in revision.milestones if not one.reason)

    def height(revision: _Saved, one: Milestone) -> float:
        return one.date.toordinal() if is_dated and one.date else revision.observed + one.more

    def written(value: float) -> str:
        if is_dated:
            return words.date_text(datetime.date.fromordinal(min(round(value), datetime.date.max.toordinal())))
        return words.amount(at_least(value), unit)

    labels = (_("Even odds"), _("80% sure"))
    rows = [
        (
            str(revision.number),
            count_text(revision.failures),
            *(_("no date") if one.reason else written(height(revision, one)) for one in revision.milestones[:2]),
        )
        for revision in saved
    ]
    table = figures_table(_("How the date has moved"), _("Revision"), (_("Failures"), *labels), rows)
    curves = []
    for place, tone in ((1, FORECAST), (0, FOUND)):
        dated = [one for one in saved if not one.milestones[place].reason]
        heights = [height(one, one.milestones[place]) for one in dated]
        notes = [f"{_('Revision')} {one.number}: {written(y)}" for one, y in zip(dated, heights, strict=True)]
        curves.append(Curve(labels[place], [one.number for one in dated], heights, notes, (), tone, "joined"))
    heights = [y for curve in curves for y in curve.y]
    if not heights:
        return table
    y = axis_around(f"{_('Testing in all')}, {words.unit_name(unit)}", heights, from_zero=True)
    if is_dated:
        y = Axis(_("Release date"), max(min(heights) - 5, 1), max(heights) + 5, label=written)
    x = Axis(
        _("Revision"), saved[0].number - 0.2, saved[-1].number + 0.2, label=lambda at: "" if at % 1 else number(at)
    )
    plot = CurveChart(x, y, [curve for curve in curves if curve.x], is_numbered=False, height=300)
    return Chart(plot, table, prints_table=False)
