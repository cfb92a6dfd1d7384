"""The worked calculation, in each paper's own order and symbols."""

import math
from collections.abc import Sequence
from dataclasses import replace

from estimates.kinds.program.report import ProgramInput
from estimates.reports.blocks import Equation, Exponential, Fraction, Phrase, Product, Symbol, Term, Working
from estimates.reports.print.derivation import mid_sentence
from reliability.engine.program.calculation import SECONDS_PER_HOUR
from reliability.engine.program.document import HOURS_PER_MONTH
from reliability.engine.program.factor_spec import DENSITY_METRICS
from reliability.engine.program.factors import TESTING_METRICS
from reliability.engine.program.methods import METHOD_2020, METHOD_2021
from reliability.engine.program.result import ProgramResult
from reliability.wording.answers import factor_title
from reliability.wording.figures import exact, number, probability, running_chance
from reliability.wording.headline import SHIFT_HOURS
from reliability.wording.language import gettext as _
from reliability.wording.monthly import failures_title
from reliability.wording.terms import factor_name

# A symbol and its value, as they stand in a formula and in the same formula with numbers.
Pair = tuple[Term, Term]

# The earlier papers write S in another order than the trace has.
_FIRST_IN_S = {"2020": "novelty", "2019": "novelty"}
_SYMBOLS = {
    "2021": {"F": "F_0", "N": "N_0", "rate": "λ_экс"},
    "2020": {"F": "F_нач", "N": "N_нач", "rate": "λ_эксп"},
    "2019": {"F": "F", "N": "N_0", "rate": "λ_п.тест"},
    "empirical": {"F": "F_0", "N": "N_0", "rate": "λ"},
}
_FORMULA_NUMBERS = {
    "2021": {"initial": 4, "C": 5, "rate": 6, "F": 7, "S": 8},
    "2020": {"initial": 2, "C": 3, "rate": 4, "F": 5, "S": 6},
    "2019": {"rate": 1, "initial": 2, "C": 3, "F": 4, "S": 5},
}


def product(*pairs: Pair) -> Pair:
    return Product([symbol for symbol, _value in pairs]), Product([value for _symbol, value in pairs])


def fraction(above: Pair, below: Pair) -> Pair:
    return Fraction(above[0], below[0]), Fraction(above[1], below[1])


def exponential(exponent: Pair, falls: bool = False) -> Pair:
    return Exponential(exponent[0], falls), Exponential(exponent[1], falls)


def phrase(*parts: Pair | str) -> Pair:
    """A string is a sign or a number, the same in both forms."""
    pairs = [constant(part) if isinstance(part, str) else part for part in parts]
    return Phrase([symbol for symbol, _value in pairs]), Phrase([value for _symbol, value in pairs])


def constant(text: str) -> Pair:
    return text, text


def working(result: ProgramResult) -> Working:
    steps = _Steps(result)
    exposure = steps.exposure() if result.method.uses_processor else []
    count = [*steps.size(), *exposure, *steps.fault_count()]
    equations = [*count, steps.before_testing(), *steps.testing(), *steps.in_service()]
    return Working(equations, steps.meanings(), result.method.name)


def month_working(subject: ProgramInput) -> Working:
    """The figures that relicast adds to every method."""
    result, steps = subject.result, _Steps(subject.result)
    month, hours = result.monthly, constant(exact(HOURS_PER_MONTH))
    assert month
    left, counted = steps.figure("N_ош", result.faults_remaining), steps.rate
    lines = [
        (_("Bugs found in testing"), steps.figure("n_t", result.faults_found or 0), phrase(steps.faults, " − ", left)),
        (failures_title(result), steps.figure("n_m", month.failures), product(steps.rate, hours)),
    ]
    if result.lambda_critical is not None and month.outages is not None:
        counted = steps.figure("λ_крит", result.lambda_critical)
        lines.append((_("Outages a month"), steps.figure("n_o", month.outages), product(counted, hours)))
    if month.availability is not None and month.downtime_minutes is not None:
        down = product(counted, steps.figure("MTTR", subject.document["mttr"]))
        up: Pair = Symbol("K_г"), probability(month.availability, 6)
        minutes = product(constant("60"), hours, down, up)
        lines.append((_("Availability"), up, fraction(constant("1"), phrase("1 + ", down))))
        lines.append((_("Downtime a month, minutes"), steps.figure("t_d", month.downtime_minutes), minutes))
    if result.expected_cost is not None:
        mean = steps.figure("n_e", result.mean_faults_remaining)
        spread = product(steps.figure("σ", result.density_error), ("ln 10", number(math.log(10))))
        lift = exponential(fraction(product(spread, spread), constant("2")))
        bugs = product(steps.figure("c_e", result.fault_cost or 0), mean)
        lines.append((_("Mean number of escaped bugs"), mean, product(left, lift)))
        total = phrase(steps.figure("c_0", result.cost or 0), " + ", bugs)
        lines.append((_("Cost overall"), steps.figure("c", result.expected_cost), total))
    return Working([replace(steps.equation(*line), reference=_("Ours")) for line in lines], steps.meanings())


class _Steps:
    def __init__(self, result: ProgramResult) -> None:
        self.result = result
        self.symbols = _SYMBOLS[result.method.name]
        self.density = self.figure(self.symbols["F"], result.fault_density)
        self.faults = self.figure(self.symbols["N"], result.faults_initial)
        self.initial_rate = self.figure("λ_0", result.lambda_initial)
        self.rate = self.figure(self.symbols["rate"], result.rate)

    def meanings(self) -> dict[str, str]:
        titles = {self.result.symbol_of(factor): factor_title(factor) for factor in self.result.factors.values()}
        return {symbol: mid_sentence(title) for symbol, title in titles.items()} | {
            "A": _("base fault density, per line"),
            "D": _("factor of the development environment"),
            "S": _("factor of the program's characteristics"),
            self.symbols["N"]: _("number of faults before testing"),
            "N_ош": _("number of faults left after testing"),
            self.symbols["rate"]: _("failure rate in service, per hour"),
            "λ_крит": _("outage rate, per hour"),
            "Q_0": _("test effectiveness of typical testing"),
            "w": _("weight of a reused line"),
            "t": _("running time, h"),
            "MTTR": _("time to repair, h"),
            "σ": _("spread of the decimal logarithm of the fault density"),
            "c_0": _("cost of the plan"),
            "c_e": _("cost of one escaped bug"),
        }

    def figure(self, symbol: str, value: float) -> Pair:
        return Symbol(symbol), number(value)

    def factor(self, name: str) -> Pair:
        factor = self.result.factors[name]
        return Symbol(self.result.symbol_of(factor)), exact(factor.value) if name == "lines" else number(factor.value)

    def factors(self, names: Sequence[str]) -> Pair:
        return product(*map(self.factor, names))

    def equation(self, caption: str, defined: Pair, formula: Pair, unit: str = "", key: str = "") -> Equation:
        in_paper = _FORMULA_NUMBERS.get(self.result.method.name, {}).get(key)
        reference = _("formula ({number})").format(number=in_paper) if in_paper else ""
        return Equation(caption, [defined[0], *formula, defined[1]], unit, reference)

    def derived(self, name: str, formula: Pair, key: str = "") -> Equation:
        return self.equation(factor_name(name), self.factor(name), formula, key=key)

    def metric(self, caption: str, defined: Pair, names: Sequence[str], unit: str = "", key: str = "") -> Equation:
        if len(names) == 1:
            return Equation(caption, [defined[0], *self.factor(names[0])])
        return self.equation(caption, defined, self.factors(names), unit, key)

    def size(self) -> list[Equation]:
        factors, steps = self.result.factors, []
        if "function_points" in factors:
            steps.append(self.derived("lines", self.factors(["function_points", "language"])))
        if "reused_share" in factors:
            weight = self.figure("w", factors["reuse"].rows[0].value)
            steps.append(self.derived("reuse", phrase("1 − (1 − ", weight, ") · ", self.factor("reused_share"))))
        return [replace(step, reference=_("Ours")) for step in steps]

    def exposure(self) -> list[Equation]:
        steps = [self.derived("speed", product(self.factor("mips"), constant("10⁶"), self.factor("cpu_share")))]
        if self.result.method == METHOD_2021:
            steps.append(self.derived("instructions", self.factors(["expansion", "lines"])))
            steps.append(self.derived("peak_runs", fraction(self.factor("speed"), self.factor("instructions"))))
        return [*steps, self.derived("exposure_in_area", self.factors(["exposure", "load"]), "C")]

    def fault_count(self) -> list[Equation]:
        result = self.result
        A, D, S = self.figure("A", result.A), self.figure("D", result.D), self.figure("S", result.S)
        in_A, in_D, in_S = ([factor.name for factor in result.factors_of(metric)] for metric in DENSITY_METRICS)
        density = product(A, D, S, *([self.factor("density_factor")] if "density_factor" in result.factors else []))
        in_S.sort(key=lambda name: name != _FIRST_IN_S.get(result.method.name))
        return [
            *([self.metric(_("Base fault density"), A, in_A, _("faults per line"))] if len(in_A) > 1 else []),
            self.metric(_("Development environment"), D, in_D),
            self.metric(_("Characteristics of the program"), S, in_S, key="S"),
            self.equation(_("Fault density before testing"), self.density, density, _("faults per line"), "F"),
            self.equation(_("Faults before testing"), self.faults, product(self.density, self.factor("lines"))),
        ]

    def before_testing(self) -> Equation:
        hour = constant(str(SECONDS_PER_HOUR))
        # The fault count has taken its own factor already, and λ takes only the other.
        calibrated = (
            [fraction(self.factor("lambda_factor"), self.factor("density_factor"))] if self.result.calibration else []
        )
        if not self.result.method.uses_processor:
            formula = product(self.factor("rate_per_fault"), self.density, self.factor("lines"), *calibrated)
        else:
            share, C = self.factor("peak_share"), self.factor("exposure_in_area")
            real_speed = [] if share[1] == "1" else [constant(str(share[1]))]
            speed = self.factor("peak_runs")
            if self.result.method == METHOD_2020:
                speed = fraction(self.factor("speed"), self.factors(["expansion", "lines"]))
            formula = product(hour, *real_speed, C, speed, self.faults, *calibrated)
        return self.equation(_("Failure rate before testing"), self.initial_rate, formula, _("per hour"), "initial")

    def testing(self) -> list[Equation]:
        Q = self.factor("testing")
        steps = []
        factors, usual = self.result.factors, self.figure("Q_0", self.result.usual_Q)
        formula = None
        if "usual_test_hours" in factors:
            # Calibration leaves the usual time alone, so its factors cancel those in N0 and λ0.
            undone = (
                [fraction(self.factor("lambda_factor"), self.factor("density_factor"))]
                if self.result.calibration
                else []
            )
            time = product(phrase("ln ", usual), fraction(self.faults, self.initial_rate), *undone)
            steps.append(replace(self.derived("usual_test_hours", time), unit=_("h"), reference=_("Ours")))
            length = fraction(self.factor("testing.hours"), self.factor("usual_test_hours"))
            formula = phrase("1 + (", usual, " − 1) · ", length)
        elif "testing.length" in factors:
            formula = phrase("1 + (", usual, " − 1) · ", self.factor("testing.length"))
        elif TESTING_METRICS[0] in factors:
            formula = fraction(usual, self.factors(TESTING_METRICS))
        if formula:
            if self.result.warns("q_clipped"):
                caption = _("Test effectiveness, which is then held at {limit}").format(limit=Q[1])
                steps.append(Equation(caption, [Q[0], *formula]))
            else:
                steps.append(self.derived("testing", formula))
        left = self.figure("N_ош", self.result.faults_remaining)
        return [
            *steps,
            self.equation(
                _("Failure rate in service"), self.rate, fraction(self.initial_rate, Q), _("per hour"), "rate"
            ),
            self.equation(_("Faults left after testing"), left, fraction(self.faults, Q)),
        ]

    def in_service(self) -> list[Equation]:
        result = self.result
        exponent = product(self.rate, (Symbol("t"), str(SHIFT_HOURS)))
        shift: list[Term] = [
            Symbol("P(t)"),
            *exponential(exponent, falls=True),
            running_chance(result.rate, SHIFT_HOURS),
        ]
        steps = [
            self.equation(
                _("Mean time to failure"), self.figure("MTTF", result.mttf), fraction(constant("1"), self.rate), _("h")
            ),
            Equation(_("Chance of an 8-hour shift without a failure"), shift),
        ]
        if result.lambda_critical is not None:
            outages = self.figure("λ_крит", result.lambda_critical)
            formula = product(self.factor("critical_share"), self.rate)
            steps.append(self.equation(_("Outage rate"), outages, formula, _("per hour")))
        return steps
