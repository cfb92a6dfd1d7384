"""Words what can be wrong with a failure log's file, and what was left out of it."""

from reliability.wording.language import gettext_noop as N_

MESSAGES = {
    "no_log_columns": N_(
        "No failure log was found. It needs a column of dates, of failure times, of the gaps between failures, "
        "or of counts."
    ),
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
    "numbered_from": N_("The periods are numbered from {first}, which is taken as the first of the log."),
    "rows_not_ticked": N_("Rows left out for their type, priority or other value: {count}."),
    "rows_blank": N_("Rows left out as empty: {count} ({rows})."),
    "rows_skipped": N_("Rows left out by number: {count} ({rows})."),
    "rows_earlier": N_("Rows left out as before the first day: {count} ({rows})."),
    "rows_later": N_("Rows left out as after the end of observation: {count} ({rows})."),
}
