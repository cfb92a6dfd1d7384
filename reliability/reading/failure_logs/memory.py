"""Carries the user's choices over from one export to the next, in the document's `imported`."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from reliability.reading.failure_logs.days import Log, is_dated
from reliability.reading.failure_logs.filters import MAX_VALUES
from reliability.reading.failure_logs.layout import Role
from reliability.reading.failure_logs.log import ReadLog, read_log
from reliability.reading.failure_logs.outages import NO_OUTAGES
from reliability.reading.failure_logs.questions import NO_COLUMN, OF_ROLES, ROLE, Choices
from reliability.reading.failure_logs.sheets import LogSheet
from reliability.reading.failure_logs.vocabulary import is_bug

_TICKS = {"ticked:": True, "unticked:": False}
_ROWS = {"skipped": True, "kept": False}
# These are about one file alone.
_FORGOTTEN = ("until", "observed", "later", "missing", "skip", "keep")
# A later file may be too short to show these, but where it does, it is right.
_SHOWN_BY_THE_FILE = ("order", "number")


def recalled(sheets: Sequence[LogSheet], saved: Log, today: date) -> Choices:
    """Returns the choices that were made for the last file, as far as they fit this one."""
    imported: Mapping[str, Any] = saved.get("imported") or {}
    choices = Choices({key: answer for key, answer in imported.items() if isinstance(answer, str)})
    for prefix, is_ticked in _TICKS.items():
        for key in (key for key in imported if key.startswith(prefix)):
            choices.ticks.setdefault(key.removeprefix(prefix), {}).update(dict.fromkeys(imported[key], is_ticked))
    for key, is_out in _ROWS.items():
        choices.left_out |= dict.fromkeys(imported.get(key, ()), is_out)
    removed = (report for report in saved.get("reports") or () if report.get("key") and report.get("at") is None)
    choices.left_out |= {report["key"]: True for report in removed}

    answers = choices.answers
    if "start" in answers and is_dated(saved):
        # The editor may have moved it since.
        answers["start"] = saved["start"]
    if answers.get("sheet") not in [sheet.name for sheet in sheets]:
        answers.pop("sheet", None)
    own = [sheet for sheet in sheets if answers.get("sheet", sheet.name) == sheet.name]
    names = set.intersection(*({column.name for column in sheet.kept_columns} for sheet in own))
    for key, answer in list(answers.items()):
        column = key.removeprefix(ROLE) if key.startswith(ROLE) else answer if key in OF_ROLES else ""
        if column not in ("", NO_COLUMN, *names) or (key.startswith(ROLE) and answer not in tuple(Role)):
            del answers[key]
    while answers and (lapsed := _lapsed(read_log(sheets, choices, saved, today), answers)):
        del answers[lapsed[0]]
    return choices


def _lapsed(read: ReadLog, answers: Mapping[str, str]) -> list[str]:
    """Returns the keys of the answers that are not on offer in this file, or that it contradicts."""
    return [
        one.key
        for one in read.questions
        if one.key in answers
        and (answers[one.key] != one.answer or (one.name in _SHOWN_BY_THE_FILE and one.evident not in ("", one.answer)))
    ]


def remembered(read: ReadLog, choices: Choices) -> dict[str, Any]:
    """Returns a document's `imported`. Whatever was chosen for values and rows that this file lacks stays in it."""
    assert read.rows
    rows = read.rows
    answers = choices.answers | {one.key: one.answer for one in read.questions if one.column}
    imported: dict[str, Any] = {key: answer for key, answer in answers.items() if key not in _FORGOTTEN}
    if imported.get("outages") == NO_OUTAGES:
        del imported["outages"]
    ticks = {name: dict(own) for name, own in choices.ticks.items()}
    for name, category in ({one.column.name: one for one in read.categories} | dict(read.marks)).items():
        # Labels and components that choose nothing are the team's own words, which need not be kept.
        has_chosen = name in ticks or category.counts.keys() - category.ticked or all(map(is_bug, category.counts))
        if category.role not in (Role.LABELS, Role.FILTER) or has_chosen:
            own = {value: value in category.ticked for value in category.listed}
            ticks[name] = own | {value: one for value, one in ticks.get(name, {}).items() if value not in own}
    for name, own in ticks.items():
        for prefix, is_ticked in _TICKS.items():
            imported[prefix + name] = [value for value in own if own[value] == is_ticked][:MAX_VALUES]
    left_out = choices.left_out | {rows.identities[place]: True for place in rows.skipped}
    if "periods" not in read.provisional:
        left_out = {identity: True for identity in left_out if left_out[identity]}
    in_reports = {report.get("key") for report in read.provisional.get("reports", ()) if "at" not in report}
    for key, is_out in _ROWS.items():
        if listed := [identity for identity in left_out if left_out[identity] == is_out and identity not in in_reports]:
            imported[key] = listed[-MAX_VALUES:]
    return imported | dict(read.memory)
