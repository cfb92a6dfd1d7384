"""Describes a document's chapters, and what a kind says in them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from estimates.reports.blocks import Block, Column, Marker, Paragraph, Section, Table, Text
from estimates.reports.print.exhibits import Page, Words, shown
from estimates.reports.report_input import ReportInput
from reliability.engine.requirement import Verdict
from reliability.wording.language import gettext as _
from reliability.wording.language import in_every_language

# An alternative's inputs in words, each with the reason given for it.
Reasons = Callable[[ReportInput[Any]], Iterable[tuple[str, str]]]


@dataclass(frozen=True)
class Chapter:
    key: str
    title: str
    blocks: Sequence[Block]
    sections: Sequence[Section] = ()
    # A summary has the first page to itself, and no number.
    is_summary: bool = False
    is_numbered: bool = True
    is_appendix: bool = False


@dataclass(frozen=True)
class Reference:
    """Describes a source for a numbered list."""

    key: str
    # Its full description.
    entry: str
    # It says what was taken from it, with " {source}" where its number goes.
    use: str
    is_for_analysis: bool = False


@dataclass(frozen=True, kw_only=True)
class PrintChapters:
    """Holds all that a kind's document says. Its sentences are impersonal, and give no advice."""

    # In these two, {name} becomes the name of what was estimated.
    title: str
    purpose: str
    inputs: Sequence[Section]
    method: Sequence[Block]
    working: Sequence[Section]
    results: Sequence[Section]
    # The paragraphs of the conclusion. An abstract has the first two.
    findings: Sequence[Text]
    limits: Sequence[str]
    # One sentence that opens the one-page summary, for a reader who reads no further.
    gist: str = ""
    # What follows the findings on the one-page summary.
    summary: Sequence[Block]
    analysis: Sequence[Section] = ()
    references: Sequence[Reference] = ()
    # For an abstract, after those that every report has.
    keywords: str


def with_baseline(purpose: str, subjects: Sequence[ReportInput[Any]]) -> str:
    """Ends a comparison's purpose by naming its baseline."""
    if is_called_baseline(subjects[0].name):
        return purpose
    name = subjects[0].name.replace("{", "{{").replace("}", "}}")
    return f"{purpose} " + _("The baseline is alternative 1, “{name}”.").format(name=name)


def verdict_sentence(verdict: Verdict) -> str:
    return {
        "likely": _("The requirement is therefore likely to be met."),
        "open": _("It therefore cannot be said with confidence whether the requirement will be met."),
        "unlikely": _("The requirement is therefore unlikely to be met."),
        "cannot_tell": _("The calculation cannot tell whether the requirement will be met."),
    }[verdict]


def verdict_in_brief(verdict: Verdict) -> str:
    return {
        "likely": _("The requirement is likely to be met."),
        "open": _("The requirement may or may not be met."),
        "unlikely": _("The requirement is unlikely to be met."),
        "cannot_tell": verdict_sentence(verdict),
    }[verdict]


def no_requirement() -> str:
    return _("No requirement was stated, so none was checked.")


def shown_inputs(page: Page) -> list[Block]:
    return page.show("entered", Words(_("Inputs"), _("The inputs are given in table {number}.")))


def inputs_sections(subjects: Sequence[ReportInput[Any]], page: Page) -> list[Section]:
    """Returns the inputs of one estimate, or those of a baseline and how the others differ from it."""
    return [
        Section("inputs", baseline_title(subjects[0]) if len(subjects) > 1 else _("The log"), shown_inputs(page)),
        Section("differences", _("How the other alternatives differ"), page.show_differences("changes")),
    ]


def worked_for_baseline(subjects: Sequence[ReportInput[Any]]) -> list[Block]:
    return [Paragraph(_("The calculation is shown for the baseline, and is alike for the rest."))] * (len(subjects) > 1)


def lowest(subjects: Sequence[ReportInput[Any]], sentence: str, figure: Callable[[Any], tuple[float, str]]) -> str:
    """Names the alternative with the lowest figure, and sets it against the baseline or else the next best.

    `figure` gives a result's value and how it is written, and `sentence` has places for {name} and {value}.
    """
    figures = [figure(one.result) for one in subjects]
    best, second, *_others = sorted(range(len(subjects)), key=lambda place: figures[place][0])
    if math.isclose(figures[best][0], figures[0][0]):
        best, second = 0, best or second
    rival = 0 if best else second
    against = _("For the alternative “{name}” this figure is {value}.")
    if figures[rival][1] == figures[best][1]:
        against = _("For the alternative “{name}” this figure is the same, to the precision shown.")
    told = ((sentence, best), (against, rival))
    return " ".join(words.format(name=subjects[place].name, value=figures[place][1]) for words, place in told)


def shown_results(table: Block) -> list[Block]:
    return shown(
        table, _("Results of the calculation"), _("The results of the calculation are given in table {number}.")
    )


def shown_overview(page: Page) -> list[Block]:
    words = Words(_("Comparison of the alternatives"), _("The alternatives are compared in table {number}."))
    return page.show("overview", words)


def survival_values() -> Words:
    sentence = _("The probability of no failure for several running times is given in table {number}.")
    return Words(_("Values of the probability of no failure"), sentence)


def baseline_title(subject: ReportInput[Any]) -> str:
    return _("Baseline") if is_called_baseline(subject.name) else _("The baseline, “{name}”").format(name=subject.name)


def is_called_baseline(name: str) -> bool:
    """Tells whether it is the name that a project's first estimate is given."""
    return name in in_every_language(lambda: _("Baseline"))


def not_for_certification() -> str:
    return _("The results are as accurate as the inputs, and are no evidence for a safety certification.")


def reasons_section(subjects: Sequence[ReportInput[Any]], reasons: Reasons) -> list[Section]:
    """Returns a section with one table of every alternative's reasons, if there are any."""
    is_alone = len(subjects) == 1
    rows: list[tuple[Text, ...]] = [
        row if is_alone else ((Marker(place), subject.name), *row)
        for place, subject in enumerate(subjects, 1)
        for row in reasons(subject)
    ]
    title = _("Reasons for experts' values")
    columns = [*([] if is_alone else [Column(_("Alternative"))]), Column(_("Input")), Column(_("Reason given"))]
    sentence = _("The reasons for the values that experts chose are given in table {number}.")
    return [Section("reasons", title, shown(Table(title, columns, rows), title, sentence))] if rows else []


def named_reasons(reasons: Mapping[str, str] | None, names: Mapping[str, str]) -> list[tuple[str, str]]:
    """Returns a document's `reasons`, with each field in words. `names` has those of the kind's own fields."""
    names = {"requirement": _("Requirement"), "mttr": _("Time to repair"), **names}

    def in_words(field: str) -> str:
        steps = field.split(".")
        paths = (".".join(steps[:length]) for length in range(1, len(steps) + 1))
        return " · ".join(map(names.get, paths, steps))

    return [(in_words(field), reason) for field, reason in (reasons or {}).items() if reason]
