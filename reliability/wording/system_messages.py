"""Words a system's errors and warnings."""

from reliability.wording.language import gettext_noop as N_

PROBLEMS = {
    "unknown_block": N_("There is no block “{given}”. Add it to “blocks”, or take it out of here."),
    "misspelt_block": N_("There is no block “{given}”. Did you mean “{meant}”?"),
    "unused_block": N_("The block “{given}” is nowhere in the structure. Place it, or remove it."),
    "unnamed_block": N_("A block needs a name."),
    "repeated_block": N_("Another block is already called “{given}”."),
    "one_source": N_("A block takes exactly one of a failure rate (“lambda”), “mttf” and “program”."),
    "not_a_result": N_("This is not the result of a program. Remove it, and the program will be evaluated anew."),
    "result_unconfirmed": N_(
        "The program beside it does not give this result on any edition that is known here. Compute with the result's "
        "own edition, or remove the result, and the program will be evaluated anew."
    ),
    "not_a_node": N_(
        "Must be a block's name, or an object with “series”, “parallel” or “standby”, or both “k” and “of”."
    ),
    "standby_size": N_("The standby group of “{given}” must have from {least} to {limit} members."),
    "standby_of_groups": N_(
        "A member of a standby group must be one block. Put what the members share, such as their program, in series "
        "with the group. For a server with parts of its own, make one block with the sum of their failure rates."
    ),
    "standby_elsewhere": N_("“{given}” is a member of a standby group, so it can stand nowhere else in the diagram."),
    "standby_fraction": N_("For the standby group of “{given}”, this must be a number from 0 to 1 (100%)."),
    "standby_hours": N_("For the standby group of “{given}”, this must be a number of hours from 0 to {high}."),
    "cause_share": N_("The common cause of “{given}” needs a share from 0 to 1 (100%)."),
    "cause_of_one": N_("A common cause needs at least two blocks."),
    "two_causes": N_("“{given}” is already in a common cause, and a block can have only one."),
    "cause_splits_standby": N_(
        "A common cause that fails “{given}” stops its whole standby group, so it must name “{missing}” too."
    ),
    "copies_split_standby": N_(
        "“{given}” holds the same program as another spare, so they fail together, but “{missing}” in its standby "
        "group does not. Move “{missing}” out of the group and into parallel with it, or state that the copies are "
        "independent, by a common cause with a share of 0."
    ),
    "empty_group": N_("A group needs at least one member."),
    "k_above_n": N_("The group cannot need {k} working members: it has only {n}."),
    "diagram_too_deep": N_("Groups are nested too deeply: the limit is {limit} levels."),
    "diagram_too_large": N_("The structure is too large: the limit is {limit} names and groups together."),
    "diagram_too_complex": N_(
        "The blocks that are named more than once ({shared}) make this diagram too complex to work out exactly: "
        "the limit is {limit} multiplications. Name fewer blocks twice, or join those that always stand together "
        "into one."
    ),
    "diagram_too_slow": N_(
        "This diagram is too much work for a page. Simplify it, or evaluate it with the “relicast estimate” command."
    ),
    "not_a_program": N_("“{given}” is not a program, so it takes no share of a processor."),
    "two_processors": N_("“{given}” is already on a processor."),
    "repair_time_needed": N_("A requirement on availability or MTBF needs a repair time for “{given}”."),
    "figure_needed": N_("Enter a failure rate or an MTTF."),
    "share_needed": N_("Enter the share of failures that strike them all."),
    "one_figure": N_("Give exactly one figure: a failure rate or an MTTF."),
    "block_is_program": N_(
        "“{given}” takes its failure rate from an estimate, and this table would replace it. Remove its row, or first "
        "set the block to “A figure that I enter”."
    ),
    "link_lost": N_("The estimate that this block was linked to is out of reach. Choose another, or type a rate."),
}

WARNINGS = {
    "identical_software": N_(
        "These blocks back each other up and hold the same program, but no one common cause joins them all: {blocks}. "
        "Copies of a program meet the same faults and fail together, so the figures are too good."
    ),
    "processors_not_stated": N_(
        "Each of these programs is taken to keep a whole processor busy: {blocks}. Programs that are stated to "
        "share one divide its load, and fail less often."
    ),
    "program_extrapolated": N_(
        "The failure rate of these programs lies beyond what the tables support, and so do the system's figures: "
        "{blocks}."
    ),
    "rate_from_log": N_(
        "Taken from a failure log: {blocks}. That is the log's rate under its own load, without its band."
    ),
    "program_has_warnings": N_("The estimates of these programs have warnings of their own: {blocks}."),
}
