"""Words an architecture's terms, figures and opening sentences."""

import math

from reliability.engine.architecture.result import (
    ArchitectureResult,
    Figures,
    Interval,
    LongRun,
    Simulation,
    SweepResult,
)
from reliability.engine.problems import excerpt
from reliability.engine.results import divide
from reliability.wording.figures import NBSP, NEAR_ONE, NO_VALUE, all_but, number, percent, probability
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import ngettext, pgettext

INPUTS = {
    "name": N_("Component"),
    "level": N_("Level"),
    "PU": N_("Usage share"),
    "PF": N_("Failure chance"),
    "TU": N_("Time of use"),
    "TA": N_("Access time"),
    "TC": N_("Analysis time"),
    "TE": N_("Repair time"),
    "cost": N_("Cost"),
    "R_mul": N_("Voter reliability"),
    "PL": N_("Chance of spreading"),
    "components": N_("Number of components"),
}
FIGURES = {
    "long_run.availability": N_("Long-run availability"),
    "long_run.uptime": N_("Uptime between failures"),
    "long_run.downtime": N_("Downtime per failure"),
    "TR": N_("Mean downtime TR, as published"),
    "MTTF": N_("MTTF, as published"),
    "availability": N_("Availability S, as published"),
    "Rs": N_("Reliability Rs, as published"),
    "Rs_modified": N_("Modified reliability, as published"),
    "cost": N_("Cost"),
    "TU_for_same_MTTF": N_("Time of use that keeps the MTTF"),
    "T_for_same_TR": N_("Recovery time that keeps TR"),
}
TIME_UNITS = {"ms": N_("ms"), "s": N_("s"), "min": N_("min"), "h": N_("h")}
TIMES = {"long_run.uptime", "long_run.downtime", "TR", "MTTF", "TU_for_same_MTTF", "T_for_same_TR"}
TIMES |= {"TU", "TA", "TC", "TE"}


def unit_choices() -> dict[str, str]:
    return {
        "": pgettext("heading", "ticks"),
        "ms": _("milliseconds"),
        "s": _("seconds"),
        "min": _("minutes"),
        "h": _("hours"),
    }


def unit_name(unit: str | None, amount: float = 5, figures: int = 4) -> str:
    """Returns the unit's name in the form that follows `amount`, as that is shown."""
    if not math.isfinite(amount):
        return ""
    return _(TIME_UNITS[unit]) if unit else ngettext("tick", "ticks", float(f"{min(amount, 1e15):.{figures}g}"))


def with_unit(title: str, name: str, unit: str | None) -> str:
    """Returns the heading for the input or figure `name`, with its unit."""
    return f"{title}, {_(TIME_UNITS[unit]) if unit else pgettext('heading', 'ticks')}" if name in TIMES else title


def time_text(time: float, unit: str | None, figures: int = 4) -> str:
    if not math.isfinite(time):
        return NO_VALUE
    return number(time, figures) + NBSP + unit_name(unit, time, figures)


def chance_text(value: float) -> str:
    """Writes a probability that, unlike P(t), can be exactly 0 or 1, and with unnormalised shares above 1."""
    return number(value) if value == 0 or value >= 1 else probability(value, _figures_showing_nines(value))


def availability_text(value: float) -> str:
    if math.isnan(value):
        return NO_VALUE
    return percent(value, _figures_showing_nines(value))


def long_run_availability(long_run: LongRun) -> str:
    return _near_one(long_run.downtime, long_run.uptime) or availability_text(long_run.availability)


def published_availability(figures: Figures) -> str:
    return _near_one(figures.TR, figures.MTTF) or availability_text(figures.availability)


def call_reliability(result: ArchitectureResult) -> str:
    """Words Rs, which is 1 − ΣPU·PF unless the shares of use do not add up to 1."""
    failing = math.fsum(one.PU * one.PF for one in result.components)
    return (math.isclose(result.Rs + failing, 1, rel_tol=1e-14) and _near_one(failing, 1)) or chance_text(result.Rs)


def _near_one(down: float, up: float) -> str:
    """Writes up / (up + down) by what it lacks of 1, if that is too little for its own digits to show."""
    lacking = divide(down, up + down)
    return all_but(lacking) if 0 < lacking < NEAR_ONE else ""


def share_text(share: float) -> str:
    if math.isnan(share):
        return NO_VALUE
    return percent(share, 3) if share < 0.999 else availability_text(share)


def figure_text(name: str, value: float) -> str:
    if name.endswith("availability"):
        return availability_text(value)
    return chance_text(value) if name.startswith("Rs") else number(value)


def interval_text(name: str, interval: Interval) -> str:
    low, high = interval
    if math.isnan(low):
        return NO_VALUE
    if not math.isfinite(high):
        return pgettext("interval", "over {low}").format(low=figure_text(name, low))
    return f"{figure_text(name, low)} – {figure_text(name, high)}"


def count_text(count: int) -> str:
    return number(count, 18) if count < 10**10 else number(count)


def headline(result: ArchitectureResult) -> str:
    if not result.p:
        return _("No component that is used ever fails, so the system is never down.")
    available = _("Available {share} of the time.").format(share=long_run_availability(result.long_run))
    return f"{available} {weakest(result)}".strip()


def weakest(result: ArchitectureResult) -> str:
    if not result.D or len(result.components) == 1:
        return ""
    shares = [component.downtime_share for component in result.components]
    if math.isclose(min(shares), max(shares)):
        return _("All the components cause equal shares of the downtime.")
    worst = result.components[shares.index(max(shares))]
    return _("The largest share of downtime, {share}, starts in “{name}”.").format(
        share=share_text(worst.downtime_share), name=excerpt(worst.name)
    )


def which_to_plan_with() -> str:
    return _(
        "Plan with the long-run figures: they are what a running system would show. The published MTTF grows as "
        "components are added, and the modified reliability falls towards 0, whether or not the design is better."
    )


def independence() -> str:
    return _(
        "The model assumes that versions fail independently. Versions written to one specification tend to fail on "
        "the same inputs, so take each saving as the most that it could be."
    )


def run_summary(simulation: Simulation, unit: str | None) -> str:
    return _("Simulated time: {time}. Calls: {calls}. Failures: {failures}. Seed: {seed}.").format(
        time=time_text(simulation.elapsed, unit),
        calls=count_text(simulation.calls),
        failures=count_text(simulation.failures),
        seed=simulation.seed,
    )


def input_name(name: str) -> str:
    """Returns an input's name with its symbol, where that needs no subscript."""
    return f"{_(INPUTS[name])} {name}" if name.isupper() else _(INPUTS[name])


def sweep_title(sweep: SweepResult) -> str:
    return f"{_(FIGURES[sweep.figure])} · {input_name(sweep.vary)}"


def sweep_scope(sweep: SweepResult) -> str:
    """Says exactly what a sweep varied."""
    name = excerpt(sweep.component)
    if sweep.vary == "components":
        return _("The list of components is cut short, or repeated with its links, to reach each number.")
    every, one = _("The parameter is varied for every component."), _("The parameter is varied for “{name}”.")
    if sweep.vary == "PL":
        every = _("The parameter is varied for every link.")
        one = _("The parameter is varied for the links from “{name}”.")
    scope = every if sweep.component is None else one
    size = _("Number of components: {size}.").format(size=sweep.size) if sweep.size else ""
    return f"{scope.format(name=name)} {size}".strip()


def _figures_showing_nines(value: float) -> int:
    """Returns the number of figures that shows two past the leading nines, and at least four."""
    return min(max(math.floor(-math.log10(1 - value)) + 2, 4), 16) if 0 < value < 1 else 4
