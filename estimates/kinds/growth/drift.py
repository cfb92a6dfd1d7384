"""Shows how a log's forecast has moved from one revision to the next."""

import datetime

from estimates.kinds.growth.charts import FORECAST, FOUND
from estimates.kinds.growth.summary import LogInput, count_text
from estimates.reports.axes import axis_around
from estimates.reports.blocks import Axis, Block, Chart, Curve, CurveChart, Mark, Section, figures_table
from reliability.engine.growth.result import Milestone
from reliability.engine.requirement import LIKELY
from reliability.engine.results import Record
from reliability.wording import growth as words
from reliability.wording.figures import NO_VALUE, at_least, estimated_chance, number
from reliability.wording.language import gettext as _
from reliability.wording.ship import when


class _Saved(Record):
    """Holds an entry of `history.log_history`."""

    number: int
    observed: float
    failures: int
    milestones: tuple[Milestone, ...] = ()
    until: datetime.date | None = None
    chance: float = 0
    serious_open: int | None = None


def drift_sections(subject: LogInput) -> list[Section]:
    saved, unit = list(map(_Saved.model_validate, subject.history)), subject.result.unit
    if len(saved) < 2:
        return []
    if subject.result.ship:
        return [Section("drift", _("How the chance on the day has moved"), [_chances(saved, unit)])]
    return [Section("drift", _("How the date has moved"), [_dates(saved, unit)])]


def last_move(subject: LogInput) -> str:
    """Says what the chance on the day was before the latest testing, if a revision tells."""
    result = subject.result
    earlier = [one for one in map(_Saved.model_validate, subject.history) if one.observed < result.observed]
    if not (earlier and result.ship):
        return ""
    return _("At the last update ({when}), the chance on the day was {chance}.").format(
        when=when(earlier[-1].until, earlier[-1].observed, result.unit), chance=estimated_chance(earlier[-1].chance)
    )


def _chances(saved: list[_Saved], unit: str) -> Block:
    has_open = any(one.serious_open is not None for one in saved)
    headings = (_("End of observation"), _("Failures"), _("Chance on the day"), _("Serious bugs open"))[: 3 + has_open]
    rows = [
        (
            str(one.number),
            when(one.until, one.observed, unit),
            count_text(one.failures),
            estimated_chance(one.chance),
            NO_VALUE if one.serious_open is None else count_text(one.serious_open),
        )[: len(headings) + 1]
        for one in saved
    ]
    notes = [f"{row[1]}: {row[3]}" for row in rows]
    curve = Curve(
        headings[2], [one.number for one in saved], [one.chance for one in saved], notes, (), FORECAST, "joined"
    )
    y, marks = Axis(headings[2], 0, 1, is_share=True), [Mark(_("80% sure"), y=LIKELY)]
    table = figures_table(_("How the chance on the day has moved"), _("Revision"), headings, rows)
    return Chart(CurveChart(_revisions(saved), y, [curve], marks, is_numbered=False, height=260), table)


def _revisions(saved: list[_Saved]) -> Axis:
    first, last = saved[0].number, saved[-1].number
    return Axis(_("Revision"), first - 0.2, last + 0.2, label=lambda at: "" if at % 1 else number(at))


def _dates(saved: list[_Saved], unit: str) -> Block:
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
    plot = CurveChart(_revisions(saved), y, [curve for curve in curves if curve.x], is_numbered=False, height=300)
    return Chart(plot, table, prints_table=False)
