"""Words the questions that a failure log's file raises, and what was read from it."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from reliability.reading.dates import DAY_FIRST, MONTH_FIRST, YEAR_FIRST
from reliability.reading.failure_logs.amounts import DECIMALS, EACH, GAPS, SINCE_START, THOUSANDS, TOTALS
from reliability.reading.failure_logs.days import failures_in, last_day, length_of
from reliability.reading.failure_logs.filters import AS_TICKED
from reliability.reading.failure_logs.layout import Role
from reliability.reading.failure_logs.outages import ALL, LENGTH_UNITS, NO_OUTAGES, TIMED, UNRECORDED
from reliability.reading.failure_logs.questions import NO_COLUMN, Question
from reliability.reading.failure_logs.rows import Reason, Rows
from reliability.reading.failure_logs.timeline import FIRST_DAY, LAST_DAY, NEWEST_FIRST, OLDEST_FIRST
from reliability.reading.failure_logs.updates import DROP, KEEP, WITHIN, Change
from reliability.wording.figures import exact
from reliability.wording.growth import unit_name
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# Each question, and the labels of those of its options that are not names from the file.
_QUESTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "sheet": (N_("Which sheet holds the log?"), {}),
    "time": (N_("Which column holds the dates or times?"), {}),
    "count": (N_("Which column counts the failures?"), {}),
    "types": (
        N_("No value in column “{column}” is known to mean a bug ({sample}). Untick below those that are no failures."),
        {AS_TICKED: N_("The ticks are right")},
    ),
    "steps": (
        N_("What does column “{column}” hold ({sample})?"),
        {GAPS: N_("The time since the row before"), SINCE_START: N_("The time since testing began")},
    ),
    "counts": (
        N_("What does column “{column}” count ({sample})?"),
        {EACH: N_("The failures in each period"), TOTALS: N_("The running total")},
    ),
    "order": (
        N_("In column “{column}”, which comes first in {sample}?"),
        {DAY_FIRST: N_("The day"), MONTH_FIRST: N_("The month"), YEAR_FIRST: N_("The year")},
    ),
    "dated": (
        N_("In column “{column}”, which day of its period is {sample}?"),
        {FIRST_DAY: N_("The first day"), LAST_DAY: N_("The last day")},
    ),
    "number": (
        N_("In column “{column}”, is {sample} a fraction or thousands?"),
        {DECIMALS: N_("A fraction"), THOUSANDS: N_("Thousands")},
    ),
    "rows": (
        N_("In which order are the periods in column “{column}” ({sample})?"),
        {OLDEST_FIRST: N_("The oldest first"), NEWEST_FIRST: N_("The newest first")},
    ),
    "outages": (
        N_("Which rows were outages, when the service was down?"),
        {
            ALL: N_("All of them"),
            TIMED: N_("Those with an end or a length"),
            NO_OUTAGES: N_("None of them"),
            UNRECORDED: N_("The file does not say"),
        },
    ),
    "lengths": (
        N_("Which column tells how long the service was down? A bug is often closed long after that."),
        {NO_COLUMN: N_("The file does not say")},
    ),
    "lengths-in": (N_("In column “{column}”, what is {sample} counted in?"), {}),
    "missing": (
        N_("The saved log has rows that this file lacks. Failures in them: {sample}."),
        {
            KEEP: N_("Keep them, and add the file"),
            WITHIN: N_("Remove only those within the file's dates"),
            DROP: N_("Replace the saved log"),
        },
    ),
}
_ROLES = {
    Role.NONE: N_("Not used"),
    Role.DATE: N_("Date of failure or period"),
    Role.TIME_OF_DAY: N_("Time of day"),
    Role.PERIOD: N_("Number of the period"),
    Role.TIME: N_("Time of testing"),
    Role.COUNT: N_("Count of failures"),
    Role.INDICATOR: N_("1 if it ends in a failure"),
    Role.KEY: N_("Report's key"),
    Role.TYPE: N_("Report's type"),
    Role.LABELS: N_("Report's labels"),
    Role.PRIORITY: N_("Priority"),
    Role.STATUS: N_("Report's status"),
    Role.RESOLUTION: N_("Resolution"),
    Role.CLOSED: N_("Date of closing"),
    Role.FILTER: N_("Choose rows by it"),
    Role.PULL_REQUEST: N_("Marks a pull request"),
    Role.OUTAGE_END: N_("End of the outage"),
    Role.OUTAGE_LENGTH: N_("Length of the outage"),
}
_REASONS = {
    "unticked": N_("“{value}” in column “{column}” is not counted"),
    "pull_request": N_("A pull request"),
    "repeated": N_("The same report as a row above"),
    "skipped": N_("Left out by you"),
    "undated": N_("A title or a remark, with no date"),
    "remark": N_("A title or a remark, with no figures"),
    "total": N_("A total"),
    "sum": N_("The sum of the rows above"),
    "no_period": N_("Its label is not a period"),
    "not_next": N_("Not the next period"),
    "no_count": N_("No count is entered yet"),
    "to_come": N_("A period that is still to come"),
    "earlier": N_("Before the first day"),
    "later": N_("After the end of observation"),
}


def question_text(question: Question) -> str:
    return _(_QUESTIONS[question.name][0]).format(column=question.column, sample=question.sample)


def option_label(question: Question, option: str) -> str:
    if label := _QUESTIONS[question.name][1].get(option):
        return _(label)
    if question.name == "outages":
        return _("It depends on “{column}”").format(column=option)
    return unit_name(option) if question.name == "lengths-in" and option in (*LENGTH_UNITS, "days") else option


def role_label(role: Role) -> str:
    return _(_ROLES[role])


def value_label(value: str) -> str:
    return value or _("(empty)")


def reason_text(reason: Reason) -> str:
    return _(_REASONS[reason.code]).format(column=reason.column, value=value_label(reason.value))


def row_text(rows: Rows, place: int) -> str:
    """Returns a row's number with its own label, as in "Row 7 (QA-12)"."""
    number, label = _("Row {row}").format(row=rows.sheet.rows[place]), rows.label(place)
    return f"{number} ({label})" if label else number


def rows_text(rows: Rows) -> str:
    return _("Rows counted: {counted} of {total}.").format(
        total=exact(len(rows.sheet.rows)), counted=exact(len(rows.places))
    )


def log_facts(log: Mapping[str, Any]) -> list[tuple[str, str]]:
    facts = [(_("Failures"), exact(failures_in(log)))]
    if "periods" in log:
        facts.append((_("Periods"), exact(len(log["periods"]))))
    if any("open" in report or "closed" in report for report in log.get("reports", ())):
        facts.append((_("Still open"), exact(sum(report.get("open", False) for report in log["reports"]))))
    if "outages" in log:
        facts.append((_("Outages"), exact(len(log["outages"]))))
        if minutes := sum(outage.get("minutes", 0) for outage in log["outages"]):
            facts.append((_("Downtime, minutes"), exact(round(minutes))))
    return [*facts, (_("Observed, {unit}").format(unit=unit_name(log["unit"])), exact(round(length_of(log), 9)))]


def change_text(change: Change, saved: Mapping[str, Any], new: Mapping[str, Any]) -> str:
    counts = {"before": exact(failures_in(saved)), "after": exact(failures_in(new))}
    if change.is_replacement or saved.get("simulated"):
        return _("The whole log is replaced. Failures: {before} before, {after} now.").format(**counts)
    sentences = [_("Failures: {before} before, {after} now.").format(**counts)]
    for count, text in (
        (change.added, _("New: {count}.")),
        (change.changed, _("Changed: {count}.")),
        (change.reclassified, _("No longer counted as failures: {count}.")),
        (change.removed, _("No longer in the log: {count}.")),
    ):
        sentences += [text.format(count=exact(count))] if count else []
    if change.offset:
        zone = _("The file seems to be from another time zone, so its times are moved by {hours} h.")
        hours = -change.offset / timedelta(hours=1)
        sentences.append(zone.format(hours=("+" if hours > 0 else "−") + exact(abs(hours))))
    days = last_day(saved), last_day(new)
    if all(days) and days[0] != days[1]:
        sentences.append(
            _("The end of observation moves from {before} to {after}.").format(before=days[0], after=days[1])
        )
    elif saved.get("unit", "hours") == new["unit"] and length_of(saved) != length_of(new):
        lengths = {"before": exact(length_of(saved)), "after": exact(length_of(new)), "unit": unit_name(new["unit"])}
        sentences.append(_("Time observed ({unit}): {before} before, {after} now.").format(**lengths))
    return " ".join(sentences)
