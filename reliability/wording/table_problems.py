"""Words what can be wrong with a table, and where it is."""

from reliability.engine.problems import Problem
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

MESSAGES = {
    "not_a_workbook": N_(
        "This workbook cannot be read: it is damaged, has a password, or is in another format. Save it as .xlsx or CSV."
    ),
    "unpacks_too_large": N_(
        "This workbook unpacks to more than {times} times its size, or more than {megabytes} MB. "
        "Copy the table to a new one."
    ),
    "too_much_text": N_("The cells of this workbook hold more than {limit} characters. Copy the table to a new one."),
    "workbook_too_costly": N_(
        "Reading this workbook takes more than {megabytes} MB of memory or {seconds} seconds. "
        "Copy the table to a new one, or save it as CSV."
    ),
    "too_many_cells": N_("The table spans more than {limit} cells. Delete whatever lies outside it."),
    "too_many_rows": N_("The table has more than {limit} rows."),
    "open_quote": N_("A quotation mark opens here and never closes."),
    "no_header": N_("No header was found. One row must name the columns: {columns}."),
    "no_rows": N_("There are no rows under the header."),
    "missing_column": N_("The header has no column “{label}”."),
    "unknown_column": N_("There is no column “{given}”. {suggestion}"),
    "repeated_column": N_("This column appears twice. Keep one."),
    "stray_cell": N_("“{given}” stands under no heading. Name its column, or clear the cell."),
    "split_cell": N_(
        "The row has more cells than the header, from “{given}” on. Put quotation marks around a cell that contains "
        "“{separator}”."
    ),
    "total_row": N_("This row holds totals, not data. Leave it out."),
    "became_date": N_(
        "“{given}” is a date: a spreadsheet turns the likes of 1.05 into one. Format the cell as a number or as text, "
        "and type it again."
    ),
    "not_a_date": N_("“{given}” is not a date. Write it as 2026-03-25, with the year."),
    "day_or_month": N_("In “{given}”, day and month could be swapped. Write the year first, as in 2026-03-25."),
    "other_sheets": N_("Only the sheet “{sheet}” was read. Passed over: {others}."),
    "read_as_cp1251": N_("The file was read as Windows-1251. If letters look wrong, save it as UTF-8."),
    "failed_formula": N_("The formula here has no value ({given}). Mend it, or type the value."),
}


def place_in_table(problem: Problem) -> str:
    """Words a problem's place, as in "Row 7, column C (Value)". A problem that is not a table's gets ""."""
    place = problem.params
    if "row" not in place:
        return ""
    if "column" not in place:
        return _("Row {row}").format(row=place["row"])
    cell = _("Row {row}, column {column}").format(row=place["row"], column=place["column"])
    return f"{cell} ({place['heading']})" if place["heading"] else cell
