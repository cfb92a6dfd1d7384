"""Words what can be wrong with a failure log's file, and what was left out of it."""

from reliability.wording.language import gettext_noop as N_

MESSAGES = {
    "no_log_columns": N_(
        "No failure log was found. It needs a column of dates, of failure times, of the gaps between failures, "
        "or of counts."
    ),
    "too_many_counted": N_("More than {limit} reports are counted. Count fewer kinds, or export a shorter time."),
    "no_dates": N_("This export has no dates. Export it again with the date on which each report was created."),
    "no_date_of_creation": N_(
        "Column “{given}” tells when a report was changed, closed or due, and not when the failure was found. "
        "Export the date of creation too."
    ),
    "mixed_types": N_("Column “{name}” has several kinds of report: {values}. Say which count, as in {flag}."),
    "filter_lapsed": N_("Last time, rows were chosen by column “{given}”. This file lacks it, so more rows may count."),
    "all_open": N_(
        "Every report in the file is open. If the export left out the closed ones, export all statuses: "
        "without them the early failures are missing."
    ),
    "export_may_be_cut": N_(
        "The file has exactly {limit} rows, which is where some trackers cut an export. "
        "If there are more, export the rest and upload it too."
    ),
    "day_to_come": N_("The day {day} is still to come."),
    "silent_days": N_("Neither the log nor the file has a row between {first} and {last}. That time counts as quiet."),
    "not_a_period": N_("“{given}” is not a period's number."),
    "not_the_next_period": N_("“{given}” is out of sequence, and a period is missing in its place."),
    "periods_missing": N_("Gaps in the sequence of periods: {count}. They count as time with no failures."),
    "periods_added_up": N_("Rows that repeat a period, and are added to it: {count}."),
    "read_sideways": N_("The values run along the rows, so rows and columns have changed places here."),
    "not_a_time_of_day": N_("“{given}” is not a time of day. Write it as 14:30."),
    "not_a_length": N_("“{given}” is not a length of time. Write it as 95 min, 1:35 or 1h 35m."),
    "end_without_hour": N_("“{given}” has no time of day, so it does not tell how long the outage lasted."),
    "outage_too_long": N_("This outage would last over a year."),
    "outages_not_read": N_(
        "Outages and downtime are not read from this sheet ({given}), since a forecast needs each outage's own "
        "length. Enter them under “Outages” in the editor, or use a list with a row for each incident."
    ),
    "no_outage_values": N_("Tick the values of column “{given}” that mark an outage."),
    "outages_by_one_column": N_("Name one column only, with each value that marks an outage, as COLUMN=VALUE."),
    "no_rows_count": N_("No rows are left to count."),
    "not_row_numbers": N_("Give the rows' numbers with commas between them, as in 5, 12."),
    "log_too_long": N_("The times up to here add up to more than {limit}. Count time in a larger unit."),
    "total_falls": N_("A running total cannot fall, and this one goes from {previous} to {value}."),
    "time_falls": N_("This period ends at {value}, before the one above it, which ends at {previous}."),
    "columns_disagree": N_(
        "This goes from {previous} to {value}, but “{other}” says {step}. Mend one, or choose the column to read."
    ),
    "row_after_end": N_("This is after the end of observation, {end}. Move the end, or leave out the later rows."),
    "not_a_condition": N_("“{given}” is not a condition. Write it as COLUMN=VALUE or COLUMN!=VALUE."),
    "not_for_this_log": N_("This does not apply to the form of log that the file holds."),
    "open_question": N_("{question} Add one of: {flags}."),
    "see_flags": N_("These flags can settle it: {flags}."),
    "value_not_found": N_("No row has the value “{given}”. {suggestion}"),
}
