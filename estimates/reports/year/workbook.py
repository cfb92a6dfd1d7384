"""Writes a year's months on a sheet, where formulas add them up and price them."""

from estimates.reports.costs import PRICES, in_currency
from estimates.reports.formulas import Expression, Sum, total
from estimates.reports.workbook.cells import Cell, Range
from estimates.reports.workbook.sheet import Book, Sheet
from estimates.reports.year.months import DOWNTIME, INCIDENTS, Measure, measures_of
from reliability.engine.year.costs import Bill
from reliability.engine.year.result import Period, Year
from reliability.wording.language import gettext as _

_NOTE_COLUMNS = 8
_FIGURES_A_MEASURE = 4
_PRICE_OF = {INCIDENTS: "incident_cost", DOWNTIME: "minute_cost"}


def add_year(book: Book, year: Year, bill: Bill, name: str, place: int | None = None) -> None:
    """Adds the year's sheet. `place` numbers one alternative of several."""
    measures = measures_of(year)
    last = 2 + _FIGURES_A_MEASURE * len(measures)
    sheet = Sheet(book, _("Months") + (f" {place}" if place else ""), [30, *[14] * (last - 1)])
    sheet.line(name, "title")
    note = _(
        "The months' figures are relicast's own. Bands and chances take more than a formula, so they do not follow "
        "any change. The sums of the averages and the costs are formulas, and the shaded prices can be changed."
    )
    sheet.note(note, min(last, _NOTE_COLUMNS))
    sheet.warn(min(last, _NOTE_COLUMNS))
    headings = [heading for measure in measures for heading in _headings(measure)]
    sheet.head([_("Month")], [*headings, *([_("Chance of missing the goal")] if year.goal else [])])

    def add_bands(period: Period) -> None:
        for number, measure in enumerate(measures):
            for column, value in enumerate(measure.band(period), 3 + _FIGURES_A_MEASURE * number):
                sheet.put(sheet.row, column, value, "figure")

    # The cells of each column that adds up, by that column.
    summed: dict[int, list[Cell]] = {}
    for number, month in enumerate(year.by_month, 1):
        sheet.put(sheet.next_row(), 1, number, "text")
        add_bands(month)
        means = {2 + _FIGURES_A_MEASURE * number: one.mean(month) for number, one in enumerate(measures)}
        for column, mean in (means | ({} if month.chance is None else {last: 1 - month.chance})).items():
            summed.setdefault(column, []).append(sheet.put(sheet.row, column, mean, "figure"))
    sheet.line(_("In all"), "head")
    add_bands(year)
    sums = [sheet.put(sheet.row, column, Sum(Range.of(cells)), "result") for column, cells in summed.items()]
    names = [*(_PRICE_OF.get(measure, "") for measure in measures), "miss_cost"]
    if bill.prices:
        _add_costs(sheet, bill, dict(zip(names, sums, strict=False)))


def _headings(measure: Measure) -> list[str]:
    title = _("Minutes of downtime") if measure is DOWNTIME else measure.title
    return [f"{title}: {figure}" for figure in (_("average"), "5%", "50%", "95%")]


def _add_costs(sheet: Sheet, bill: Bill, sums: dict[str, Cell]) -> None:
    headings = [_("On average"), in_currency(_("Price"), bill.currency), in_currency(_("Cost"), bill.currency)]
    sheet.head([_("What is paid for")], headings)
    charges: list[Expression] = []
    if bill.cost is not None:
        sheet.line(_("The plan itself"), "text")
        charges.append(sheet.put(sheet.row, 4, bill.cost))
    for name, price in bill.prices.items():
        sheet.line(_(PRICES[name].amount), "text")
        mean = sheet.put(sheet.row, 2, sums.get(name, bill.means[name]), "figure")
        charges.append(sheet.put(sheet.row, 4, mean * sheet.put(sheet.row, 3, price)))
    sheet.line(_("In all"), "head")
    sheet.put(sheet.row, 4, total(charges), "result")
