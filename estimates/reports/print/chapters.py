"""Describes a document's chapters, and what a kind adds to them: purpose, method, reasons and sources."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import astuple, dataclass
from typing import Any

from estimates.reports.blocks import Block, Callout, Column, Marker, Paragraph, Section, Table, Text
from estimates.reports.report_input import ReportInput
from reliability.wording.language import gettext as _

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


@dataclass(frozen=True)
class Reference:
    """Describes a source for a numbered list."""

    key: str
    # Its full description.
    entry: str
    # What was taken from it: a sentence that its number will end.
    use: str


@dataclass(frozen=True)
class Purpose:
    """Holds a document's first sentence. A plain one is a section of a larger one, and a formal one stands alone."""

    of_section: str
    of_report: str


@dataclass(frozen=True)
class PrintChapters:
    """Holds what a kind adds to its report when it is printed."""

    purpose: Purpose
    method: Sequence[Block]
    reasons: Reasons
    inputs: Sequence[Section] = ()
    working: Sequence[Block] = ()
    working_sections: Sequence[Section] = ()
    # The caption over the headline's figures, where their own labels do not say what they are.
    main_figures: str = ""
    verdict: Sequence[Block] = ()
    limits: Sequence[Block] = ()
    sources: Sequence[Paragraph] = ()
    references: Sequence[Reference] = ()
    # For an abstract, after those that every report has.
    keywords: str = ""


def purpose(subjects: Sequence[ReportInput[Any]], of_one: Purpose, of_several: Purpose) -> Purpose:
    """Chooses the sentences for this many alternatives, and puts in the first one's name."""
    chosen, ending = of_one, ""
    if len(subjects) > 1:
        chosen, ending = of_several, " " + _("The baseline is alternative 1, “{name}”.")
    return Purpose(*((words + ending).format(name=subjects[0].name) for words in astuple(chosen)))


def baseline_title(subject: ReportInput[Any]) -> str:
    return _("The baseline, “{name}”").format(name=subject.name)


def not_for_certification() -> Callout:
    words = _("The figures are as good as the numbers entered, and are no evidence for a safety certification.")
    return Callout(words, "fact", _("Not for certification"))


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
    return [Section("reasons", title, [Table(title, columns, rows)])] if rows else []


def named_reasons(reasons: Mapping[str, str] | None, names: Mapping[str, str]) -> list[tuple[str, str]]:
    """Returns a document's `reasons`, with each field in words. `names` has those of the kind's own fields."""
    names = {"requirement": _("Requirement"), "mttr": _("Time to repair"), **names}

    def in_words(field: str) -> str:
        steps = field.split(".")
        paths = (".".join(steps[:length]) for length in range(1, len(steps) + 1))
        return " · ".join(map(names.get, paths, steps))

    return [(in_words(field), reason) for field, reason in (reasons or {}).items() if reason]
