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
    "table_too_large": N_("The file is larger than the limit of {megabytes} MB. Export fewer columns."),
    "too_many_columns": N_("The table has more than {limit} columns. Export fewer columns."),
    "row_too_long": N_(
        "A row is longer than {limit} characters, or a quotation mark in it never closes. "
        "Export the table without its long texts."
    ),
    "too_much_text": N_("The columns that are used hold more than {limit} characters. Split the table."),
    "too_many_texts": N_("This workbook holds more than {limit} different texts. Export fewer columns."),
    "not_a_json_table": N_(
        "This JSON is not a whole list of objects: item {number} is cut short, damaged or not an object. "
        "Export it again."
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
    "total_left_out": N_("“{given}” is a row of totals, and is left out."),
    "totals_left_out": N_("The totals under the name “{given}” are left out."),
    "sum_left_out": N_(
        "“{given}” has no label and sums the rows above it, so it is left out. If it is data, label it."
    ),
    "footer_left_out": N_("“{given}” is a remark under the table, and is left out."),
    "sum_kept": N_("“{given}” looks like a row of totals, but was read as data. If it is a total, delete it."),
    "more_totals": N_("Further rows like these: {count}."),
    "number_read_as": N_("“{given}” was read as {value}. If that is wrong, write such numbers without a comma."),
    "became_date": N_(
        "“{given}” is a date: a spreadsheet turns the likes of 1.05 into one. Format the cell as a number or as text, "
        "and type it again."
    ),
    "not_a_date": N_("“{given}” is not a date. Write it as 2026-03-25, with the year."),
    "day_or_month": N_("In “{given}”, day and month could be swapped. Write the year first, as in 2026-03-25."),
    "other_sheets": N_("Only the sheet “{sheet}” was read. Passed over: {others}."),
    "read_as_cp1251": N_("The file was read as Windows-1251. If letters look wrong, save it as UTF-8."),
    "read_as_cp1252": N_("The file was read as Windows-1252. If letters look wrong, save it as UTF-8."),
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
