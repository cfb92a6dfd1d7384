"""Says which of several programs to choose, in one sentence, a chart and one table. The first is the baseline."""

import math
from collections.abc import Sequence
from dataclasses import replace

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import can_be_drawn, is_about_a_change, is_severe, plain_warning
from estimates.kinds.program.report.factor_chart import change
from estimates.kinds.program.report.rate_charts import rate_chart, survival_chart
from estimates.kinds.program.report.requirement import StatedRequirement, requirement_sentence, stated_requirements
from estimates.kinds.program.report.uncertainty import accuracy_link
from estimates.reports.answer import CHART_HEIGHT, Answer, featured, inputs_section
from estimates.reports.blocks import Aside, Caution, Column, Content, Paragraph, Section, Strong, Table, Text
from estimates.reports.costs import break_even, cheapest_sentence, cost_cell
from estimates.reports.notices import named_warnings, quoted_names
from estimates.reports.print.chapters import baseline_title
from estimates.reports.year.comparison import Alternative, shared_months, years_answer
from reliability.engine.comparison import Comparison, Standing
from reliability.engine.program.choosing import bill_of, verdict_under, year_under
from reliability.engine.program.contrast import SERVICE, by_answer, differences, measures
from reliability.engine.program.result import ProgramResult
from reliability.engine.requirement import Verdict
from reliability.engine.results import Notice
from reliability.engine.year.costs import Costs, overall_costs
from reliability.engine.year.document import HOURS_PER_MONTH
from reliability.wording import headline, monthly
from reliability.wording.answers import describe_answer, describe_length, factor_value
from reliability.wording.calibration import calibration_effect
from reliability.wording.figures import NO_VALUE, chance, duration, estimated_chance, number
from reliability.wording.inputs import answered_inputs, program_terms
from reliability.wording.language import gettext as _
from reliability.wording.language import label
from reliability.wording.plans import describe_releases
from reliability.wording.terms import factor_name, method_name
from reliability.wording.verdicts import describe_requirement, verdict_word
from reliability.wording.warnings import warning_message

# A heading, and a cell for each alternative.
Figures = tuple[Text, Sequence[Text]]

_MAX_REQUIREMENTS = 2
_MAX_CHANGES = 3


def choice(subjects: Sequence[ProgramInput], comparison: Comparison, names: Sequence[Text]) -> Content:
    headings = [
        (name, Aside("" if (differs := what_differs(one, subjects[0])) == one.name else differs))
        for one, name in zip(subjects, names, strict=True)
    ]
    if have_years(subjects):
        shape = _by_years(subjects, headings)
    else:
        shape = _by_rates(subjects, comparison.standings, headings)
    grave = named_warnings(subjects, is_severe, _about_the_plan)
    notes = [
        *map(warning_message, comparison.warnings),
        *named_warnings(subjects, lambda warning: not is_severe(warning), plain_warning),
    ]
    if len(rivals_of(subjects)) < len(subjects):
        shape = replace(shape, caveat=notes.pop(0))
    given = inputs_section(answered_inputs(subjects[0].document, subjects[0].result))
    given = replace(given, title=baseline_title(subjects[0]))
    assumed = (_calibrated(subjects), shape.assumed)
    content = replace(shape, assumed=assumed, notes=notes, sections=[*shape.sections, given]).content()
    return replace(content, opening=[*content.opening, *map(Caution, grave)])


def _calibrated(subjects: Sequence[ProgramInput]) -> str:
    names = quoted_names([one for one in subjects if calibration_effect(one.result)])
    return names and _("The figures for {names} are calibrated on finished projects.").format(names=names) + " "


def _about_the_plan(warning: Notice, result: ProgramResult) -> str:
    return "" if is_about_a_change(warning, result) else warning_message(warning)


def rivals_of(subjects: Sequence[ProgramInput]) -> list[ProgramInput]:
    """Returns the baseline and those that can be ranked against it. The others' λ measures something else."""
    return [one for one in subjects if _is_rival(one, subjects[0])]


def have_years(subjects: Sequence[ProgramInput]) -> bool:
    rivals = rivals_of(subjects)
    return len(rivals) > 1 and all(one.result.year for one in rivals)


def charted_rates(subjects: Sequence[ProgramInput]) -> list[ProgramInput]:
    """Returns those whose λ and P(t) the first tab charts."""
    rivals = rivals_of(subjects)
    if have_years(subjects) or not all(can_be_drawn(one.result) for one in rivals):
        return []
    return featured(rivals, lambda one: one.result.rate)


def _by_years(subjects: Sequence[ProgramInput], headings: Sequence[Text]) -> Answer:
    """Compares plans by their years. One that states no goal is held to the first that is stated."""
    rivals = rivals_of(subjects)
    stated = next(iter(stated_requirements(rivals)), None)
    months = shared_months([one.result.year for one in rivals if one.result.year])
    alternatives, others = [], []
    for subject, heading in zip(subjects, headings, strict=True):
        result, year = subject.result, subject.result.year
        if not year:
            others.append(Paragraph((_("Not comparable:"), " ", heading)))
            continue
        if stated and not year.goal:
            year = year_under(result, stated.asked, stated.owners[0].document.get("mttr"))
        bill = bill_of(result, year, months)
        alternatives.append(Alternative(subject.name, heading, year, bill, can_tell=result.testing_seen >= result.Q))
    shape = years_answer(alternatives)
    (overview,) = shape.sections
    releases = [headline.assumed_releases(one.result.service) for one in rivals if one.result.service]
    whose = _("For “{name}”:").format(name=rivals[0].name) + " " if len(set(releases)) > 1 else ""
    sections = [replace(overview, blocks=[*overview.blocks, *others])]
    return replace(shape, assumed=(whose, releases[0], accuracy_link()), sections=sections)


def _by_rates(subjects: Sequence[ProgramInput], standings: Sequence[Standing], headings: Sequence[Text]) -> Answer:
    rivals = rivals_of(subjects)
    names = [one.name for one in rivals]
    costs = overall_costs([bill_of(one.result) for one in rivals]) if len(rivals) > 1 else None
    figures = [*_counts(subjects, standings), *_requirements(subjects)]
    if costs and any(bill.cost is not None for bill in costs.bills):
        cells = {id(one): cost_cell(bill) for one, bill in zip(rivals, costs.bills, strict=True)}
        figures.append((_("Cost overall"), [cells.get(id(one), NO_VALUE) for one in subjects]))
    columns = [Column(_("Alternative")), *(Column(heading, numeric=True) for heading, _cells in figures)]
    table = Table(
        _("The alternatives"), columns, list(zip(headings, *(cells for _title, cells in figures), strict=True))
    )
    key = _("Typical figures, with the worse end of each 90% band.")
    if costs:
        key += " " + _("Costs use the mean number of bugs, which is higher.")
    charted = charted_rates(subjects)
    charts = [rate_chart(charted), survival_chart(charted, CHART_HEIGHT)] if charted else []
    charts = [replace(chart, prints_table=False) for chart in charts]
    return Answer(
        verdict=(costs and cheapest_sentence(names, costs)) or _ranking(rivals),
        context=break_even(names, costs) if costs else "",
        chart=charts[0] if charts else None,
        second_chart=charts[1] if charts else None,
        caveat=_caveat(rivals, costs),
        assumed=(headline.measure_sentence(subjects[0].result), accuracy_link()),
        sections=[Section("overview", _("The alternatives"), [table, Paragraph(key, quiet=True)])],
    )


def _is_rival(subject: ProgramInput, other: ProgramInput) -> bool:
    return measures(subject.result) == measures(other.result)


def _ranking(rivals: Sequence[ProgramInput]) -> str:
    baseline, best = rivals[0], min(rivals, key=lambda subject: subject.result.rate)
    if len(rivals) == 1:
        return _("No other alternative can be ranked against “{name}”.").format(name=baseline.name)
    names = {"name": best.name, "baseline": baseline.name}
    if best.result.method.forecasts_service:
        form = _(
            "“{name}” has the fewest incidents: typically {best} in the first month, against {other} for “{baseline}”."
        )
        own, other = (number(one.result.rate * HOURS_PER_MONTH, 2) for one in (best, baseline))
    else:
        form = _("“{name}” fails least often: about once every {best}, against {other} for “{baseline}”.")
        own, other = duration(best.result.mttf), duration(baseline.result.mttf)
    if all(math.isclose(one.result.rate, baseline.result.rate) for one in rivals):
        sentence = _("These alternatives fail equally often.")
    elif not best.result.rate < baseline.result.rate * (1 - 1e-9):
        sentence = _("No alternative fails less often than “{baseline}”.").format(**names)
    elif own == other or any(one.result.warns("speed_extrapolated") for one in rivals):
        sentence = _("“{name}” fails least often: {share} less than “{baseline}”.").format(
            share=chance(1 - best.result.rate / baseline.result.rate), **names
        )
    else:
        sentence = form.format(best=own, other=other, **names)
    outage_rates = [(one.result.lambda_critical, one.name) for one in rivals if one.result.lambda_critical]
    if len({rate for rate, _name in outage_rates}) > 1 and min(outage_rates)[1] != best.name:
        sentence += " " + _("“{name}” has the fewest outages.").format(name=min(outage_rates)[1])
    return sentence


def _caveat(rivals: Sequence[ProgramInput], costs: Costs | None) -> str:
    baseline = rivals[0].result
    if earlier := [one for one in rivals if one.result.method.forecasts_service and not one.result.year]:
        words = _("Only first months are compared, since an earlier release saved {names} with no year in service.")
        return words.format(names=quoted_names(earlier))
    if costs and (costs.below or costs.above):
        return _(
            "There may be {factor} times more or fewer escaped bugs, so the cost that turns the choice is as uncertain."
        ).format(factor=number(baseline.interval.faults_remaining[-1] / (baseline.faults_remaining or math.nan), 2))
    return _("Each rate may be several times off, but that error is largely shared, so the ratios are the firmer part.")


def what_differs(subject: ProgramInput, baseline: ProgramInput) -> str:
    """Says in a few words how an alternative differs from the baseline."""
    if subject is baseline:
        return ""
    changed = _changed_factors(subject, baseline) if _is_rival(subject, baseline) else []
    if len(changed) < 2:
        return next(iter(worded_differences(subject, baseline).values()), "")
    names = (factor_name(name, subject.result.trace, baseline.result.trace) for name in changed[:_MAX_CHANGES])
    return ", ".join(names) + "…" * (len(changed) > _MAX_CHANGES)


def worded_differences(subject: ProgramInput, other: ProgramInput) -> dict[str, str]:
    """Words each of a program's answers that differs from the other's, the factors of its rate first."""
    if not _is_rival(subject, other):
        return {"method": method_name(subject.result.method)}
    before, after = (program_terms(one.document) for one in (other, subject))
    terms = {name: f"{name}: {after[name] or NO_VALUE}" for name in after if after[name] != before[name]}
    return {name: _worded_factor(name, subject, other) for name in _changed_factors(subject, other)} | terms


def _changed_factors(subject: ProgramInput, other: ProgramInput) -> list[str]:
    return [part.name for part in by_answer(differences(other.result, subject.result))]


def _worded_factor(name: str, subject: ProgramInput, other: ProgramInput) -> str:
    if name == "testing.length" and subject.result.test_length is not None:
        return describe_length(subject.result.test_length)
    if name == SERVICE:
        releases, usual = (describe_releases(one.document.get("service") or {}) for one in (subject, other))
        if releases != usual:
            return releases
    if not (factor := subject.result.factors.get(name)):
        return factor_name(name, subject.result.trace, other.result.trace)
    given = describe_answer(factor) if factor.origin == "table" else factor_value(factor)
    return f"{label(factor.title)} — {given}" if factor.title else f"{factor_name(factor.name)}: {given}"


def _counts(subjects: Sequence[ProgramInput], standings: Sequence[Standing]) -> list[Figures]:
    results, baseline = [subject.result for subject in subjects], subjects[0]

    def count(typical: float | None, ends: Sequence[float] | None) -> Text:
        if typical is None or ends is None:
            return NO_VALUE
        return Strong(number(typical, 2)), Aside(f"{_('up to')} {number(monthly.upper_end(typical, ends), 2)}")

    def available(result: ProgramResult) -> Text:
        down = result.monthly.downtime_minutes if result.monthly else None
        ends = result.interval.monthly and result.interval.monthly.downtime_minutes
        if down is None or not ends:
            return NO_VALUE
        return Strong(monthly.month_availability(down)), Aside(f"{_('down to')} {monthly.month_availability(ends[-1])}")

    are_incidents = baseline.result.method.counts_incidents
    against = _("Incidents against “{name}”") if are_incidents else _("Failures against “{name}”")
    ratios = [
        change(standing.ratio, 2) if _is_rival(subject, baseline) else _("not comparable")
        for subject, standing in zip(subjects[1:], standings[1:], strict=True)
    ]
    figures: list[Figures] = [
        (_("Bugs that escape"), [count(one.faults_remaining, one.interval.faults_remaining) for one in results])
    ]
    # Incidents and failures never share a column.
    for title in dict.fromkeys(map(monthly.failures_title, results)):
        cells = [
            count(one.monthly.failures, one.interval.monthly_failures)
            if one.monthly and monthly.failures_title(one) == title
            else NO_VALUE
            for one in results
        ]
        figures.append((title, cells))
    figures += [
        (against.format(name=baseline.name), ["", *ratios]),
        (
            _("Outages a month"),
            [count(one.monthly.outages if one.monthly else None, one.interval.monthly_outages) for one in results],
        ),
        (_("Long-run availability coefficient"), [available(one) for one in results]),
    ]
    return [(title, cells) for title, cells in figures if any(cell != NO_VALUE for cell in cells)]


def _requirements(subjects: Sequence[ProgramInput]) -> list[Figures]:
    """Returns a column for each requirement that an alternative states, and holds every alternative to it."""
    stated = stated_requirements(subjects)
    figures: list[Figures] = []
    for one in stated[:_MAX_REQUIREMENTS]:
        heading = requirement_sentence(one.owners[0]).removesuffix(".")
        if len(one.owners) < len(subjects):
            heading += f" ({quoted_names(one.owners)})"
        figures.append((heading, [_verdict_cell(subject, one) for subject in subjects]))
    if len(stated) > _MAX_REQUIREMENTS:
        own = [
            (_verdict(asked.chance, asked.verdict), Aside(describe_requirement(subject.document["requirement"])))
            if (asked := subject.result.requirement)
            else NO_VALUE
            for subject in subjects
        ]
        figures.append((_("Meets its own requirement"), own))
    return figures


def _verdict_cell(subject: ProgramInput, stated: StatedRequirement) -> Text:
    if any(subject is owner for owner in stated.owners) and (own := subject.result.requirement):
        return _verdict(own.chance, own.verdict)
    owner = next((one for one in stated.owners if _is_rival(subject, one)), None)
    if owner is None:
        return _("not comparable")
    return _verdict(
        *verdict_under(subject.result, stated.asked, subject.document.get("mttr") or owner.document.get("mttr"))
    )


def _verdict(odds: float, verdict: Verdict) -> Text:
    if verdict == "cannot_tell":
        return Strong(verdict_word(verdict))
    word = _("may or may not") if verdict == "open" else verdict_word(verdict)
    return Strong(_("{chance} chance").format(chance=estimated_chance(odds))), Aside(word)
