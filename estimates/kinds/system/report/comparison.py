"""The report on several systems. The first is the baseline."""

import math
from collections.abc import Sequence

from estimates.kinds.system.diagram.drawing import drawing_of
from estimates.kinds.system.report.charts import SystemInput, lives_chart, survival_chart
from estimates.kinds.system.report.single import STYLESHEET, closing_sections
from estimates.reports.blocks import Aside, Block, Column, Headline, Paragraph, Report, Section, Strong, Table, Text
from estimates.reports.notices import comparison_warnings
from reliability.engine.comparison import Comparison
from reliability.wording import system as words
from reliability.wording.figures import duration, estimated_chance, number, short_duration, times
from reliability.wording.language import gettext as _
from reliability.wording.verdicts import verdict_word


def system_comparison(subjects: Sequence[SystemInput], comparison: Comparison, names: Sequence[Text]) -> Report:
    diagrams: list[Block] = []
    for subject, name in zip(subjects, names, strict=True):
        diagrams += [Paragraph(name), drawing_of(subject.result)]
    sections = [
        Section("overview", _("The alternatives"), [_overview(subjects, comparison, names)]),
        Section("lives", _("Time to failure: longer is better"), [lives_chart(subjects)]),
        Section("survival", _("Chance of running without a failure"), [survival_chart(subjects)]),
        Section("shares", _("What brings the system down"), [_causes(subjects, names)]),
        Section("diagrams", _("The diagrams"), diagrams),
        *closing_sections([subject.result for subject in subjects]),
    ]
    opening = [_headline(subjects), *comparison_warnings(subjects, comparison)]
    return Report.one_page(_("Comparison of alternatives"), opening, sections, STYLESHEET)


def _headline(subjects: Sequence[SystemInput]) -> Headline:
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
    context = _("That is with no repairs.")
    down = [subject.result.downtime_per_year for subject in subjects]
    if len(known := [hours for hours in down if hours is not None]) == len(down) and min(known) < max(known):
        context += " " + _("With repairs, “{name}” is down least: about {time} a year.").format(
            name=subjects[down.index(min(known))].name, time=duration(min(known))
        )
    return Headline(sentence, context)


def _overview(subjects: Sequence[SystemInput], comparison: Comparison, names: Sequence[Text]) -> Table:
    headings = (
        _("Time to failure"),
        _("Against “{name}”").format(name=subjects[0].name),
        _("Chance of being best"),
        _("Availability"),
        _("Downtime a year"),
    )
    rows = []
    for place, (subject, standing, name) in enumerate(zip(subjects, comparison.standings, names, strict=True)):
        result = subject.result
        verdict = result.requirement and f"{_('Requirement')}: {verdict_word(result.requirement.verdict)}"
        rows.append(
            (
                (name, Aside(verdict)) if verdict else name,
                Strong(short_duration(result.mttf)),
                times(1 / standing.ratio) if place else "",
                estimated_chance(standing.chance_best),
                words.availability(result.unavailability),
                words.downtime(result.unavailability),
            )
        )
    return Table(_("The alternatives"), [Column(_("Alternative")), *(Column(one, True) for one in headings)], rows)


def _causes(subjects: Sequence[SystemInput], names: Sequence[Text]) -> Table:
    parts = [part for part in words.PART_NAMES if any(part in subject.result.part_shares for subject in subjects)]
    headings = [*map(words.part_name, parts), _("Single points of failure")]
    rows = [
        (
            name,
            *(words.share_of_failures(subject.result.part_shares.get(part, 0)) for part in parts),
            number(len(subject.result.single_points)),
        )
        for subject, name in zip(subjects, names, strict=True)
    ]
    return Table(_("Share of failures"), [Column(_("Alternative")), *(Column(one, True) for one in headings)], rows)
