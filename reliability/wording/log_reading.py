"""Words the questions that a failure log's file raises, and what was read from it."""

from collections.abc import Mapping
from typing import Any

from reliability.reading.dates import DAY_FIRST, MONTH_FIRST
from reliability.reading.failure_logs.dated import FIRST_DAY, LAST_DAY
from reliability.reading.failure_logs.log import EACH, GAPS, SINCE_START, TOTALS, failures_in
from reliability.reading.failure_logs.questions import NO_COLUMN, Question
from reliability.reading.failure_logs.updates import Change, last_day, length_of
from reliability.wording.figures import exact
from reliability.wording.growth import unit_name
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# Each question, and the labels of those of its options that are not names from the file.
_QUESTIONS: dict[str, tuple[str, dict[str, str]]] = {
    "sheet": (N_("Which sheet holds the log?"), {}),
    "time": (N_("Which column holds the dates or times?"), {NO_COLUMN: N_("None: each row is one period")}),
    "count": (N_("Which column counts the failures?"), {NO_COLUMN: N_("None: each row is one failure")}),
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
        {DAY_FIRST: N_("The day"), MONTH_FIRST: N_("The month")},
    ),
    "dated": (
        N_("In column “{column}”, which day of its period is {sample}?"),
        {FIRST_DAY: N_("The first day"), LAST_DAY: N_("The last day")},
    ),
}


def question_text(question: Question) -> str:
    return _(_QUESTIONS[question.name][0]).format(column=question.column, sample=question.sample)


def option_label(question: Question, option: str) -> str:
    return _(_QUESTIONS[question.name][1].get(option, "")) or option


def value_label(value: str) -> str:
    return value or _("(empty)")


def log_facts(log: Mapping[str, Any]) -> list[tuple[str, str]]:
    facts = [(_("Failures"), exact(failures_in(log)))]
    if "periods" in log:
        facts.append((_("Periods"), exact(len(log["periods"]))))
    facts.append((_("Observed, {unit}").format(unit=unit_name(log["unit"])), exact(length_of(log))))
    return facts + ([(_("Dates"), f"{log['start']} – {log['until']}")] if "start" in log else [])


def change_text(change: Change, saved: Mapping[str, Any], new: Mapping[str, Any]) -> str:
    if not change.is_comparable:
        replaced = _(
            "The whole log is replaced by one of another form or unit. Failures: {before} before, {after} now."
        )
        return replaced.format(before=exact(failures_in(saved)), after=exact(failures_in(new)))
    sentences = [
        _("Failures: {before} before, {after} now. New: {added}.").format(
            before=exact(failures_in(saved)), after=exact(failures_in(new)), added=exact(change.added)
        )
    ]
    if change.missing:
        sentences.append(_("No longer in the log: {count}.").format(count=exact(change.missing)))
    before, after = (last_day(log) or exact(length_of(log)) for log in (saved, new))
    if before != after and saved.get("unit", "hours") == new["unit"]:
        sentences.append(_("The end of observation moves from {before} to {after}.").format(before=before, after=after))
    return " ".join(sentences)
