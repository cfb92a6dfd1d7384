"""Builds the report on several alternatives. The first is the baseline."""

import math
from collections.abc import Callable, Sequence

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import can_be_drawn, limits_section, sources_section
from estimates.kinds.program.report.choice import charted_rates, choice
from estimates.kinds.program.report.factor_chart import change
from estimates.kinds.program.report.plans import labour_against_rate
from estimates.kinds.program.report.rate_charts import rate_chart, survival_chart
from estimates.kinds.program.report.requirement import requirement_sentence
from estimates.kinds.program.report.uncertainty import band_note
from estimates.reports.blocks import (
    Aside,
    Block,
    Column,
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
from reliability.engine.comparison import Comparison, Standing
from reliability.engine.kind import Difference
from reliability.engine.program.contrast import BASIS, SERVICE, by_answer, measures
from reliability.engine.program.result import ProgramResult
from reliability.wording.answers import describe_answer, factor_range, factor_value, reason_for, stated_value
from reliability.wording.figures import (
    NO_VALUE,
    between,
    estimated_chance,
    exact,
    number,
    percent,
    short_duration,
)
from reliability.wording.headline import assumed_releases, load_sentence, measure_sentence
from reliability.wording.language import gettext as _
from reliability.wording.terms import factor_name, method_name


def comparison_report(subjects: Sequence[ProgramInput], comparison: Comparison, names: Sequence[Text]) -> Report:
    tabs = [
        Tab("answer", _("Answer"), lambda: choice(subjects, comparison, names)),
        Tab(
            "analysis",
            _("Analysis"),
            lambda: _analysis(subjects, comparison, names),
            summarised=["figures", "differences"],
        ),
    ]
    return Report(_("Comparison of alternatives"), tabs)


def _analysis(subjects: Sequence[ProgramInput], comparison: Comparison, names: Sequence[Text]) -> Content:
    results = [subject.result for subject in subjects]
    # Rates that measure different things never share a chart.
    by_measure: dict[str, list[ProgramInput]] = {}
    for subject in subjects:
        by_measure.setdefault(measure_sentence(subject.result), []).append(subject)

    def charts(blocks_of: Callable[[Sequence[ProgramInput]], Sequence[Block]]) -> list[Block]:
        blocks: list[Block] = []
        for measure, alike in by_measure.items() if all(map(can_be_drawn, results)) else ():
            blocks += [*([Paragraph(Strong(measure))] if len(by_measure) > 1 else []), *blocks_of(alike)]
        return blocks

    are_plans = all(result.method.forecasts_service for result in results)
    is_charted = len(charted_rates(subjects)) == len(subjects)
    ranking = _(
        "The chance of being best takes the tables' ratios as exact. They rest on the papers' hypothesis that faults "
        "are proportional to labour."
    )
    loads = {load_sentence(result) for result in results if not result.method.counts_incidents}
    load = _("The alternatives run at different loads.") if len(loads) > 1 else "".join(loads)
    figures = [
        _figures(subjects, comparison, names),
        Paragraph(f"{ranking} {load}", quiet=True),
        band_note(results[0].method),
    ]
    sections = [
        Section("rates", _("Failure rate: shorter is better"), [] if is_charted else charts(_rates)),
        Section(
            "survival",
            _("Chance of running without a failure"),
            [survival_chart(subjects).table] if is_charted else charts(_survival),
        ),
        Section("figures", _("The failure rate and its band"), figures),
        Section("differences", _("What differs, and by how much"), _differences(subjects, comparison)),
        Section("labour", _("Labour against failure rate"), charts(labour_against_rate), is_folded=are_plans),
        limits_section(results),
        sources_section(results),
    ]
    return Content(sections=sections)


def _rates(subjects: Sequence[ProgramInput]) -> list[Block]:
    return [rate_chart(subjects)]


def _survival(subjects: Sequence[ProgramInput]) -> list[Block]:
    band = _("The shaded band is that of “{name}”.").format(name=subjects[0].name)
    return [survival_chart(subjects), Paragraph(band, quiet=True)]


def _figures(subjects: Sequence[ProgramInput], comparison: Comparison, names: Sequence[Text]) -> Table:
    headings = (_("λ, per hour"), _("Time to failure"), _("Faults left"), _("Chance of being best"))
    rows: list[tuple[Text, ...]] = [
        (
            (name, Aside(_basis(subject))) if comparison.warnings else name,
            (Strong(number(subject.result.rate, 2)), Aside(between(subject.result.interval.rate))),
            (short_duration(subject.result.mttf), Aside(_outages(subject.result))),
            number(subject.result.faults_remaining, 2),
            estimated_chance(standing.chance_best),
        )
        for subject, standing, name in zip(subjects, comparison.standings, names, strict=True)
    ]
    return figures_table(_("The failure rate and its band"), _("Alternative"), headings, rows)


def _outages(result: ProgramResult) -> str:
    return _("outage: {time}").format(time=short_duration(1 / result.lambda_critical)) if result.lambda_critical else ""


def _differences(subjects: Sequence[ProgramInput], comparison: Comparison) -> list[Block]:
    baseline = subjects[0]
    note = _("An alternative's effects multiply to its ratio against “{name}”, with nothing left over.")
    blocks: list[Block] = [Paragraph(note.format(name=baseline.name), quiet=True)]
    for subject, standing in zip(subjects[1:], comparison.standings[1:], strict=True):
        if measures(subject.result) != measures(baseline.result):
            blocks.append(Paragraph((Strong(subject.name), Aside(f"{_basis(subject)}: {_('not comparable')}"))))
            continue
        rows: list[tuple[Text, ...]] = [
            (
                factor_name(part.name, subject.result.trace, baseline.result.trace),
                _answer(baseline, part.name),
                _answer(subject, part.name),
                _effect(part, standing),
            )
            for part in by_answer(standing.differences)
        ]
        before, after = _other_answers(baseline), _other_answers(subject)
        rows += [(name, before[name], after[name], _("none")) for name in before if before[name] != after[name]]
        heading = (Strong(subject.name), " ", change(standing.ratio))
        if rows:
            columns = [*map(Column, (_("Question"), baseline.name, subject.name)), Column(_("Effect on λ"), True)]
            blocks += [Paragraph(heading), Table(subject.name, columns, rows)]
        else:
            blocks.append(Paragraph((*heading, Aside(_("The same answers as “{name}”.").format(name=baseline.name)))))
    return blocks


def _other_answers(subject: ProgramInput) -> dict[str, str]:
    """Returns the answers that are no factor of λ."""
    amounts = {
        _("Time to repair, hours"): subject.document.get("mttr"),
        _("Cost"): subject.result.cost,
        _("Cost of an escaped bug"): subject.result.fault_cost,
        _("Test rigs"): subject.document.get("test_rigs"),
    }
    required = requirement_sentence(subject) if subject.result.requirement else NO_VALUE
    return {_("Requirement"): required} | {
        name: NO_VALUE if one is None else exact(one) for name, one in amounts.items()
    }


def _answer(subject: ProgramInput, name: str) -> Text:
    if name == BASIS:
        return _basis(subject)
    if name == SERVICE and subject.result.service:
        return assumed_releases(subject.result.service)
    factor = subject.result.factors.get(name)
    if factor is None:
        is_usual = name in ("testing.length", "testing.hours") and subject.result.test_length == 1
        return _("As long as usual") if is_usual else NO_VALUE
    reason = reason_for(factor, subject.document)
    if name == "testing.length":
        return (stated_value(factor), Aside("; ".join(filter(None, [factor_range(factor), reason]))))
    return (describe_answer(factor), Aside(f"{factor_value(factor)} — {reason}" if reason else factor_value(factor)))


def _effect(part: Difference, standing: Standing) -> Text:
    if math.isclose(part.factor, 1):
        return _("none")
    effect = Strong(change(part.factor))
    shares = [other.share for other in standing.differences if other.share]
    # Shares mislead when some effects work against the others.
    if part.share and len(shares) > 1 and all(share > 0 for share in shares):
        return (effect, Aside(_("{share} of the change").format(share=percent(part.share))))
    return effect


def _basis(subject: ProgramInput) -> str:
    return f"{method_name(subject.result.method)}, {subject.result.edition.name}"
