"""Programs: live formulas from the factors to λ and P(t), each by its own method."""

import math
from collections.abc import Sequence

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.caveats import own_judgement
from estimates.reports.workbook.formulas import Formula, call, exp, formula, product, total
from estimates.reports.workbook.ledger import Ledger
from estimates.reports.workbook.sheet import Book
from reliability.engine.limits import MAX_HOURS, TEST_EFFECTIVENESS
from reliability.engine.program.calculation import INSTRUCTIONS_PER_MIPS, SECONDS_PER_HOUR
from reliability.engine.program.contrast import measures
from reliability.engine.program.document import HOURS_PER_MONTH, ProgramRequirement
from reliability.engine.program.factor_spec import DENSITY_METRICS
from reliability.engine.program.factors import SYMBOLS, TESTING_METRICS
from reliability.engine.program.result import Factor
from reliability.wording.answers import describe_answer, describe_source, factor_title, reason_for
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.monthly import failures_title
from reliability.wording.terms import factor_name

_DERIVED = ("speed", "instructions", "peak_runs", "exposure_in_area")
_AMOUNTS = {
    "reused_weight": (N_("Faults in a reused line, against a new one"), "w"),
    "mttr": (N_("Time to repair, hours"), "MTTR"),
    "cost": (N_("Cost"), "c_0"),
    "fault_cost": (N_("Cost of an escaped bug"), "c_e"),
    "error": (N_("Error of the count of faults, as the sd of its log10"), "σ"),
}


def add_programs(book: Book, subjects: Sequence[ProgramInput]) -> bool:
    is_alone, results = len(subjects) == 1, [subject.result for subject in subjects]
    ledger = Ledger(book, subjects, [_("Answer"), _("Source")] if is_alone else [])
    hours = _lay_out(ledger, subjects)
    rates = [_fill(ledger, place, subject, hours) for place, subject in enumerate(subjects)]
    if is_alone:
        for factor in filter(_is_input, results[0].trace):
            answer = ". ".join(filter(None, [describe_answer(factor), reason_for(factor, subjects[0].document)]))
            ledger.say(factor.name, 1, answer, "quiet")
            ledger.say(factor.name, 2, own_judgement(factor) or describe_source(factor), "quiet")
    else:
        for place, rate in enumerate(rates):
            if measures(results[place]) == measures(results[0]):
                ledger.put("ratio", place, rate / rates[0], "result")
    return True


def _is_input(factor: Factor) -> bool:
    """The size and the reuse keep their rows when they follow from other inputs."""
    return factor.origin != "derived" or factor.name in ("lines", "reuse")


def _amounts(subject: ProgramInput) -> dict[str, float]:
    """The inputs that are not in the trace."""
    result = subject.result
    reuse = result.factors.get("reuse")
    amounts = {
        "reused_weight": reuse.rows[0].value if reuse and reuse.origin == "derived" else None,
        "mttr": subject.document.get("mttr"),
    }
    if result.expected_cost is not None:
        amounts |= {"cost": result.cost or 0, "fault_cost": result.fault_cost or 0, "error": result.density_error}
    return {name: amount for name, amount in amounts.items() if amount is not None}


def _lay_out(ledger: Ledger, subjects: Sequence[ProgramInput]) -> dict[float, Formula]:
    """Returns the cell of each running time."""
    results = [subject.result for subject in subjects]
    amounts = {name for subject in subjects for name in _amounts(subject)}
    factors = [factor for result in results for factor in result.trace]
    inputs = {factor.name: factor for factor in factors if _is_input(factor)}
    names = {factor.name for factor in factors}
    ledger.heading(_("Inputs"))
    ledger.add_row("method", _("Method"))
    for name in [*(name for name in SYMBOLS if name in inputs), *(name for name in inputs if name not in SYMBOLS)]:
        title = factor_title(inputs[name]) if len(results) == 1 else factor_name(name, factors)
        ledger.add_row(name, title, "A_0" if name == "area" else inputs[name].symbol)
    for name, (title, symbol) in _AMOUNTS.items():
        if name in amounts:
            ledger.add_row(name, _(title), symbol)
    has_hours = any(result.method.gives_test_hours for result in results)
    if has_hours or names & {*TESTING_METRICS, "testing.length"}:
        ledger.add_row("usual_Q", _("Usual test effectiveness"), "Q_0")
    if has_requirement := any(result.requirement for result in results):
        ledger.add_row("limit", _("Required failure rate, per hour"))

    ledger.heading(_("The calculation"))
    ledger.add_row("A", _("Base fault density"), "A")
    ledger.add_row("D", _("Development environment"), "D")
    ledger.add_row("S", _("Characteristics of the program"), "S")
    ledger.add_row("density", _("Fault density before testing"), "F_0")
    ledger.add_row("faults", _("Faults before testing"), "N_0")
    for name in (name for name in _DERIVED if name in names):
        ledger.add_row(name, factor_name(name), SYMBOLS[name])
    ledger.add_row("initial", _("Failure rate before testing"), "λ_0")
    if has_hours:
        ledger.add_row("usual_test_hours", _("Usual test time, hours"), SYMBOLS["usual_test_hours"])
    ledger.add_row("Q", _("Test effectiveness, as applied"), "Q")

    ledger.heading(_("Results"))
    ledger.add_row("rate", _("Failure rate λ, per hour"), "λ")
    ledger.add_row("mttf", _("Mean time to failure, hours"), "MTTF")
    ledger.add_row("left", _("Faults left after testing"), "N_ош")
    ledger.add_row("found", _("Bugs found in testing"))
    if has_hours:
        ledger.add_row("test_hours", _("Testing, hours"))
    for title in dict.fromkeys(map(failures_title, results)):
        ledger.add_row(title, title)
    if "critical_share" in names:
        ledger.add_row("outages", _("Outage rate"), "λ_крит")
        ledger.add_row("month_outages", _("Outages a month"))
    if "mttr" in amounts:
        ledger.add_row("availability", _("Availability"))
        ledger.add_row("downtime", _("Downtime a month, minutes"))
    if "cost" in amounts:
        ledger.add_row("total", _("Cost overall"))
    if has_requirement:
        ledger.add_row("margin", _("Rate over the required one: 1 or less meets it"))
    if len(results) > 1:
        ledger.add_row("ratio", _("Against “{name}”").format(name=subjects[0].name))
    times = {}
    for hours in sorted({hours for result in results for hours in result.hours})[:MAX_HOURS]:
        times[hours] = ledger.sheet.put(ledger.add_row(f"P{hours}", _("P(t), for this many hours:")), 2, hours)

    ledger.heading(_("In the report"))
    ledger.add_row("reported", _("Failure rate λ, per hour"), "λ")
    ledger.add_row("check", _("The formulas' λ over the report's"))
    ledger.add_row("low", _("90% band of λ, from"))
    ledger.add_row("high", _("90% band of λ, to"))
    return times


def _entered(factor: Factor) -> Formula | float:
    """A factor made of several rows shows how."""
    if factor.name == "complexity" and factor.rows:
        return total([1, *(row.value for row in factor.rows if row.table != "complexity.trait_category")])
    if factor.name == "team" and len(factor.rows) > 1:
        counts = [formula(row.count or 0) for row in factor.rows]
        return total([count * row.value for count, row in zip(counts, factor.rows, strict=True)]) / total(counts)
    return factor.value


def _limit(subject: ProgramInput, mttr: Formula | None) -> Formula | float:
    """A required availability allows a rate that depends on the time to repair."""
    assert subject.result.requirement
    asked = {field: value for field, value in subject.document["requirement"].items() if value is not None}
    if not (mttr and "availability" in asked):
        return subject.result.requirement.limit
    allowed = (1 - formula(asked["availability"])) / asked["availability"] / mttr
    others = ProgramRequirement.model_construct(**asked).rate_limit(None)
    return call("MIN", min, allowed, others) if math.isfinite(others) else allowed


def _fill(ledger: Ledger, place: int, subject: ProgramInput, hours: dict[float, Formula]) -> Formula:
    result = subject.result

    def put(key: str, content: Formula | float, style: str = "") -> Formula:
        return ledger.put(key, place, content, style)

    def of(*names: str) -> list[Formula]:
        return [given[name] for name in names if name in given]

    ledger.say("method", place, result.method.name)
    entered = {factor.name: _entered(factor) for factor in result.trace if factor.origin != "derived"}
    given = {name: put(name, content, "input") for name, content in (entered | _amounts(subject)).items()}
    if "function_points" in given:
        given["lines"] = put("lines", given["function_points"] * given["language"])
    if "reused_share" in given:
        given["reuse"] = put("reuse", 1 - (1 - given["reused_weight"]) * given["reused_share"])
    A, D, S = (
        put(metric, product([given[factor.name] for factor in result.factors_of(metric)])) for metric in DENSITY_METRICS
    )
    density = put("density", product([A, D, S, *of("density_factor")]))
    faults = put("faults", density * given["lines"])
    if not result.method.uses_processor:
        initial = given["rate_per_fault"] * faults
    else:
        speed = put("speed", given["mips"] * INSTRUCTIONS_PER_MIPS * given["cpu_share"])
        runs = put("peak_runs", speed / put("instructions", given["expansion"] * given["lines"]))
        exposure = put("exposure_in_area", given["exposure"] * given["load"])
        initial = product([SECONDS_PER_HOUR, given["peak_share"], exposure, runs, faults])
    if result.method.gives_test_hours or given.keys() & {*TESTING_METRICS, "testing.length"}:
        usual = put("usual_Q", result.usual_Q)
    if result.method.gives_test_hours:
        usual_time = put("usual_test_hours", call("LN", math.log, usual) * faults / initial)
    if "lambda_factor" in given:
        # The fault count has taken its own factor already, and λ takes only the other.
        initial = initial * given["lambda_factor"] / given["density_factor"]
    initial = put("initial", initial)

    if "testing" in given:
        Q = put("Q", given["testing"])
    elif "testing.hours" in given and "usual_test_hours" not in result.factors:
        # A budget that release 0.2.0 or before stored keeps the Q of that release's law.
        Q = put("Q", result.Q)
    else:
        length = given["testing.hours"] / usual_time if "testing.hours" in given else given.get("testing.length")
        unclipped = 1 + (usual - 1) * length if length else usual / product(of(*TESTING_METRICS))
        Q = put("Q", call("MIN", min, call("MAX", max, unclipped, TEST_EFFECTIVENESS.low), TEST_EFFECTIVENESS.high))

    counted = rate = put("rate", initial / Q, "result")
    put("mttf", 1 / rate, "result")
    left = put("left", faults / Q, "result")
    put("found", faults - left, "result")
    if result.method.gives_test_hours:
        time = (Q - 1) / (usual - 1) * usual_time
        is_stored_by_older_law = not math.isclose(time.value, result.test_hours) and math.isfinite(result.test_hours)
        put("test_hours", result.test_hours if is_stored_by_older_law else time, "result")
    put(failures_title(result), rate * HOURS_PER_MONTH, "result")
    outages = rate
    if "critical_share" in given:
        outages = put("outages", given["critical_share"] * rate, "result")
        put("month_outages", outages * HOURS_PER_MONTH, "result")
        counted = outages if result.requirement and result.requirement.counts == "outages" else rate
    if "mttr" in given:
        up = put("availability", 1 / (1 + outages * given["mttr"]), "result")
        put("downtime", product([60, HOURS_PER_MONTH, outages, given["mttr"], up]), "result")
    if "cost" in given:
        mean_over_median = exp((given["error"] * call("LN", math.log, 10)) ** 2 / 2)
        put("total", given["cost"] + given["fault_cost"] * left * mean_over_median, "result")
    if result.requirement:
        put("margin", counted / put("limit", _limit(subject, given.get("mttr"))), "result")
    for span, cell in hours.items():
        put(f"P{span}", exp(-(rate * cell)), "result")
    put("check", rate / put("reported", result.rate, "figure"))
    put("low", result.interval.rate[0], "figure")
    put("high", result.interval.rate[2], "figure")
    return rate
