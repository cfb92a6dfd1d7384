"""Words the errors and warnings of programs."""

from reliability.wording.language import gettext_noop as N_

PROBLEMS = {
    "size_mismatch": N_("This gives {total} lines, which is not what “lines” says."),
    "no_outcome": N_("Give the faults found, or the failures and the hours in service, or both."),
    "already_recorded": N_("This project is in an earlier row."),
    "no_fault_counts": N_("No row has a fault count. The table needs a column “faults”."),
    "edition_lacks": N_("The edition “{name}” has no tables for this. The bundled edition “{other}” has them."),
    "hours_unknown": N_(
        "The empirical method cannot turn test hours into Q. Give the length of testing as a multiple of the usual "
        "instead, such as 1.5."
    ),
    "reserved_name": N_("“low”, “value” and “high” are the parts of a range. Give the factor another name."),
    "too_many_own_columns": N_(
        "These programs' own factors would take over {limit} columns. Save the results as JSON, or split the programs."
    ),
    "no_own_table": N_("The edition has no table “{table}”. Give a number or a range."),
    "factor_needs_name": N_("Give this factor a name, or empty its other boxes to leave it out."),
    "factor_needs_value": N_("Give the share or a multiplier, or empty this factor's other boxes to leave it out."),
    "share_or_multiplier": N_("Give the share or the multiplier, not both."),
    "factor_is_asked": N_("“{given}” already has a question of its own. Answer it there, or choose another name."),
    "factor_repeated": N_("There is a factor “{given}” already. Choose another name."),
    "too_many_factors": N_(
        "An estimate takes {limit} own factors at most, with the answers to the edition's own questions."
    ),
    "cannot_change": N_("The edition says that a team cannot change its answer to this question."),
    "too_many_combinations": N_("That makes over {limit} combinations to try. Let fewer things change."),
    "more_than_found": N_("These are part of all the faults found, so they cannot be more."),
    "one_size": N_("Give the size in lines or in function points, not both."),
    "one_goal": N_("One goal counts outages, and the other all incidents. Keep one of them."),
    "needed_for_outages": N_("Outages can be counted only with this share. Enter it, such as 5%."),
    "needed_for_downtime": N_("The cost of downtime depends on how long an outage lasts. Enter that time."),
    "miss_needs_goal": N_("A missed month can be priced only where there is a goal."),
    "say_what_was_counted": N_("Say whether that number counts only outages, or all failures."),
    "age_needs_change": N_("This is how long releases have gone on, so it needs the new code that each month brings."),
    "empty_team": N_("The team needs at least one person."),
}

WARNINGS = {
    "speed_extrapolated": N_(
        "The program runs at {mips} MIPS, outside the {low} to {high} MIPS that the tables support. λ is "
        "extrapolated: only the fault counts and the ratios between alternatives are dependable."
    ),
    "density_impossible": N_(
        "The answers give {density} faults per line, which no real program has. They need checking."
    ),
    "density_outside_band": N_(
        "The answers give {density} faults per 1,000 lines, far from the {low} to {high} "
        "that is usual for programs of this size."
    ),
    "d_outside_range": N_("D is {D}, outside the {low} to {high} that the 2020 paper allows."),
    "q_clipped": N_("The test effectiveness Q worked out beyond its limits, and was held at {Q}."),
    "beyond_evidence": N_("A test effectiveness Q of {Q} is beyond public data, where the highest is {seen}."),
    "answers_passed_over": N_(
        "This edition does not have these questions, so the answers to them are passed over: {questions}."
    ),
    "history_too_short": N_(
        "The service data has no failures, and too few hours for any to be expected, so it is left out."
    ),
    "provisional_coefficient": N_("A provisional value, which no paper gives, is used for: {factors}."),
    "q_typed": N_(
        "Q is given as {Q}, but the empirical method was fitted with a usual Q of {usual}. The papers' values of "
        "Q do not belong here: it needs the length of testing, or a Q measured on the team's own projects."
    ),
    "rate_borrowed": N_(
        "Only business systems have public data on incidents. For any other area, the incidents from one bug are "
        "borrowed from them."
    ),
    "untested_tables": N_(
        "These are as published, and untested: public project data gives them no support. {factors}."
    ),
    "no_year": N_(
        "The papers' methods give no year in service, so its releases and costs are passed over. "
        "The empirical method uses them."
    ),
    "past_hours_passed_over": N_(
        "A finished project gives its testing in hours, which the empirical method cannot use. "
        "It counts as tested for the usual time."
    ),
    "empirical_program": N_(
        "These blocks use the empirical method: {blocks}. Their rate is of reported incidents per calendar hour, "
        "on average over their months in service, and sharing a processor does not change it."
    ),
    "mixed_measures": N_(
        "The empirical method counts reported incidents, and the papers' methods count every showing of a fault. "
        "So these alternatives are not ranked against each other. Ranking needs one method for all."
    ),
    "mixed_methods": N_(
        "These alternatives use different methods ({methods}). "
        "Part of the difference between them comes from the method, not from the design."
    ),
}
