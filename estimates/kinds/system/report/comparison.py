"""Builds the report on several systems, of which the first is the baseline.

It leads with downtime where all have repair times, and else with the time to failure.
"""

import math
from collections.abc import Sequence
from functools import partial

from estimates.kinds.system.diagram.drawing import drawing_of
from estimates.kinds.system.report.charts import SystemInput, downtime_chart, lives_chart, survival_chart
from estimates.kinds.system.report.single import STYLESHEET, limits_tab
from estimates.reports.answer import Answer
from estimates.reports.blocks import (
    Aside,
    Block,
    Content,
    Paragraph,
    Report,
    Section,
    Strong,
    Tab,
    Table,
    Text,
    figures_table,
)
from estimates.reports.notices import cautions_in, comparison_warnings
from reliability.engine.comparison import Comparison
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.figures import duration, estimated_chance, number, times
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_word


def system_comparison(subjects: Sequence[SystemInput], comparison: Comparison, names: Sequence[Text]) -> Report:
    tabs = [
        Tab("answer", _("Answer"), partial(_answer, subjects, comparison, names)),
        Tab("life", _("With no repairs"), partial(_life, subjects, comparison, names), summarised=["lives"]),
        Tab("diagrams", _("The diagrams"), partial(_diagrams, subjects, names)),
        limits_tab([subject.result for subject in subjects]),
    ]
    return Report(_("Comparison of alternatives"), tabs, [STYLESHEET])


def _are_repaired(subjects: Sequence[SystemInput]) -> bool:
    return all(subject.result.availability is not None for subject in subjects)


def _answer(subjects: Sequence[SystemInput], comparison: Comparison, names: Sequence[Text]) -> Content:
    warnings = [caution.text for caution in cautions_in(comparison_warnings(subjects, comparison))]
    assumed = " ".join(dict.fromkeys(filter(None, (words.assumed_causes(subject.result) for subject in subjects))))
    judged = [_with_verdict(name, subject) for name, subject in zip(names, subjects, strict=True)]
    if _are_repaired(subjects):
        verdict, context, chart = _least_downtime(subjects), "", downtime_chart(subjects)
        overview = _downtime_table(subjects, judged)
    else:
        verdict, context, chart = _longest_life(subjects), _("That is with no repairs."), lives_chart(subjects)
        overview = _lives_table(subjects, comparison, judged)
    causes = _causes(subjects, names)
    return Answer(
        verdict=verdict,
        context=context,
        chart=chart,
        assumed=assumed,
        caveat="".join(warnings[:1]),
        notes=warnings[1:],
        sections=[
            Section("overview", _("The alternatives"), [overview]),
            Section("shares", causes.caption, [causes]),
        ],
    ).content()


def _life(subjects: Sequence[SystemInput], comparison: Comparison, names: Sequence[Text]) -> Content:
    lives: list[Block] = []
    if _are_repaired(subjects):
        lives = [Paragraph(_longest_life(subjects)), _lives_table(subjects, comparison, names), lives_chart(subjects)]
    return Content(
        sections=[
            Section("lives", _("Time to failure: longer is better"), lives),
            Section("survival", _("Chance of running without a failure"), [survival_chart(subjects)]),
        ]
    )


def _diagrams(subjects: Sequence[SystemInput], names: Sequence[Text]) -> Content:
    diagrams: list[Block] = []
    for subject, name in zip(subjects, names, strict=True):
        diagrams += [Paragraph(name), drawing_of(subject.result)]
    return Content(sections=[Section("diagrams", _("The diagrams"), diagrams)])


def _least_downtime(subjects: Sequence[SystemInput]) -> str:
    hours = [subject.result.downtime_per_year or 0 for subject in subjects]
    least, baseline, best = min(hours), subjects[0].name, subjects[hours.index(min(hours))].name
    if math.isclose(least, max(hours)):
        sentence = _("These systems are down equally long: about {time} a year.")
    elif math.isclose(least, hours[0]):
        sentence = _("No alternative is down less than “{baseline}”, at about {time} a year.")
    elif duration(least) == duration(hours[0]):
        sentence = _("“{name}” is down least, but only just: about {time} a year, as “{baseline}” is.")
    else:
        sentence = _("“{name}” is down least: about {time} a year, against {other} for “{baseline}”.")
    return sentence.format(name=best, baseline=baseline, time=duration(least), other=duration(hours[0]))


def _longest_life(subjects: Sequence[SystemInput]) -> str:
    baseline, best = subjects[0], max(subjects, key=lambda subject: subject.result.mttf)
    life, baseline_life = duration(best.result.mttf), duration(baseline.result.mttf)
    if all(math.isclose(subject.result.mttf, baseline.result.mttf) for subject in subjects):
        sentence = _("These systems last equally long.")
    elif math.isclose(best.result.mttf, baseline.result.mttf):
        sentence = _("No alternative lasts longer than “{name}”.").format(name=baseline.name)
    elif life == baseline_life:
        sentence = _("“{name}” lasts longest, but only just: about {time}, as “{baseline}” does.").format(
            name=best.name, time=life, baseline=baseline.name
        )
    else:
        sentence = _("“{name}” lasts longest: about {time}, against {other} for “{baseline}”.").format(
            name=best.name, time=life, other=baseline_life, baseline=baseline.name
        )
    return sentence


def _with_verdict(name: Text, subject: SystemInput) -> Text:
    if not (asked := subject.result.requirement):
        return name
    return name, Aside(f"{_('Requirement')}: {words.with_repairs_or_not(verdict_word(asked.verdict), asked)}")


def _downtime_table(subjects: Sequence[SystemInput], names: Sequence[Text]) -> Table:
    baseline = subjects[0]
    rows = [
        (
            name,
            words.availability(subject.result.unavailability),
            Strong(words.compared_time(subject.result.downtime_per_year or 0)),
            _more_downtime(subject.result, baseline.result) if place else "",
            words.outages(subject.result.outages_per_year),
        )
        for place, (subject, name) in enumerate(zip(subjects, names, strict=True))
    ]
    against = _("Against “{name}”").format(name=baseline.name)
    headings = (_("Availability"), _("Downtime a year"), against, _("Outages a year"))
    return figures_table(_("The alternatives"), _("Alternative"), headings, rows)


def _more_downtime(result: SystemResult, baseline: SystemResult) -> str:
    """Returns the difference in downtime a year, which two rounded figures would hide or overstate."""
    own, other = result.unavailability or 0, baseline.unavailability or 0
    return "0" if math.isclose(own, other) else ("+" if own > other else "−") + words.downtime(abs(own - other))


def _lives_table(subjects: Sequence[SystemInput], comparison: Comparison, names: Sequence[Text]) -> Table:
    headings = [
        _("Time to failure"),
        _("Against “{name}”").format(name=subjects[0].name),
        _("Chance that it is the longest"),
    ]
    rows: list[list[Text]] = [
        [
            name,
            Strong(words.compared_time(subject.result.mttf)),
            times(1 / standing.ratio) if place else "",
            estimated_chance(standing.chance_best),
        ]
        for place, (subject, standing, name) in enumerate(zip(subjects, comparison.standings, names, strict=True))
    ]
    # Where only some have repair times, this table alone shows their downtime.
    if len({subject.result.availability is None for subject in subjects}) > 1:
        headings += [_("Availability"), _("Downtime a year")]
        for row, subject in zip(rows, subjects, strict=True):
            row += [words.availability(subject.result.unavailability), words.downtime(subject.result.unavailability)]
    return figures_table(_("With no repairs"), _("Alternative"), tuple(headings), rows)


def _causes(subjects: Sequence[SystemInput], names: Sequence[Text]) -> Table:
    results = [subject.result for subject in subjects]
    title, shares = _("Share of downtime"), [result.part_downtime_shares or {} for result in results]
    if not all(shares):
        title, shares = _("Share of failures, with no repairs"), [result.part_shares for result in results]
    parts = [part for part in words.PART_NAMES if any(part in own for own in shares)]
    rows = [
        (
            (name, Aside(words.weakest(result))) if _are_repaired(subjects) else name,
            *(words.share_of_failures(own.get(part, 0)) for part in parts),
            number(len(result.single_points) + sum(cause.single_point for cause in result.common_causes)),
        )
        for result, own, name in zip(results, shares, names, strict=True)
    ]
    return figures_table(title, _("Alternative"), (*map(words.part_name, parts), _("Single points of failure")), rows)
