"""Words the errors and warnings of failure logs."""

from reliability.wording.language import gettext_noop as N_

PROBLEMS = {
    "service_only": N_("Only a running service can have this: give “phase”: “service”, or the flag --service."),
    "testing_only": N_("This is for a log of testing, and a running service cannot have it."),
    "not_calendar_time": N_(
        "A service is judged by months, so count in calendar time: seconds, minutes, hours, days, weeks or months."
    ),
    "outage_ends_early": N_("This outage ends before it starts."),
    "needs_outages": N_("This needs the outages. List them, or say that there were none."),
    "needs_outage_length": N_("No outage has a length. Give how long one lasts on average."),
    "too_far_ahead": N_("A running service is forecast for {limit} months at most."),
    "date_needs_first_day": N_("To type dates, name the first month, or give the first day of the log."),
    "date_before_log": N_("This is before the first day of the log."),
    "period_not_over": N_("This period is not over. Give the day up to which it is counted, or remove the row."),
    "length_or_end": N_("Give the minutes or the end, and not both."),
    "end_needs_clock": N_("To give an end, write the hour in both boxes: 2026-03-31 14:05."),
    "miss_needs_goal": N_("A missed month can be priced only where there is a goal."),
    "no_log": N_("Give the log: “failures”, a list of times, or “periods”, a list of ends with counts."),
    "period_out_of_order": N_(
        "This period ends at {end}, but the one before it ends at {previous}. Each must end later."
    ),
    "after_observation": N_("This time, {time}, is after the end of observation, {observed}. Correct one of them."),
    "no_time_observed": N_("The log has no length. Say when observation ended."),
    "too_many_failures": N_("The log holds more than the limit of {limit} failures."),
    "nothing_left": N_("This would leave out the whole log, which ends at {observed}."),
    "not_an_iso_date": N_("“{given}” is not a date. Write it as year, month and day: 2026-03-31."),
    "ends_before_start": N_("The last day of observation is before the first."),
    "repeated_report": N_("Another report has the same key."),
    "closed_before_opened": N_("This bug was closed on {closed}, before it was opened. Correct one of the dates."),
    "ship_in_the_past": N_("The release is before the end of observation. Give a later day, or remove it."),
    "needs_dates": N_(
        "This needs a log with dates. Give its first and last day, or for a log in hours, the hours of testing a day."
    ),
    "reversed_days": N_("“{given}” ends before it begins. Put the earlier day first."),
    "all_days_off": N_("This leaves no day of testing in the log."),
    "needs_both_costs": N_(
        "Waiting is weighed by two costs: that of the delay, and that of a bug. Give the other too."
    ),
    "costs_need_ship": N_("The costs weigh a delay of the release, so say when it is planned."),
    "needs_serious": N_("This needs a tracker's export with priorities, and a choice of those that are serious."),
    "needs_states": N_("The log does not say which bugs are open. Export their status or date of closing too."),
    "future_day": N_("This day has not come yet, and would count as testing with no failures."),
    "date_needs_start": N_("To type dates, count in days or weeks and give the first day of testing."),
    "date_before_start": N_("This is before the first day of testing."),
}

WARNINGS = {
    "short_service": N_("A forecast needs at least {months} months and {least} incidents."),
    "outages_not_logged": N_("A month has more outages than incidents. Each outage is counted as an incident too."),
    "service_growing": N_("Incidents have been rising fast. If that goes on, this forecast is too low."),
    "plan_presumes_code": N_(
        "The plan's effect presumes that incidents come from new code. The effect of testing is unchecked."
    ),
    "few_outages": N_("The log has fewer than {least} outages, so the downtime is a rough figure."),
    "young_service": N_("The log is shorter than {months} months, and the forecast is unchecked on such logs."),
    "beyond_backtest": N_("The forecast is checked only {months} months ahead."),
    "mixed_phases": N_(
        "A log of testing and a running service count different things, so they are not ranked. Only logs of one "
        "phase are comparable."
    ),
    "different_pasts": N_(
        "These alternatives rest on different logs, so the plans are not all that differs. Alternatives that were"
        " made before the log was updated need making again."
    ),
    "short_log": N_(
        "Fewer than {least} failures cannot show a trend, so this is the rate so far, with its Poisson interval."
    ),
    "absent_priority": N_("No bug in the log has this priority, so it may be misspelt: {names}."),
    "burst": N_(
        "One burst, from {start} to {end}, holds {failures} of the failures, and widens the bands. "
        "One fault that was reported many times should count once."
    ),
    "prior_unused": N_("The linked estimate expects no failures in testing, so the forecast rests on the log alone."),
    "prior_conflict": N_(
        "The log and the early estimate conflict. Failures expected by now: {low} to {high}; found: {found}. The "
        "two may not count the same failures over the same testing. As the log grows, it takes over."
    ),
    "poor_track_record": N_(
        "On this log's own past, the 90% band held in only {held} of {trials} trials. The band is probably too narrow."
    ),
    "converted_units": N_("These logs count time in different units. They are compared in hours."),
    "mixed_units": N_("These logs count time in different units, so their rates cannot be compared."),
}
