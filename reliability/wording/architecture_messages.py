"""Words the errors and warnings of architectures."""

from reliability.wording.language import gettext_noop as N_

PROBLEMS = {
    "repeated_component": N_("There is already a component “{given}”. Give each one a name of its own."),
    "unknown_component": N_("There is no component “{given}”."),
    "misspelt_component": N_("There is no component “{given}”. Did you mean “{similar}”?"),
    "link_to_itself": N_("A link cannot lead from a component to itself."),
    "repeated_link": N_("There is already a link from “{origin}” to “{target}”. Keep one."),
    "usage_not_normalised": N_(
        "The usage shares PU add up to {total}, not to 1. Normalise them: divide each one by {total}."
    ),
    "nothing_used": N_("Every usage share PU is 0. At least one component must be used."),
    "needs_time_unit": N_("A failure rate is per hour, so PF can follow from it only if the unit of time is given."),
    "too_many_calls": N_("The run would pass the limit of {limit} calls. Simulate a time of at most {longest}."),
    "window_after_run": N_("The timeline must start before the run ends, at {ticks}."),
    "sweep_backwards": N_("Must be above the value that the sweep starts from."),
    "not_for_this_sweep": N_("A sweep of the number of components does not take this. Leave it out."),
    "component_cut_off": N_("So few components would leave out the one that this sweep varies."),
    "sweep_needs_links": N_("There are no links to vary. Name a component, to link it to all the others."),
    "estimate_not_offered": N_("This project has no such estimate. Choose one from the list."),
    "unusable_estimate": N_("This estimate gives {value}, and the number here must be {span}."),
    "rate_and_versions": N_("This component has versions, which already give its PF. Remove them, or this row."),
    "rate_given_twice": N_("This component already has a failure rate above. Keep one."),
    "rate_or_estimate": N_("Choose an estimate or type a rate: one of the two."),
    "paste_too_wide": N_("The pasted cells run past the edge of the table. Paste them further up or to the left."),
    "nothing_to_import": N_("Paste a table, or choose a file."),
}

WARNINGS = {
    "unnormalised": N_(
        "The usage shares add up to {total}, not to 1, as in the paper's own study. The published figures grow with "
        "that sum, and Rs is no longer a probability. The long-run figures do not depend on it."
    ),
    "no_failures": N_(
        "The simulated run had no failure, so it measures neither uptime nor downtime. A longer run is needed."
    ),
    "few_failures": N_(
        "Failures in the simulated run: only {failures}. Its estimates and their intervals are rough. A longer "
        "run is needed."
    ),
    "run_cut_short": N_("The simulated run reached the limit of {limit} calls, and stopped early, at time {elapsed}."),
    "mixed_time_units": N_(
        "Some of these alternatives state a unit of time and some do not, so their times may not be comparable."
    ),
    "published_mttf_misleads": N_(
        "The published MTTF and the long-run uptime disagree on which alternative is best. Go by the long-run figures."
    ),
}
