"""Lays programs' calculations out as live formulas, from the factors to λ and P(t)."""

import math
from collections.abc import Iterator, Mapping, Sequence

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import own_judgement
from estimates.kinds.program.report.service_working import ServiceCalculation
from estimates.kinds.program.report.working import Calculation, survival_formula
from estimates.reports.formulas import Constant, Quantity, apply, derived
from estimates.reports.workbook.ledger import Entries, Entry, add_ledger
from estimates.reports.workbook.sheet import Book
from estimates.reports.year.workbook import add_year
from reliability.engine.limits import MAX_HOURS
from reliability.engine.program.contrast import measures
from reliability.engine.program.document import ProgramRequirement
from reliability.engine.program.factors import SYMBOLS
from reliability.engine.program.result import ProgramResult
from reliability.engine.year.costs import Bill
from reliability.wording.answers import describe_answer, describe_source, factor_title, reason_for
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.terms import factor_name

# The inputs that are not in the trace.
_AMOUNTS = {
    "reused_weight": N_("Faults in a reused line, against a new one"),
    "mttr": N_("Time to repair, hours"),
    "cost": N_("Cost"),
    "fault_cost": N_("Cost of an escaped bug"),
    "incident_cost": N_("Cost of an incident"),
    "minute_cost": N_("Cost of a minute of downtime"),
    "miss_cost": N_("Cost of a missed month"),
    "months": N_("Months to look ahead"),
    "half_life": N_("Months in which a release's incidents halve"),
    "change": N_("New code each month, times the size"),
    "age": N_("Months of such releases so far"),
    "mean_factor": N_("Mean rate over the typical one"),
    "outage_factor": N_("Mean outage rate over the typical one"),
    "missed": N_("Months that miss the goal, as reported: no formula gives them"),
    "error": N_("Error of the count of faults, as the sd of its log10"),
    "usual_Q": N_("Usual test effectiveness"),
}
# A row has no place for a unit, so these steps have other titles than on paper.
_TITLES = {
    "usual_test_hours": N_("Usual test time, hours"),
    "Q": N_("Test effectiveness, as applied"),
    "rate": N_("Failure rate λ, per hour"),
    "mttf": N_("Mean time to failure, hours"),
}
# These follow from other inputs or are given, and stand among the inputs either way.
_SOMETIMES_DERIVED = ("lines", "reuse")


def add_programs(book: Book, subjects: Sequence[ProgramInput]) -> bool:
    hours = sorted({hours for subject in subjects for hours in subject.result.hours})[:MAX_HOURS]
    times = [Quantity("t", time) for time in hours]
    # Beside priced alternatives, a cost that counted as 0 would make this one look the cheapest.
    calculations = [ServiceCalculation(one, len(subjects) == 1 or one.result.cost is not None) for one in subjects]
    columns = []
    for subject, calculation in zip(subjects, calculations, strict=True):
        against = []
        if len(subjects) > 1 and measures(subject.result) == measures(subjects[0].result):
            key = "year_incidents" if _have_one_horizon(subject.result, subjects[0].result) else "rate"
            ratio = derived("", calculation[key] / calculations[0][key])
            against.append(Entry(_("Against “{name}”").format(name=subjects[0].name), ratio, "result"))
        columns.append(_entries(subject, calculation, times, against, is_alone=len(subjects) == 1))
    add_ledger(book, subjects, columns, [_("Answer"), _("Source")] if len(subjects) == 1 else [])
    for place, subject in enumerate(subjects, 1):
        if year := subject.result.year:
            # The prices are inputs of the calculation's sheet, where the costs follow the answers too.
            add_year(book, year, Bill(None, {}), subject.name, place if len(subjects) > 1 else None)
    return True


def _have_one_horizon(one: ProgramResult, other: ProgramResult) -> bool:
    return bool(one.year and other.year and one.year.months == other.year.months)


def _entries(
    subject: ProgramInput, calculation: Calculation, times: Sequence[Quantity], against: Sequence[Entry], is_alone: bool
) -> Entries:
    result, rate = subject.result, calculation["rate"]
    keys = [key for key in calculation.steps if key not in _SOMETIMES_DERIVED]
    steps = [
        Entry(_(_TITLES[key]) if key in _TITLES else calculation.steps[key].caption, calculation[key]) for key in keys
    ]
    first_result = keys.index("rate")
    results = [Entry(entry.title, entry.content, "result") for entry in steps[first_result:]]
    if result.method.gives_test_hours:
        results.append(Entry(_("Testing, hours"), _test_hours(calculation), "result"))
    inputs = [Entry(_("Method"), result.method.name), *_factors(subject, calculation, is_alone)]
    inputs += [Entry(_(title), calculation[key]) for key, title in _AMOUNTS.items() if key in calculation.quantities]
    if result.requirement and not result.year:
        limit = _limit(subject, calculation.quantities)
        counted = calculation.quantities.get("outages", rate) if result.requirement.counts == "outages" else rate
        inputs.append(Entry(_("Required failure rate, per hour"), limit))
        results.append(
            Entry(_("Rate over the required one: 1 or less meets it"), derived("", counted / limit), "result")
        )
    title = _("P(t), for this many hours:")
    chances = [
        Entry(title, derived("", survival_formula(rate, t)), "result", f"P{t.value}", parameter=t) for t in times
    ]
    reported, (low, _middle, high) = Quantity(rate.symbol, result.rate), result.interval.rate
    return {
        _("Inputs"): inputs,
        _("The calculation"): steps[:first_result],
        _("Results"): [*results, *against, *chances],
        _("In the report"): [
            Entry(_(_TITLES["rate"]), reported, "figure"),
            Entry(_("The formulas' λ over the report's"), derived("", rate / reported)),
            Entry(_("90% band of λ, from"), Quantity("", low), "figure"),
            Entry(_("90% band of λ, to"), Quantity("", high), "figure"),
        ],
    }


def _factors(subject: ProgramInput, calculation: Calculation, is_alone: bool) -> Iterator[Entry]:
    factors = subject.result.factors
    for name in dict.fromkeys([*filter(factors.__contains__, SYMBOLS), *factors]):
        factor, quantity = factors[name], calculation[name]
        # A budget's Q that was stored by an earlier law has no formula today.
        is_kept_as_stored = name == "testing" and calculation["Q"].formula is quantity
        if factor.origin == "derived" and name not in _SOMETIMES_DERIVED and not is_kept_as_stored:
            continue
        answer = ". ".join(filter(None, [describe_answer(factor), reason_for(factor, subject.document)]))
        yield Entry(
            factor_title(factor) if is_alone else factor_name(name, subject.result.trace),
            quantity,
            "" if name in calculation.steps else "input",
            name,
            "A_0" if name == "area" else factor.symbol,
            remarks=[answer, own_judgement(factor) or describe_source(factor)] if is_alone else [],
        )


def _test_hours(calculation: Calculation) -> Quantity:
    """Returns the hours that Q takes. Those stored by an earlier law have no formula today."""
    formula = (calculation["Q"] - 1) / (calculation.usual_effectiveness() - 1) * calculation["usual_test_hours"]
    stored = calculation.result.test_hours
    return Quantity(
        "", stored, None if math.isfinite(stored) and not math.isclose(formula.evaluate(), stored) else formula
    )


def _limit(subject: ProgramInput, quantities: Mapping[str, Quantity]) -> Quantity:
    """Returns the required rate. A required availability makes it depend on the time to repair."""
    assert subject.result.requirement
    asked = {field: value for field, value in subject.document["requirement"].items() if value is not None}
    formula = None
    if "mttr" in quantities and "availability" in asked:
        formula = (1 - Constant(asked["availability"])) / asked["availability"] / quantities["mttr"]
        if math.isfinite(others := ProgramRequirement.model_construct(**asked).rate_limit(None)):
            formula = apply("MIN", formula, others)
    return Quantity("", subject.result.requirement.limit, formula)
