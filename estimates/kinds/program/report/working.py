"""States a program's formulas in each paper's own order and symbols, for the page, the documents and the workbook."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from estimates.kinds.program.report.meanings import factor_meaning, meanings
from estimates.kinds.program.report.sentences import sentence_for
from estimates.reports.blocks import Equation, Working
from estimates.reports.formulas import Constant, Expression, Notation, Quantity, apply, exp, ln, product, total
from reliability.engine.limits import TEST_EFFECTIVENESS
from reliability.engine.program.calculation import INSTRUCTIONS_PER_MIPS, SECONDS_PER_HOUR
from reliability.engine.program.evaluation import survival
from reliability.engine.program.factor_spec import DENSITY_METRICS
from reliability.engine.program.factors import SYMBOLS, TESTING_METRICS
from reliability.engine.program.methods import METHOD_2020
from reliability.engine.program.result import Factor, ProgramResult
from reliability.wording.figures import exact, number, running_chance
from reliability.wording.headline import SHIFT_HOURS
from reliability.wording.language import gettext as _
from reliability.wording.terms import factor_name

# The earlier papers write S in another order than the trace has.
_FIRST_IN_S = {"2020": "novelty", "2019": "novelty"}
_SYMBOLS = {
    "2021": {"density": "F_0", "faults": "N_0", "rate": "λ_экс"},
    "2020": {"density": "F_нач", "faults": "N_нач", "rate": "λ_эксп"},
    "2019": {"density": "F", "faults": "N_0", "rate": "λ_п.тест"},
    "empirical": {"density": "F_0", "faults": "N_0", "rate": "λ"},
}
_FORMULA_NUMBERS = {
    "2021": {"initial": 4, "exposure_in_area": 5, "rate": 6, "density": 7, "S": 8},
    "2020": {"initial": 2, "exposure_in_area": 3, "rate": 4, "density": 5, "S": 6},
    "empirical": {"density": 7, "S": 8},
    "2019": {"rate": 1, "initial": 2, "exposure_in_area": 3, "density": 4, "S": 5},
}


def survival_formula(rate: Expression, time: Expression) -> Expression:
    return exp(-(rate * time))


def availability_formula(rate: Expression, repair: Expression) -> Expression:
    return 1 / (1 + rate * repair)


def working(result: ProgramResult) -> Working:
    calculation = Calculation(result)
    return Working(calculation.printed, meanings(result), result.method.paper)


class Calculation:
    """Works from the factors to the figures in service. Each call of `step` gives a line and a workbook's row."""

    def __init__(self, result: ProgramResult, hours: float = SHIFT_HOURS) -> None:
        self.result = result
        # Every factor, other input and step, by its key.
        self.quantities = {name: self._factor(factor) for name, factor in result.factors.items()}
        # Every step by its key, and those of them that a reader needs.
        self.steps: dict[str, Equation] = {}
        self.printed: list[Equation] = []
        self._size()
        if result.method.uses_processor:
            self._exposure()
        self._fault_count()
        self._before_testing()
        self._testing()
        self._in_service(hours)

    def __getitem__(self, key: str) -> Quantity:
        return self.quantities[key]

    def _factor(self, factor: Factor) -> Quantity:
        # The papers write this share as a bare number.
        symbol = "" if factor.name == "peak_share" else self.result.symbol_of(factor)
        return Quantity(symbol, factor.value, _from_rows(factor), exact if factor.name == "lines" else number)

    def given(self, key: str, symbol: str, value: float) -> Quantity:
        return self.quantities.setdefault(key, Quantity(symbol, value))

    def step(self, key: str, caption: str, result: Quantity, is_printed: bool = True, **remarks: Any) -> Quantity:
        in_paper = _FORMULA_NUMBERS.get(self.result.method.name, {}).get(key)
        remarks = {"number": in_paper, "sentence": sentence_for(key, self.result.method)} | remarks
        self.quantities[key], self.steps[key] = result, Equation(caption, result, **remarks)
        if is_printed:
            self.printed.append(self.steps[key])
        return result

    def _derive(self, name: str, formula: Expression, **remarks: Any) -> Quantity:
        """Adds the step that gives one of the trace's factors."""
        return self.step(name, factor_name(name), replace(self[name], formula=formula), **remarks)

    def _own(self, key: str, value: float, formula: Expression) -> Quantity:
        """Returns a quantity that each paper writes with a symbol of its own."""
        return Quantity(_SYMBOLS[self.result.method.name][key], value, formula)

    def _all(self, names: Sequence[str]) -> list[Expression]:
        return [self[name] for name in names if name in self.quantities]

    def _calibration(self) -> list[Expression]:
        """Returns what calibration does to λ0 beyond what it has done to the count of faults."""
        return [self["lambda_factor"] / self["density_factor"]] if "lambda_factor" in self.quantities else []

    def _size(self) -> None:
        if "function_points" in self.quantities:
            self._derive("lines", self["function_points"] * self["language"], origin="ours")
        if "reused_share" in self.quantities:
            weight = self.given("reused_weight", "w", self.result.factors["reuse"].rows[0].value)
            self._derive("reuse", 1 - (1 - weight) * self["reused_share"], origin="ours")

    def _exposure(self) -> None:
        speed = self._derive(
            "speed", self["mips"] * Constant(INSTRUCTIONS_PER_MIPS, "10⁶") * self["cpu_share"], origin="ours"
        )
        instructions = self["expansion"] * self["lines"]
        # The 2020 paper has no letters for these two.
        if self.result.method != METHOD_2020:
            self._derive("peak_runs", speed / self._derive("instructions", instructions))
        self._runs = self["peak_runs"] if "peak_runs" in self.steps else speed / instructions
        self._derive("exposure_in_area", self["exposure"] * self["load"])

    def _fault_count(self) -> None:
        result, per_line = self.result, _("faults per line")
        A, D, S = ([factor.name for factor in result.factors_of(metric)] for metric in DENSITY_METRICS)
        S.sort(key=lambda name: name != _FIRST_IN_S.get(result.method.name))
        base = Quantity("A", result.A, product(self._all(A)))
        self.step("A", _("Base fault density"), base, is_printed=len(A) > 1, unit=per_line)
        self.step("D", _("Development environment"), Quantity("D", result.D, product(self._all(D))))
        self.step("S", _("Characteristics of the program"), Quantity("S", result.S, product(self._all(S))))
        density = self._own("density", result.fault_density, product(self._all([*DENSITY_METRICS, "density_factor"])))
        self.step("density", _("Fault density before testing"), density, unit=per_line)
        faults = self._own("faults", result.faults_initial, density * self["lines"])
        self.step("faults", _("Faults before testing"), faults)

    def _before_testing(self) -> None:
        constants = {}
        if self.result.method.uses_processor:
            hour, peak = Constant(SECONDS_PER_HOUR, str(SECONDS_PER_HOUR)), self.result.factors["peak_share"]
            constants = {str(SECONDS_PER_HOUR): _("seconds in an hour")}
            # A bare 1 is not written in a product.
            constants |= {} if peak.value == 1 else {number(peak.value): factor_meaning(peak)}
            factors = [hour, self["peak_share"], self["exposure_in_area"], self._runs, self["faults"]]
        else:
            factors = self._all(["rate_per_fault", "density", "lines"])
        initial = Quantity("λ_0", self.result.lambda_initial, product([*factors, *self._calibration()]))
        self.step(
            "initial",
            _("Failure rate before testing"),
            initial,
            unit=_("per hour"),
            constants=constants,
            origin="" if self.result.method.is_published else "ours",
        )

    def usual_effectiveness(self) -> Quantity:
        return self.given("usual_Q", "Q_0", self.result.usual_Q)

    def _testing(self) -> None:
        result, key = self.result, "usual_test_hours"
        if result.method.gives_test_hours:
            # Calibration leaves the usual time alone, so its factors cancel those in N0 and λ0.
            time = product([ln(self.usual_effectiveness()), self["faults"] / self["initial"], *self._calibration()])
            usual = Quantity(SYMBOLS[key], result.usual_test_hours, time)
            self.step(key, factor_name(key), usual, is_printed=key in result.factors, unit=_("h"), origin="ours")
        caption, Q, sentence = factor_name("testing"), self["testing"], sentence_for("Q", result.method)
        if formula := self._effectiveness():
            held = apply("MIN", apply("MAX", formula, TEST_EFFECTIVENESS.low), TEST_EFFECTIVENESS.high)
            if is_held := result.warns("q_clipped"):
                caption = _("Test effectiveness, which is then held at {limit}").format(limit=number(Q.value))
                sentence = _("The test effectiveness is held at {limit}, since its limit is passed by the formula")
                sentence = sentence.format(limit=number(Q.value))
            origin = "" if TESTING_METRICS[0] in result.factors else "ours"
            Q = replace(Q, formula=Notation([formula], held))
            self.step("Q", caption, Q, omits="figure" * is_held, origin=origin, sentence=sentence)
        else:
            Q = self.step("Q", caption, replace(Q, formula=Q), is_printed=False)
        rate = self._own("rate", result.rate, self["initial"] / Q)
        self.step("rate", _("Failure rate in service"), rate, unit=_("per hour"))
        self.step("left", _("Faults left after testing"), Quantity("N_ош", result.faults_remaining, self["faults"] / Q))

    def _effectiveness(self) -> Expression | None:
        """Returns Q's formula. There is none for a Q that was given, or stored by an earlier law of test budgets."""
        factors = self.result.factors
        if "usual_test_hours" in factors:
            length = self["testing.hours"] / self["usual_test_hours"]
        elif "testing.length" in factors:
            length = self["testing.length"]
        elif TESTING_METRICS[0] in factors:
            return self.usual_effectiveness() / product(self._all(TESTING_METRICS))
        else:
            return None
        return 1 + (self.usual_effectiveness() - 1) * length

    def _in_service(self, hours: float) -> None:
        result, rate = self.result, self["rate"]
        self.step("mttf", _("Mean time to failure"), Quantity("MTTF", result.mttf, 1 / rate), unit=_("h"))
        shift = Quantity(
            "P(t)",
            survival(result.rate, hours),
            survival_formula(rate, Quantity("t", hours, write=exact)),
            lambda chance: running_chance(result.rate, hours),
        )
        # The workbook has a row for each of the document's own times instead.
        sentence = sentence_for("survival", result.method)
        self.printed.append(Equation(_("Chance of an 8-hour shift without a failure"), shift, sentence=sentence))
        if result.lambda_critical is not None:
            outages = Quantity("λ_крит", result.lambda_critical, self["critical_share"] * rate)
            self.step("outages", _("Outage rate"), outages, unit=_("per hour"), origin="ours")


def _from_rows(factor: Factor) -> Expression | None:
    """Returns how a factor is made of several rows of the tables, if it is."""
    if factor.name == "complexity" and factor.rows:
        return apply("+", 1, *(row.value for row in factor.rows if row.table != "complexity.trait_category"))
    if factor.name == "team" and len(factor.rows) > 1:
        counts = [Constant(row.count or 0) for row in factor.rows]
        return total([count * row.value for count, row in zip(counts, factor.rows, strict=True)]) / total(counts)
    return None
