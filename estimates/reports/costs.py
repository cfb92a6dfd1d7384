"""Shows what an alternative costs, which of several is the cheapest, and at what price that choice turns."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from estimates.reports.blocks import Aside, Section, Strong, Text, figures_table
from reliability.engine.year.costs import Bill, Costs
from reliability.wording.figures import NO_VALUE, exact, money, number
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_MAX_NAMES = 3


class PriceWords(NamedTuple):
    # It names what the price multiplies.
    amount: str
    given: str
    absent: str


PRICES = {
    "incident_cost": PriceWords(
        N_("Incidents"),
        N_("An incident is taken to cost {cost}."),
        N_("With no cost for an incident, “{name}” is cheapest."),
    ),
    "minute_cost": PriceWords(
        N_("Minutes of downtime"),
        N_("A minute of downtime is taken to cost {cost}."),
        N_("With no cost for a minute of downtime, “{name}” is cheapest."),
    ),
    "miss_cost": PriceWords(
        N_("Months that miss the goal"),
        N_("A missed month is taken to cost {cost}."),
        N_("With no cost for a missed month, “{name}” is cheapest."),
    ),
    "fault_cost": PriceWords(
        N_("Bugs that escape"),
        N_("An escaped bug is taken to cost {cost}."),
        N_("With no cost for an escaped bug, “{name}” is cheapest."),
    ),
}


def in_currency(heading: str, currency: str) -> str:
    return f"{heading}, {currency}" if currency else heading


def costs_section(bill: Bill) -> Section:
    """Returns the table of what an alternative costs, if anything has a price."""
    rows: list[tuple[Text, ...]] = [(_("The plan itself"), "", exact(bill.cost))] if bill.cost else []
    rows += [
        (_(PRICES[name].amount), f"{number(bill.means[name], 3)} × {exact(bill.prices[name])}", number(charge, 3))
        for name, charge in bill.charges.items()
    ]
    rows += [(Strong(_("In all")), "", Strong(number(bill.total, 3)))] * (len(rows) > 1)
    headings = (_("Average × price"), in_currency(_("Cost"), bill.currency))
    table = figures_table(_("Expected cost"), _("What is paid for"), headings, rows)
    return Section("costs", table.caption, [table] if bill.prices else [])


def cost_cell(bill: Bill) -> Text:
    """Returns an alternative's total, over the sum that gives it."""
    if bill.cost is None:
        return _("no cost given")
    if not math.isfinite(bill.total):
        return NO_VALUE
    terms = [f"{exact(price)} × {number(bill.means[name], 3)}" for name, price in bill.prices.items() if price]
    if len(terms) > 1:
        terms = [number(bill.total - bill.cost, 3)]
    parts = " + ".join([exact(bill.cost), *terms]) if terms else ""
    return Strong(money(number(bill.total, 3), bill.currency)), Aside(parts)


def cheapest_sentence(names: Sequence[str], costs: Costs) -> str:
    """Names the cheapest alternative, or returns nothing unless prices decide that."""
    if costs.cheapest is None or not any(any(bill.prices.values()) for bill in costs.bills):
        return ""
    best, totals = costs.cheapest, [bill.total for bill in costs.bills]
    dearer = [place for place, total in enumerate(totals) if not math.isclose(total, totals[best])]
    if not dearer:
        return _("These alternatives cost the same overall.")
    # It is set against the baseline or, if that is the cheapest, against the next.
    other = 0 if 0 in dearer else min(dearer, key=totals.__getitem__)
    saving = money(number(totals[other] - totals[best], 2), costs.bills[0].currency)
    words = _("“{name}” is cheapest overall: about {saving} less than “{other}”.")
    return words.format(name=names[best], saving=saving, other=names[other])


def break_even(names: Sequence[str], costs: Costs) -> str:
    """Says at what price another alternative becomes the cheapest, or why none can be named."""
    if costs.cheapest is None:
        return _why_undecided(names, costs)
    if costs.deciding is None:
        return _(
            "The alternatives have different prices. Where the choice turns can be found only if they have the same "
            "ones."
        )
    words, currency = PRICES[costs.deciding], costs.bills[0].currency
    price = costs.bills[0].prices.get(costs.deciding, 0)
    first = _(words.given if price else words.absent)
    forms = (
        (costs.below, _("If one costs under {cost}, “{name}” is cheapest.")),
        (costs.above, _("If one costs over {cost}, “{name}” is cheapest.")),
    )
    turns = [
        form.format(cost=money(number(turn.price, 3), currency), name=names[turn.place]) for turn, form in forms if turn
    ]
    opening = first.format(cost=money(exact(price), currency), name=names[costs.cheapest])
    return " ".join([opening, *(turns or [_("No other price of one changes that.")])])


def _why_undecided(names: Sequence[str], costs: Costs) -> str:
    if not costs.has_one_currency:
        return _("The costs are in different currencies, so no cheapest is named.")
    words = _("To name the cheapest, each alternative needs a cost, even if it is 0. It is still missing for {names}.")
    lacking = [name for name, bill in zip(names, costs.bills, strict=True) if bill.cost is None]
    if not lacking:
        words = _("No cheapest is named, since something that has a price is not forecast for {names}.")
        lacking = [name for name, bill in zip(names, costs.bills, strict=True) if not math.isfinite(bill.total)]
    quoted = ", ".join(_("“{name}”").format(name=name) for name in lacking[:_MAX_NAMES])
    return words.format(names=quoted + "…" * (len(lacking) > _MAX_NAMES))
