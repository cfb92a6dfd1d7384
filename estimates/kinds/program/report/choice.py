"""Says which of several programs to choose, in one sentence and one table. The first is the baseline."""

import math
from collections.abc import Sequence

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import is_severe, plain_warning
from estimates.kinds.program.report.factor_chart import change
from estimates.kinds.program.report.requirement import StatedRequirement, requirement_sentence, stated_requirements
from estimates.kinds.program.report.uncertainty import accuracy_link
from estimates.reports.blocks import Aside, Caution, Column, Content, Headline, Paragraph, Section, Strong, Table, Text
from estimates.reports.notices import named_warnings, quoted_names
from reliability.engine.comparison import Comparison, Standing
from reliability.engine.program.choosing import Costs, overall_costs, verdict_under
from reliability.engine.program.contrast import measures
from reliability.engine.program.document import HOURS_PER_MONTH
from reliability.engine.program.result import ProgramResult
from reliability.engine.requirement import Verdict
from reliability.wording import headline, monthly
from reliability.wording.answers import describe_answer, describe_change, factor_value
from reliability.wording.figures import NO_VALUE, chance, duration, estimated_chance, exact, number
from reliability.wording.language import gettext as _
from reliability.wording.language import label
from reliability.wording.terms import factor_name, method_name
from reliability.wording.verdicts import describe_requirement, verdict_word
from reliability.wording.warnings import warning_message

# A heading, and a cell for each alternative.
Figures = tuple[Text, Sequence[Text]]

_MAX_REQUIREMENTS = 2
_MAX_CHANGES = 3


def choice(subjects: Sequence[ProgramInput], comparison: Comparison, names: Sequence[Text]) -> Content:
    # Only these are ranked: the others' λ measures something else.
    rivals = [one for one in subjects if _is_rival(one, subjects[0])]
    costs = overall_costs([one.result for one in rivals]) if len(rivals) > 1 else None
    notes = [
        *map(warning_message, comparison.warnings),
        *named_warnings(subjects, lambda warning: not is_severe(warning), plain_warning),
    ]
    caveat = notes.pop(0) if len(rivals) < len(subjects) else _caveat(rivals, costs)
    sentence, context = _ranking(rivals), headline.measure_sentence(subjects[0].result)
    if costs and costs.cheapest is None:
        context = f"{_unpriced(rivals)} {context}"
    elif costs and any(costs.fault_costs):
        sentence, context = _cheapest(rivals, costs), _break_even(rivals, costs)
    elif costs:
        context = f"{_break_even(rivals, costs)} {context}"
    if all(one.result.cost is None for one in rivals):
        costs = None

    figures = [
        *_counts(subjects, comparison.standings),
        *_requirements(subjects),
        *([_costs(subjects, rivals, costs)] if costs else []),
    ]
    first = [
        (name, Aside(_what_differs(one, standing, subjects[0])))
        for one, standing, name in zip(subjects, comparison.standings, names, strict=True)
    ]
    columns = [Column(_("Alternative")), *(Column(heading, numeric=True) for heading, _cells in figures)]
    rows = list(zip(first, *(cells for _heading, cells in figures), strict=True))
    key = _("Typical figures, with the worse end of each 90% band.")
    if costs:
        key += " " + _("Costs use the mean number of bugs, which is higher.")
    table = Table(_("The alternatives"), columns, rows)
    return Content(
        [Headline(sentence, context, caveat=caveat), *map(Caution, named_warnings(subjects, is_severe))],
        [
            Section("overview", _("The alternatives"), [table, Paragraph((key, accuracy_link()), quiet=True)]),
            Section("notes", _("Keep in mind"), [Caution(note, is_minor=True) for note in notes]),
        ],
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


def _unpriced(rivals: Sequence[ProgramInput]) -> str:
    words = _("To name the cheapest, each alternative needs a cost, even if it is 0. It is still missing for {names}.")
    return words.format(names=quoted_names([one for one in rivals if one.result.cost is None]))


def _cheapest(rivals: Sequence[ProgramInput], costs: Costs) -> str:
    assert costs.cheapest is not None
    best, totals = costs.cheapest, costs.totals
    if all(math.isclose(total, totals[best]) for total in totals):
        return _("These alternatives cost the same overall.")
    # Against the baseline, or if that is the cheapest, against the next.
    dearer = [place for place, total in enumerate(totals) if not math.isclose(total, totals[best])]
    other = 0 if 0 in dearer else min(dearer, key=totals.__getitem__)
    return _("“{name}” is cheapest overall: about {saving} less than “{other}”.").format(
        name=rivals[best].name, saving=number(totals[other] - totals[best], 2), other=rivals[other].name
    )


def _break_even(rivals: Sequence[ProgramInput], costs: Costs) -> str:
    """Says at what cost of an escaped bug another alternative becomes the cheapest."""
    assert costs.cheapest is not None
    if not costs.has_one_fault_cost:
        return _("The alternatives put different costs on an escaped bug. Give them one to see where the choice turns.")
    if any(costs.fault_costs):
        sentences = [_("That is with an escaped bug at {cost}.").format(cost=exact(costs.fault_costs[0]))]
    else:
        sentences = [
            _("With no cost for an escaped bug, “{name}” is cheapest.").format(name=rivals[costs.cheapest].name)
        ]
    forms = (
        (costs.below, _("If one costs under {cost}, “{name}” is cheapest.")),
        (costs.above, _("If one costs over {cost}, “{name}” is cheapest.")),
    )
    turns = [form.format(cost=number(turn.fault_cost, 3), name=rivals[turn.place].name) for turn, form in forms if turn]
    return " ".join([*sentences, *(turns or [_("No other cost of a bug changes that.")])])


def _caveat(rivals: Sequence[ProgramInput], costs: Costs | None) -> str:
    baseline = rivals[0].result
    if costs and (costs.below or costs.above):
        return _(
            "There may be {factor} times more or fewer escaped bugs, so the cost that turns the choice is as uncertain."
        ).format(factor=number(baseline.interval.faults_remaining[-1] / (baseline.faults_remaining or math.nan), 2))
    return _("Each rate may be several times off, but that error is largely shared, so the ratios are the firmer part.")


def _what_differs(subject: ProgramInput, standing: Standing, baseline: ProgramInput) -> str:
    if subject is baseline:
        return ""
    if not _is_rival(subject, baseline):
        return method_name(subject.result.method)
    factors = subject.result.factors
    # Q follows from these.
    follows = {"testing"} if factors.keys() & {"testing.length", "testing.hours"} else set()
    changed = [part.name for part in standing.differences if part.name not in follows]
    if len(changed) == 1 and (factor := factors.get(changed[0])):
        if factor.name == "testing.length":
            return describe_change(factor)
        given = describe_answer(factor) if factor.origin == "table" else factor_value(factor)
        return f"{label(factor.title)} — {given}" if factor.title else f"{factor_name(factor.name)}: {given}"
    names = (factor_name(name, subject.result.trace, baseline.result.trace) for name in changed[:_MAX_CHANGES])
    return ", ".join(names) + "…" * (len(changed) > _MAX_CHANGES)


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
        (_("Availability"), [available(one) for one in results]),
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


def _costs(subjects: Sequence[ProgramInput], rivals: Sequence[ProgramInput], costs: Costs) -> Figures:
    cells: dict[int, Text] = {}
    for one, total, each in zip(rivals, costs.totals, costs.fault_costs, strict=True):
        if one.result.cost is None:
            cells[id(one)] = _("no cost given")
            continue
        parts = f"{exact(one.result.cost)} + {exact(each)} × {number(one.result.mean_faults_remaining, 3)}"
        cells[id(one)] = Strong(number(total, 3)), Aside(parts if each else "")
    return _("Cost overall"), [cells.get(id(subject), NO_VALUE) for subject in subjects]
