"""Sets several logs side by side."""

import math
from collections.abc import Sequence

from estimates.kinds.growth.input_tables import compared_inputs_sections
from estimates.kinds.growth.inputs import log_inputs
from estimates.kinds.growth.summary import LogInput, caption, count_band, count_text, short_figures, time_text
from estimates.reports.axes import axis_around
from estimates.reports.blocks import (
    Aside,
    Axis,
    Block,
    Chart,
    Column,
    Curve,
    CurveChart,
    Headline,
    Report,
    Section,
    Table,
    Text,
    figures_table,
)
from estimates.reports.notices import comparison_warnings
from reliability.engine.comparison import Comparison
from reliability.engine.growth.result import GrowthResult
from reliability.engine.problems import excerpt
from reliability.wording import growth as words
from reliability.wording.figures import NO_VALUE, between, estimated_chance, number
from reliability.wording.language import gettext as _
from reliability.wording.ship import verdict_sentence


def log_comparison(subjects: Sequence[LogInput], comparison: Comparison, names: Sequence[Text]) -> Report:
    results = [subject.result for subject in subjects]
    trend, life, release = (label for label, _value in short_figures(results[0])[:3])
    headings = (trend, life, _("Failures to expect"), _("Chance that the goal is met today"), release)
    rows = [((name, Aside(caption(one))), *_figures(one)) for name, one in zip(names, results, strict=True)]
    sections = [
        Section("overview", _("The logs"), [figures_table(_("The logs"), _("Failure log"), headings, rows)]),
        Section("ship", _("The decision to ship"), _decisions(subjects, names)),
        Section("total", _("Failures in all"), _totals(subjects, names)),
        *compared_inputs_sections(subjects, log_inputs),
    ]
    headline = Headline(_sentence(subjects, comparison), _("Rates are those under the test's own load."))
    return Report.one_page(_("Comparison of logs"), [headline, *comparison_warnings(subjects, comparison)], sections)


def _sentence(subjects: Sequence[LogInput], comparison: Comparison) -> str:
    chances = [standing.chance_best for standing in comparison.standings]
    if not all(map(math.isfinite, chances)):
        return _("These logs cannot be ranked: each needs a failure rate, in a unit like the others'.")
    best = subjects[chances.index(max(chances))]
    if sum(one.result.rate == best.result.rate for one in subjects) > 1:
        return _likeliest_to_ship(subjects) or _("Several logs share the lowest present failure rate.")
    return _("“{name}” is the likeliest to have the lowest failure rate now: {rate}. The chance is {chance}.").format(
        name=best.name,
        rate=f"{number(best.result.rate[1], 2)} {words.per_unit(best.result.unit)}",
        chance=estimated_chance(max(chances)),
    )


def _likeliest_to_ship(subjects: Sequence[LogInput]) -> str:
    """Ranks logs by their chances on their own days of release, where every one has such a chance."""
    ships = (one.result.ship for one in subjects)
    chances = [one.chance for one in ships if one and one.chance is not None and one.verdict != "cannot_tell"]
    if len(chances) < len(subjects) or len(set(map(estimated_chance, chances))) == 1:
        return ""
    best = chances.index(max(chances))
    rival = 0 if estimated_chance(chances[0]) != estimated_chance(chances[best]) else chances.index(min(chances))
    sentence = _("“{name}” is likeliest to meet its goal at its release: {best}, against {other} for “{rival}”.")
    return sentence.format(
        name=subjects[best].name,
        best=estimated_chance(chances[best]),
        rival=subjects[rival].name,
        other=estimated_chance(chances[rival]),
    )


def _figures(result: GrowthResult) -> tuple[Text, ...]:
    trend, life, release = (value for _label, value in short_figures(result)[:3])
    if result.basis == "nothing" or not result.forecast:
        return trend, life, NO_VALUE, NO_VALUE, release
    first = result.forecast[0]
    ahead = _("{band} in {span}").format(band=count_band(first.failures), span=time_text(first.ahead, result))
    chance = estimated_chance(result.release.chance) if result.release else NO_VALUE
    return trend, (life, Aside(between(result.mttf))), (count_text(first.failures[2]), Aside(ahead)), chance, release


def _decisions(subjects: Sequence[LogInput], names: Sequence[Text]) -> list[Block]:
    """Returns each log's own verdict, where it has a day of release or open bugs that the figures do not show."""
    named = zip(names, (subject.result for subject in subjects), strict=True)
    rows = [(name, verdict_sentence(result)) for name, result in named if result.ship or result.bugs]
    return [Table(_("The decision to ship"), [Column(_("Failure log")), Column(_("Verdict"))], rows)] if rows else []


def _totals(subjects: Sequence[LogInput], names: Sequence[Text]) -> list[Block]:
    results = [subject.result for subject in subjects]
    if len({one.unit for one in results}) > 1 or not any(one.observed for one in results):
        return []
    curves = [
        Curve(
            excerpt(subject.name),
            line.times,
            line.values,
            [f"{number(time)}: {count_text(total)}" for time, total in zip(line.times, line.values, strict=True)],
            tone=place,
        )
        for place, subject in enumerate(subjects, 1)
        if (line := subject.result.cumulative).times
    ]
    title = f"{_('Testing')}, {words.unit_name(results[0].unit)}"
    rows = [(name, number(one.observed, 6), count_text(one.failures)) for name, one in zip(names, results, strict=True)]
    x = Axis(title, 0, max(one.observed for one in results))
    y = axis_around(_("Failures in all"), [1, *(total for one in curves for total in one.y)], from_zero=True)
    table = figures_table(y.title, _("Failure log"), (title, y.title), rows)
    return [Chart(CurveChart(x, y, curves, is_numbered=False, height=360), table, prints_table=False)]
