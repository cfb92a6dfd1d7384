"""Words every reason for refusing input."""

from collections.abc import Mapping
from typing import Any

from reliability.engine.problems import Problem
from reliability.wording import (
    api_problems,
    backup_problems,
    edition_problems,
    exchange_messages,
    kinds,
    log_problems,
    table_problems,
)
from reliability.wording.direction import isolated
from reliability.wording.figures import exact, percent
from reliability.wording.language import current_language
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

MESSAGES = {
    **api_problems.MESSAGES,
    **kinds.PROBLEMS,
    **table_problems.MESSAGES,
    **log_problems.MESSAGES,
    **edition_problems.MESSAGES,
    **backup_problems.MESSAGES,
    **exchange_messages.PROBLEMS,
    "required": N_("This needs an answer."),
    "out_of_range": N_("Must be a number {span}."),
    "zero": N_("Zero has no meaning here. Enter a number {span}."),
    "not_a_number": N_("“{given}” is not a number. Enter a number {span}."),
    "not_whole": N_("Must be a whole number."),
    "percent_meant": N_("Did you mean {percent}? Add the % sign, or enter a share up to 1."),
    "wrong_type": N_("Must be {expected}."),
    "unknown_field": N_("There is no field “{given}”. {suggestion}"),
    "unknown_key": N_("“{given}” is not one of the choices. {suggestion}"),
    "retired_row": N_("“{label}” has been retired from the tables. Choose another answer."),
    "needs_field": N_("Can be given only together with “{other}”."),
    "both_or_neither": N_("Fill in both boxes of this question, or neither."),
    "excludes_field": N_("Cannot be given together with “{other}”."),
    "reversed_range": N_("The range is reversed: {first} is above {last}. Put the low end first."),
    "outside_range": N_("The likely value, {likely}, must lie inside the range from {first} to {last}."),
    "no_range_here": N_("This takes one number, not a range."),
    "needed_for_availability": N_("Availability depends on how long recovery takes. Enter that time."),
    "empty": N_("Must not be empty."),
    "mixed_kinds": N_("A comparison holds documents of one kind."),
    "too_many": N_("Too many items: the limit is {limit}."),
    "too_long": N_("Too long: the limit is {limit} characters."),
    "bad_character": N_("Contains a character that cannot be stored. Type the text again."),
    "newer_format": N_("Written by a newer relicast: this one reads formats up to {known}. Upgrade to open it."),
    "repeated_field": N_("Appears twice in one object. Keep one."),
    "file_too_large": N_("The file is larger than the limit of {megabytes} MB."),
    "unreadable_file": N_("Cannot open “{path}”: {cause}."),
    "file_not_written": N_("“{path}” could not be written, and is left as it was: {cause}."),
    "heading_gives_no_name": N_(
        "“{given}” cannot name a new question, or is too like one that exists. Rename the column."
    ),
    "evidence_changed": N_(
        "The projects or the draft have changed since that page was shown. Look at this one, and choose again."
    ),
    "report_format": N_("The name must end in .pdf, .docx or .xlsx."),
    "not_an_option": N_("“{given}” is not one of these: {choices}."),
    "no_chapters": N_("Choose at least one chapter."),
    "too_many_lines": N_("Too many lines: the limit is {limit}."),
    "not_a_year": N_("Enter the year as four digits."),
    "report_of_list": N_("A report is on one document. To set several side by side, put them in a comparison."),
    "empty_file": N_("The file is empty."),
    "not_text": N_("This is not a text file. Save it as UTF-8."),
    "not_json": N_(
        "Not valid JSON at line {line}, column {column}, near “{near}”. "
        "Look for a missing or extra comma, a comment, a decimal comma or curly quotes."
    ),
    "nested_too_deep": N_("The JSON is nested more than {limit} levels deep."),
    "more_problems": N_("There are more errors than the {limit} listed. Mend these, and send it again."),
    "too_many_programs": N_("The systems of one comparison may hold {limit} programs in all."),
    "unknown_table": N_("There is no table “{given}”. {suggestion}"),
    "missing_row": N_("The calculation needs this row, and it is missing or retired."),
    "repeated_row": N_("This key appears twice in its table."),
    "bad_key": N_("A key takes Latin letters, digits, “-”, “_” and “/”, and is not “low”, “value” or “high”."),
    "bad_threshold": N_("The key of this table is a whole number."),
    "missing_label": N_("Needs a label in both languages."),
    "missing_source": N_("Needs a source."),
    "shares_do_not_sum": N_("The stage shares add up to {total}, not to 1."),
    "same_edition": N_("The published edition “{name}” already has exactly this content."),
}

_EXAMPLES = {
    "count": N_("For example: 26."),
    "large": N_("For example: 12 500 or 50k."),
    "share": N_("For example: 5% or 0.05."),
    "chance": N_("For example: 99.9% or 0.999."),
    "time": N_("For example: 45 min or 8 h."),
    "long_time": N_("For example: 6 weeks or 3 months."),
    "multiple": N_("It is a multiple of the usual: if testing usually takes 20 days, 30 days is 1.5."),
}
_TYPES = {
    "number": N_("a number"),
    "range": N_("a range with “low”, “value” and “high”"),
    "flag": N_("true or false"),
    "text": N_("text in quotes"),
    "key": N_("a table key in quotes"),
    "list": N_("a list in square brackets"),
    "object": N_("an object in curly brackets"),
}


def problem_message(problem: Problem) -> str:
    given = problem.params
    words = {name: exact(value) if isinstance(value, int | float) else value for name, value in given.items()}
    if "low" in given:
        words["span"] = span(given)
    if "expected" in given:
        words["expected"] = _expected(given)
    if "nearest" in given:
        words["suggestion"] = _suggestion(given)
    if "label_en" in given:
        words["label"] = given[f"label_{current_language()}"]
    if problem.code == "percent_meant":
        words["percent"] = percent(given["value"] / 100, 12)
    message = _(MESSAGES[problem.code]).format(**words)
    example = given.get("example") if problem.code == "not_a_number" else None
    return f"{message} {_(_EXAMPLES[example])}" if example else message


def problem_line(problem: Problem) -> str:
    """Returns the message after the name of its field, or after its place in a table."""
    place = table_problems.place_in_table(problem) or problem.field
    return isolated(f"{place}: {problem_message(problem)}" if place else problem_message(problem))


def problem_json(problem: Problem) -> dict[str, str]:
    return {"field": problem.field, "code": problem.code, "message": problem_message(problem)}


def span(limits: Mapping[str, Any]) -> str:
    if limits["above_low"]:
        template = _("above {low} and below {high}") if limits["below_high"] else _("above {low} and up to {high}")
    else:
        template = _("from {low} to {high}")
    return template.format(low=exact(limits["low"]), high=exact(limits["high"]))


def _expected(given: Mapping[str, Any]) -> str:
    kinds = [
        _("a number {span}, without quotes").format(span=span(given))
        if kind == "number" and "low" in given
        else _(_TYPES[kind])
        for kind in given["expected"]
    ]
    return f", {_('or')} ".join(kinds)


def _suggestion(given: Mapping[str, Any]) -> str:
    if given["nearest"]:
        return _("Did you mean “{nearest}”?").format(nearest=given["nearest"])
    return _("Choose from: {known}.").format(known=", ".join(given["known"]))
