"""Words an edition's errors and warnings."""

from reliability.wording.language import gettext_noop as N_

MESSAGES = {
    "no_category": N_("The key does not begin with category A, B or C, so labour is split by the stage shares of B."),
    "area_without_load": N_("This area has a fault density but no load factor."),
    "override_without_area": N_("This area is missing or retired in the general table. Retire it here too."),
    "override_without_row": N_("This row is missing or retired in the general table. Retire it here too."),
    "built_in_name": N_("“{given}” is the name of a built-in factor or column. Choose another name."),
    "too_few_answers": N_("A question needs at least two answers. To retire the question, retire all of them."),
    "too_many_questions": N_("An edition may ask up to {limit} questions of its own. Retire one."),
    "bad_edition": "{cause}",
    "bad_file_type": N_("The file's name must end in .csv or .xlsx."),
    "name_taken": N_("A published edition is already called “{name}”. Choose another name."),
    "missing_note": N_("Say what changes, and why."),
    "draft_changed": N_("Somebody changed the draft after you opened this page. Look at the changes again first."),
    "row_dropped": N_(
        "The current edition has this row, and this one has not. Estimates that use it need a new answer."
    ),
    "tenfold_change": N_("Changes tenfold or more, from {before} to {after}. Check the decimal mark and the unit."),
    "source_unchanged": N_("The value has changed, but reports would still cite the same source for it."),
    "out_of_order": N_("At {value} this is worse than “{label}” at {other}. It is usually the other way round."),
    "load_without_area": N_("No area has this key, so this load factor is never used."),
    "table_emptied": N_("Every row of this table is retired, so its question would have no choices."),
    "same_labels": N_("The English and the Russian are the same text, so some readers will not understand it."),
    "band_crossed": N_("The bottom of the band, {value}, is above its top, {other}."),
}
