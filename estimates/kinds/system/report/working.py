"""Works a system's P(t), mean time to failure, availability and outages through with its numbers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from estimates.kinds.program.report.working import availability_formula, survival_formula
from estimates.kinds.system.report.groups import (
    Case,
    Line,
    cases_of,
    cause_rate,
    chance_text,
    diagram_formulas,
    exponential_terms,
    given,
    in_parallel,
    in_series,
    keys_in,
    steps_of,
)
from estimates.reports.blocks import Block, Equation, Paragraph, Symbol, Text, Working, figures_table
from estimates.reports.formulas import Expression, Notation, Quantity, Sum, Vector, computed, derived, letter
from estimates.reports.print.exhibits import Words, shown
from reliability.engine.system.evaluation import HOURS_PER_YEAR
from reliability.engine.system.result import SystemResult
from reliability.wording import system as words
from reliability.wording.figures import NO_VALUE, exact, number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_MAX_BLOCKS_WORKED, _MAX_PLACES_WORKED, _MAX_CASES_WORKED, _MAX_TERMS = 24, 100, 4, 16
# Terms of either sign cancel, so they need more figures than their sum.
_TERM_FIGURES = 7
# The sentences that bring in the formulas of the probability of no failure, P, and of availability, K.
_OF_BLOCK = {
    "P": N_("For the block “{name}”, the probability of no failure is"),
    "K": N_("For the block “{name}”, the availability is"),
}
_OF_GROUP = {
    "P": N_("For the group G{number} ({connection}), the probability of no failure is"),
    "K": N_("For the group G{number} ({connection}), the availability is"),
}
_OF_SYSTEM = {
    "P": N_("The system's probability of no failure is"),
    "K": N_("The availability of the system is given by"),
}


def working(result: SystemResult, hours: float | None = None) -> list[Block]:
    """Works the system through, with P(t) for these `hours`, or else for the longest that it is given for."""
    if len(result.names) <= _MAX_BLOCKS_WORKED and (worked := Worked(result)).cases:
        return [*worked.causes(), *worked.survival(hours), *worked.mean_time(), *worked.availability()]
    note = _("The diagram is too large to work through here. These formulas are applied to it, group by group.")
    blocks: list[Block] = [Paragraph(note), Working(_general_formulas(result), _general_symbols())]
    if any(cause.share for cause in result.common_causes):
        blocks.append(_causes_note())
    return [*blocks, _chains_note()] if result.standby else blocks


class Worked:
    """Numbers a system's units, and works it through. Blocks that fail only by their common cause are left out."""

    def __init__(self, result: SystemResult) -> None:
        self.result = result
        self.groups = {group.key: group for group in result.standby}
        self.events = [cause for cause in result.common_causes if cause.share]
        taken = {name: cause.rate for cause in self.events for name in cause.blocks}
        own = {name: result.blocks[name].rate - taken.get(name, 0) for name in result.names}
        self.rates = own | {cause.key: cause.rate for cause in self.events}
        self.repairs = {name: result.blocks[name].mttr for name in own} | {one.key: one.mttr for one in self.events}
        root = given(steps_of(result)[-1], dict.fromkeys(result.spent, True))
        # Every block has a rate, either its own or its cause's, so something is left.
        assert not isinstance(root, bool)
        self.root, keys = root, keys_in(root)
        self.names = {key: name for key, name in words.line_names(result).items() if key in keys}
        self.numbers = {key: place for place, key in enumerate(self.names, 1)}
        self.cases = (len(keys) <= _MAX_PLACES_WORKED and cases_of(root, _MAX_CASES_WORKED)) or []

    def causes(self) -> list[Block]:
        blocks: list[Block] = [_chains_note()] if self.groups.keys() & self.names.keys() else []
        equations, symbols = [], self._symbols()
        sentence = _("The rate of the common cause “{name}” is")
        for cause in self.events:
            if index := self.numbers.get(cause.key):
                rates = []
                for place, name in enumerate(cause.blocks, 1):
                    rates.append(Quantity(f"λ_{index}.{place}", self.result.blocks[name].rate))
                    symbols |= _block_symbols(f"{index}.{place}", _("“{name}”").format(name=name))
                rate = Quantity(f"λ_{index}", cause.rate, cause_rate(Quantity("β", cause.share, write=exact), rates))
                equations.append(
                    Equation(
                        self.names[cause.key],
                        rate,
                        _("per hour"),
                        origin="ours",
                        sentence=sentence.format(name=self.names[cause.key]),
                    )
                )
        if equations:
            blocks += [_causes_note(), Working(equations, symbols)]
        return blocks

    def survival(self, hours: float | None) -> list[Block]:
        result = self.result
        hours = hours or max(result.hours, default=0) or 24
        place = result.hours.index(hours) if hours in result.hours else None
        if place is None and self.groups:
            return [Paragraph(_("P(t) is not worked out, because no running time is stated."))]
        time, chances = Quantity("t", hours, write=exact), {}
        for key, index in self.numbers.items():
            if key in self.groups:
                chances[key] = Quantity(f"P_{index}", self.groups[key].survival[place or 0], write=chance_text)
            else:
                chances[key] = derived(f"P_{index}", survival_formula(self._rate(key), time), chance_text)
        opening = _("The probability of no failure is calculated for a running time of t = {hours} h.")
        table = self._table(
            Words(
                _("Probability of no failure for each block"),
                _("The values for all the blocks are given in table {number}."),
            ),
            {
                _("λ, per hour"): [NO_VALUE if key in self.groups else number(self.rates[key]) for key in chances],
                "P(t)": [chance_text(chance.value) for chance in chances.values()],
            },
        )
        reported = None if place is None else result.survival[place]
        return [Paragraph(opening.format(hours=exact(hours))), *self._combined(chances, table, "P", "P(t)", reported)]

    def mean_time(self) -> list[Block]:
        symbols = self._symbols()
        if self.groups.keys() & self.names.keys():
            note = _("With a standby group, the integral of P(t) is taken numerically.")
            return [Paragraph(note), Working([_integral(self.result)], symbols)]
        terms = exponential_terms(self.root, {key: self.rates[key] for key in self.names})
        if not terms or len(terms) > _MAX_TERMS:
            note = _("P(t) has too many exponential terms to write out, so its integral is taken numerically.")
            return [Paragraph(note), Working([_integral(self.result)], symbols)]
        sums = [math.fsum(self.rates[key] for key in keys) for _c, keys in terms]
        coefficients = Vector("c", [c for c, _keys in terms], lambda c: str(abs(c)))
        rates = Vector("Λ", sums, partial(number, figures=_TERM_FIGURES))
        rows = [
            (
                tuple(part for key in keys for part in (" + ", Symbol(f"λ_{self.numbers[key]}")))[1:],
                str(c).replace("-", "−"),
                rates.write(rate),
            )
            for (c, keys), rate in zip(terms, sums, strict=True)
        ]
        table = figures_table(
            _("Exponential terms of P(t)"), _("Rates that add up to Λ"), ("c", _("Λ, per hour")), rows
        )
        opening = _(
            "The mean time to failure is the integral of P(t) over all time. Multiplied out, P(t) is a sum of terms "
            "c · exp(−Λt), and the integral of each is c / Λ. Terms with equal rates are merged."
        )
        mttf = Quantity("MTTF", self.result.mttf, Sum(coefficients / rates))
        return [
            Paragraph(opening),
            *shown(table, "", _("The terms are given in table {number}.")),
            Working([_mean_time(mttf)], symbols),
        ]

    def availability(self) -> list[Block]:
        result = self.result
        if result.availability is None or result.unavailability is None or result.downtime_per_year is None:
            return [Paragraph(_("Availability is not worked out, because not every block has a time to repair."))]
        chances = {}
        for key, index in self.numbers.items():
            if key in self.groups:
                chances[key] = Quantity(f"K_{index}", 1 - (self.groups[key].unavailability or 0), write=chance_text)
            else:
                formula = availability_formula(self._rate(key), Quantity(f"MTTR_{index}", self.repairs[key] or 0))
                chances[key] = derived(f"K_{index}", formula, chance_text)
        table = self._table(
            Words(_("Availability of each block"), _("The values for all the blocks are given in table {number}.")),
            {
                _("Time to repair"): [words.repair_time(self.repairs.get(key)) for key in chances],
                "K": [chance_text(chance.value) for chance in chances.values()],
            },
        )
        up = Quantity("K_г", result.availability, write=chance_text)
        # Its own figure has the digits that the subtraction would lose.
        down = Quantity("", result.unavailability, 1 - up)
        downtime = Quantity("t_d", result.downtime_per_year, HOURS_PER_YEAR * down)
        return [
            Paragraph(_("For availability, each block is taken to be repaired independently of the others.")),
            *self._combined(chances, table, "K", "K_г", result.availability),
            Working(
                [
                    Equation(
                        "", downtime, _("h"), sentence=_("The mean downtime in a year is"), constants=_hours_a_year()
                    )
                ],
                self._symbols(),
            ),
            *self._outages(chances, up, downtime),
        ]

    def _outages(self, chances: Mapping[str, Quantity], up: Quantity, downtime: Quantity) -> list[Block]:
        result = self.result
        if not result.outages_per_year or result.mtbf is None or result.mean_downtime is None:
            return []
        own = [
            self.groups[key].outages_per_year or 0
            if key in self.groups
            else HOURS_PER_YEAR * self.rates[key] * chance.value
            for key, chance in chances.items()
        ]
        importances = self._importances(chances)
        outages = Quantity("N", result.outages_per_year, Sum(Vector("I", importances) * Vector("n", own)))
        opening = _(
            "A block has n = 8,760 · λ · K outages a year. One of them is the system's with the chance I, which is the "
            "system's availability while that block works, less its availability while that block is down."
        )
        between = Quantity("MTBF", result.mtbf, HOURS_PER_YEAR * up / outages)
        length = Quantity("MDT", result.mean_downtime, downtime / outages)
        equations = [
            Equation("", outages, origin="ours", sentence=_("The mean number of the system's outages in a year is")),
            Equation("", between, _("h"), sentence=_("The mean time between outages is")),
            Equation("", length, _("h"), sentence=_("The mean length of an outage is given by")),
        ]
        table = self._table(
            Words(_("Outages of each block"), _("The values for all the blocks are given in table {number}.")),
            {"I": list(map(number, importances)), "n": list(map(number, own))},
        )
        shares = _("The causes' shares of the failures and of the downtime are found by numerical integration.")
        return [Paragraph(opening), *table, Working(equations, self._symbols()), Paragraph(shares, quiet=True)]

    def _importances(self, chances: Mapping[str, Quantity]) -> list[float]:
        """Returns each unit's I, in exact fractions, since it is the difference of two figures that are all but 1."""
        cases, whole = diagram_formulas(self.result, self.cases, chances, "K")
        exactly: dict[Expression, Any] = {
            chance: 1 - Fraction(self.groups[key].unavailability or 0)
            if key in self.groups
            else 1 / (1 + Fraction(self.rates[key]) * Fraction(self.repairs[key] or 0))
            for key, chance in chances.items()
        }

        def availability(unit: Quantity, state: int) -> Any:
            known = exactly | {unit: state}
            for line in (line for case in cases for line in case.lines):
                known[line.chance] = computed(line.chance.definition, known)
            return computed(whole, known)

        return [float(availability(unit, 1) - availability(unit, 0)) for unit in chances.values()]

    def _rate(self, key: str) -> Quantity:
        return Quantity(f"λ_{self.numbers[key]}", self.rates[key])

    def _table(self, said: Words, columns: Mapping[str, Sequence[Text]]) -> list[Block]:
        names = [f"{self.numbers[key]}. {name}" for key, name in self.names.items()]
        rows = list(zip(names, *columns.values(), strict=True))
        return shown(figures_table("", _("Block"), tuple(columns), rows), *said)

    def _combined(
        self,
        chances: Mapping[str, Quantity],
        table: Sequence[Block],
        symbol: str,
        whole_symbol: str,
        reported: float | None,
    ) -> list[Block]:
        """Works from the units' chances to the system's, which is the `reported` one where the result holds it.

        The first block is worked in full, and the `table` gives them all.
        """
        meanings = self._symbols()
        of_block, of_system = _(_OF_BLOCK[symbol]), _(_OF_SYSTEM[symbol])
        first = next(((self.names[key], chance) for key, chance in chances.items() if chance.formula), None)
        worked = [Equation("", first[1], sentence=of_block.format(name=first[0]))] if first else []
        blocks: list[Block] = [Working(worked, meanings), *table]
        cases, formula = diagram_formulas(self.result, self.cases, chances, symbol)
        whole = Quantity(whole_symbol, formula.evaluate() if reported is None else reported, formula, chance_text)
        if not cases[0].title and cases[0].lines:
            *lines, last = cases[0].lines
            closing = Equation("", replace(whole, formula=last.chance.formula), sentence=of_system)
            return [*blocks, Working([*_equations(lines, symbol), closing], meanings)]
        closing = Equation("", whole, sentence=of_system)
        return [*blocks, *_by_cases(cases, meanings, symbol), Working([closing], meanings)]

    def _symbols(self) -> dict[str, str]:
        """Returns what the letters mean, but for a group's, which its own formula names."""
        symbols = _general_symbols()
        for key, name in self.names.items():
            symbols |= _block_symbols(str(self.numbers[key]), _("“{name}”").format(name=name))
        for step in steps_of(self.result):
            for k in range(2, step.k + 1):
                symbols[f"H_{k}"] = _("the chance that {k} or more of these work").format(k=k)
        return symbols


def _by_cases(cases: Sequence[Case], meanings: Mapping[str, str], symbol: str) -> list[Block]:
    if not cases[0].title:
        return []
    opening = _(
        "A block that is drawn more than once is taken first as working, then as failed. Cases in which the system "
        "cannot work are left out."
    )
    blocks: list[Block] = [Paragraph(opening)]
    for case in cases:
        blocks += [Paragraph(case.title), *([Working(_equations(case.lines, symbol), meanings)] if case.lines else [])]
    return blocks


def _equations(lines: Sequence[Line], symbol: str) -> list[Equation]:
    return [
        Equation(
            "",
            line.chance,
            sentence=_(_OF_GROUP[symbol]).format(number=step.number, connection=step.connection.lower()),
        )
        for line in lines
        if (step := line.step)
    ]


def _causes_note() -> Paragraph:
    return Paragraph(
        _(
            "A common cause stands in series with its blocks, and takes the longest of their repair times. Its rate "
            "is taken off each of theirs, and a block that has none left drops out."
        )
    )


def _chains_note() -> Paragraph:
    return Paragraph(
        _(
            "A standby group's chance of no failure, availability and outages come from a Markov chain, which is "
            "solved numerically and is not worked through here. The group then counts as one block."
        )
    )


def _general_symbols() -> dict[str, str]:
    return _block_symbols("i", "i") | {
        "t": _("running time, h"),
        "c": _("a term's coefficient"),
        "Λ": _("the sum of a term's failure rates, per hour"),
        "β": _("the common cause's share"),
        "P": _("the system's chance of no failure"),
        "K_г": _("the system's availability"),
        "I": _("the chance that a block's outage is the system's"),
        "n": _("a block's outages a year"),
    }


def _block_symbols(index: str, block: str) -> dict[str, str]:
    meanings = {
        "P": _("probability of no failure of block {block}"),
        "K": _("availability of block {block}"),
        "λ": _("failure rate of block {block}, per hour"),
        "MTTR": _("time to repair of block {block}, h"),
    }
    return {f"{one}_{index}": meaning.format(block=block) for one, meaning in meanings.items()}


def _general_formulas(result: SystemResult) -> list[Equation]:
    def over_members(factors: Sequence[Expression]) -> Expression:
        return Notation(["Π\u00a0", factors[0]] if factors[0] is block else ["Π\u00a0(", factors[0], ")"])

    rate = letter("λ_i")
    block = letter("P_i", survival_formula(rate, letter("t")))
    repaired = letter("K_i", availability_formula(rate, letter("MTTR_i")))
    return [
        Equation("", block, sentence=_("The probability of no failure of one block is")),
        Equation("", letter("P", in_series([block], over_members)), sentence=_("For blocks in series it is")),
        Equation("", letter("P", in_parallel([block], over_members)), sentence=_("For blocks in parallel it is")),
        _integral(result),
        *(
            []
            if result.availability is None
            else [Equation("", repaired, sentence=_("The availability of one block is"))]
        ),
    ]


def _integral(result: SystemResult) -> Equation:
    mttf = Quantity("MTTF", result.mttf, Notation(["∫ P(t) dt"], letters=["P", "t"]))
    return _mean_time(mttf)


def _mean_time(mttf: Quantity) -> Equation:
    return Equation("", mttf, _("h"), sentence=_("The mean time to failure is"))


def _hours_a_year() -> dict[str, str]:
    return {exact(HOURS_PER_YEAR): _("hours in a year")}
