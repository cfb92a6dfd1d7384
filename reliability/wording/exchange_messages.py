"""Words what can be wrong with a table of programs or a project file, and the flags on imported results."""

from reliability.wording.language import gettext_noop as N_

PROBLEMS = {
    "band_or_range": N_(
        "“{given}” is not one of the table's bands. Choose one, or write a range of factors as 0.6..0.8."
    ),
    "ends_need_number": N_("A range needs a plain number as its likely value, or none."),
    "nothing_sent": N_("Choose a file, or paste some cells."),
    "no_file": N_("Choose a file."),
    "nothing_ticked": N_("Tick the rows to add."),
    "saved_meanwhile": N_("Somebody saved a change at the same moment. Try again."),
    "bad_rows_remain": N_("Nothing was imported. Mend the bad rows, or tick each one to leave it out."),
    "programs_only": N_("A table of results holds programs only."),
    "bad_result_type": N_("The file's name must end in .csv, .xlsx or .json."),
    "would_overwrite": N_("This is the file being read. Choose another name for the results."),
    "out_of_time": N_(
        "This needs more than the {seconds} seconds of work that one request may take. Send it in parts."
    ),
    "not_a_project_file": N_("This is not a relicast project file. Make one with “Export” in a project's menu."),
    "repeated_id": N_("An earlier item has the same id or number."),
    "edition_not_in_file": N_("The file has no edition with this id."),
    "not_a_time": N_("Must be a date and time, such as 2026-03-01T09:30:00Z."),
    "kind_changes": N_("All the revisions of an estimate must be of one kind."),
    "not_finite": N_("This number is too large, or is not a number."),
    "unprintable_result": N_(
        "This file cannot be made: a result that was imported or copied, and not computed here, is damaged. "
        "Change the estimate and save it, so that its result is recomputed."
    ),
    "unusable_result": N_("This result is damaged, or belongs to other answers. Remove it, and it will be recomputed."),
}

WARNINGS = {
    "import_differs": N_(
        "These figures are kept as they stood in an imported file. Recomputing them here did not confirm: "
        "{fields}. They will be recomputed when the estimate is next changed."
    ),
    "import_moves": N_("The imported file gives {figure} as {kept}. Recomputed here, it is {recomputed}."),
}
