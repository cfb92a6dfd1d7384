"""States the formulas that relicast adds to every method: from the rate to a month, to the year and to the costs."""

import math
from collections.abc import Callable
from functools import partial

from estimates.kinds.program.report import ProgramInput
from estimates.kinds.program.report.meanings import meanings
from estimates.kinds.program.report.working import Calculation, availability_formula
from estimates.reports.blocks import Block, Paragraph, Section, Symbol, Working
from estimates.reports.formulas import Constant, Expression, Quantity, apply, derived, exp, ln, parts_of, total
from estimates.reports.notation import letters_of
from reliability.engine.program.choosing import bill_of
from reliability.engine.program.result import InService
from reliability.engine.year.document import HOURS_PER_MONTH, MINUTES_PER_MONTH
from reliability.engine.year.result import Year
from reliability.wording.figures import exact, number, probability
from reliability.wording.headline import SHIFT_HOURS
from reliability.wording.language import gettext as _
from reliability.wording.monthly import failures_title

# Each price's symbol, and the key of the mean that it multiplies.
_PRICES = {
    "incident_cost": ("c_i", "year_incidents"),
    "minute_cost": ("c_d", "year_downtime"),
    "miss_cost": ("c_m", "missed"),
    "fault_cost": ("c_e", "mean_left"),
}


def service_sections(subject: ProgramInput) -> list[Section]:
    result, calculation = subject.result, ServiceCalculation(subject)
    symbols, steps = meanings(result), calculation.printed[calculation.month_start :]
    month = steps[: calculation.year_start - calculation.month_start] if result.year else steps
    left_out = _(
        "These are the means. The bands, the chances and the months that miss the goal have no short formula: they "
        "come from Poisson counts around the uncertain rate, and from outages of lognormal length."
    )
    later = steps[len(month) :]
    letters = dict.fromkeys(letter for step in later for letter in letters_of(step.result.definition))
    key = [
        text for letter in letters if letter in symbols for text in ("; ", (Symbol(letter), f" — {symbols[letter]}"))
    ]
    year: list[Block] = [Paragraph(left_out), Working(later, symbols), Paragraph((*key[1:], "."), quiet=True)]
    return [
        Section("month", _("From the rate to a month"), [Working(month, symbols)]),
        Section("year-working", _("From the first month to all of them"), year if result.year else []),
    ]


class ServiceCalculation(Calculation):
    """Goes on from the rate to a month, and then to any year and costs."""

    def __init__(self, subject: ProgramInput, with_costs: bool = True, hours: float = SHIFT_HOURS) -> None:
        super().__init__(result := subject.result, hours)
        self.month_start = len(self.printed)
        self._month(subject.document.get("mttr"))
        self.year_start = len(self.printed)
        if result.service and result.year:
            self._year(result.year, self._first_months(result.service), result.service.mean_factor)
        if with_costs and result.expected_cost is not None:
            self._costs(result.expected_cost)

    def _ours(
        self,
        key: str,
        caption: str,
        symbol: str,
        value: float,
        formula: Expression,
        write: Callable[[float], str] = number,
    ) -> Quantity:
        bare = {exact(HOURS_PER_MONTH): _("hours in a month"), "60": _("minutes in an hour")}
        written = {exact(part.value) for part in parts_of(formula) if isinstance(part, Constant)}
        constants = {figure: meaning for figure, meaning in bare.items() if figure in written}
        return self.step(key, caption, Quantity(symbol, value, formula, write), origin="ours", constants=constants)

    def _month(self, mttr: float | None) -> None:
        result, month = self.result, self.result.monthly
        assert month
        outages = self.quantities.get("outages", self["rate"])
        self._ours("found", _("Bugs found in testing"), "n_t", result.faults_found or 0, self["faults"] - self["left"])
        self._ours("month", failures_title(result), "n_m", month.failures, self["rate"] * HOURS_PER_MONTH)
        if result.lambda_critical is not None and month.outages is not None:
            self._ours("month_outages", _("Outages a month"), "n_o", month.outages, outages * HOURS_PER_MONTH)
        if mttr is not None and month.availability is not None and month.downtime_minutes is not None:
            repair, write = self.given("mttr", "MTTR", mttr), partial(probability, figures=6)
            title, formula = _("Long-run availability coefficient"), availability_formula(outages, repair)
            up = self._ours("availability", title, "K_г", month.availability, formula, write)
            minutes = apply("*", 60, HOURS_PER_MONTH, outages, repair, up)
            self._ours("downtime", _("Downtime a month, minutes"), "t_d", month.downtime_minutes, minutes)

    def _first_months(self, plan: InService) -> Quantity:
        """Adds the steps that give all the months' incidents, as a multiple of this delivery's first month."""
        months, half_life = self.given("months", "H", plan.months), self.given("half_life", "T_½", plan.half_life)
        terms = [] if plan.age else [ln(1 + months / half_life)]
        if plan.change:
            since = half_life + self.given("age", "a", plan.age) if plan.age else half_life
            flow = (since + months) * ln((since + months) / half_life) - months
            flow = flow - since * ln(since / half_life) if plan.age else flow
            releases = self.step(
                "releases", _("What a steady flow of releases adds"), derived("G", flow), origin="ours"
            )
            terms.append(self.given("change", "r", plan.change) * releases)
        formula = total(terms) / ln(1 + 1 / half_life)
        return self._ours(
            "shape", _("All the months, as a multiple of the first"), "k_H", math.fsum(plan.shape), formula
        )

    def _year(self, year: Year, shape: Quantity, mean_factor: float) -> None:
        factor, title = self.given("mean_factor", "g", mean_factor), _("Incidents in all, on average")
        outages = self._ours("year_incidents", title, "N_i", year.incidents_mean, self["month"] * shape * factor)
        if year.outages_mean is not None:
            typical = self["month_outages"] * shape
            if typical.evaluate() and not math.isclose(own := year.outages_mean / typical.evaluate(), mean_factor):
                factor = self.given("outage_factor", "g_o", own)
            title = _("Outages in all, on average")
            outages = self._ours("year_outages", title, "N_o", year.outages_mean, typical * factor)
        if year.downtime_mean is not None:
            minutes = apply("*", 60, self["mttr"], outages)
            if minutes.evaluate() > year.months * MINUTES_PER_MONTH:
                minutes = apply("MIN", minutes, self["months"] * MINUTES_PER_MONTH)
            self._ours("year_downtime", _("Minutes of downtime in all, on average"), "T_d", year.downtime_mean, minutes)
        if year.missed_mean is not None:
            self.given("missed", "N_m", year.missed_mean)

    def _costs(self, expected: float) -> None:
        result, prices = self.result, bill_of(self.result).prices
        if "fault_cost" in prices:
            spread = self.given("error", "σ", result.density_error) * derived("", ln(10))
            formula = self["left"] * exp(spread**2 / 2)
            self._ours("mean_left", _("Mean number of escaped bugs"), "n_e", result.mean_faults_remaining, formula)
        charges = [self.given(name, _PRICES[name][0], price) * self[_PRICES[name][1]] for name, price in prices.items()]
        self._ours(
            "total", _("Cost overall"), "c", expected, total([self.given("cost", "c_0", result.cost or 0), *charges])
        )
