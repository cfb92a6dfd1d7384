"""Defines what a kind declares to the pages and the API, which save, copy, list, share and export every kind alike."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal

from django.urls import URLPattern

from estimates.editor.drafts import DraftEditor
from estimates.editor.naming import Differences
from estimates.models import Estimate, Project, Revision
from estimates.reports.blocks import Block, Link, Table
from estimates.reports.print.chapters import PrintChapters
from estimates.reports.print.exhibits import Page
from estimates.reports.report_input import ReportInput
from estimates.reports.workbook.sheet import Book
from estimates.web import SignedInRequest
from reliability.engine.editions.edition import Edition
from reliability.engine.kind import ResultType
from reliability.engine.problems import Problem
from reliability.wording.language import gettext_noop as N_

Json = dict[str, Any]
# A project's name, and its estimates' documents by name.
ExampleProject = tuple[str, dict[str, Json]]


@dataclass(frozen=True)
class Start:
    """Describes a question that people come with, which a visitor may try too. Its words are marked, not translated."""

    title: str
    description: str
    # The address of its editor, in a project or for a new one.
    url: Callable[[Project | None], str]
    # The key of its worked example among the kind's `example_projects`.
    example: str


@dataclass(frozen=True)
class Starter:
    """Describes an entry of a project's New menu. Its words are marked, not translated."""

    key: str
    title: str
    description: str
    document: Callable[[], Json]
    # One click saves the document and opens its editor, or its report if the figures are an example's.
    # With "empty" it opens a draft with no figures, where the example is one more click away.
    opens: Literal["editor", "report", "empty"] = "editor"


def empty_starters(starters: Iterable[Starter]) -> dict[str, str]:
    """Returns the titles of the starters that open an empty draft, by key."""
    return {starter.key: starter.title for starter in starters if starter.opens == "empty"}


@dataclass(frozen=True)
class Visitors:
    """Declares how a kind is drafted without an account."""

    # The editor of a draft, by what the draft started from.
    editor_class: Callable[[str], type[DraftEditor]]
    # The step that their report leads back to, and a template for what it offers under the Answer.
    review_step: str = ""
    template: str = ""


@dataclass(frozen=True)
class EditionEffects(Generic[ResultType]):
    """Declares how another edition affects a kind. With none of these, an estimate is only checked for retired rows."""

    # From the old edition and the new: a function that gives a document's new λ over its old.
    rate_ratio: Callable[[Edition, Edition], Callable[[Json], float]] | None = None
    # For a kind with no λ: whether a document's figures differ, and a sentence with the `{count}` of those that do.
    moves: Callable[[Json, Edition, Edition], bool] | None = None
    moved_sentence: str = ""
    # The figures before and after, and the coefficients behind them. Without it, the list's figures are shown.
    tables: Callable[[ResultType, ResultType], tuple[Table, Table | None]] | None = None
    # Begins a draft on the new edition, where retired answers are asked for again, and returns its address.
    ask_again: Callable[[SignedInRequest, Estimate, Edition], str] | None = None


@dataclass(frozen=True, kw_only=True)
class Presentation(Generic[ResultType]):
    """Declares a kind to the pages and the API. Its words are marked, not translated."""

    singular: str
    plural: str
    # Estimates in another phase are listed and compared apart, under this title.
    phase_plurals: Mapping[str, str] = field(default_factory=dict)
    # The question that it answers, for the New menu and the guide.
    answers: str
    # For a row in a project's list: a few words, and three or four labelled figures.
    caption: Callable[[ResultType], str]
    figures: Callable[[ResultType], Sequence[tuple[str, str]]]

    # What an editor would most likely do next with an estimate, if not to try an alternative.
    next_step: Callable[[Estimate, ResultType], Link | None] = lambda estimate, result: None

    # What a revision's report tells of those before it. With True, it is for a share link, and holds nothing private.
    history: Callable[[Revision, bool], Sequence[Json]] = lambda revision, is_shared: ()
    # What a printed report adds to the page's blocks.
    print_chapters: Callable[[Sequence[ReportInput[ResultType]], Page], PrintChapters]
    # Adds the workbook's sheets of formulas, and returns whether every alternative got its own.
    calculations: Callable[[Book, Sequence[ReportInput[ResultType]]], bool]
    # Its inputs in words, by label, for telling what a revision changed.
    inputs: Callable[[Json, ResultType], dict[str, str]]
    # For a kind that names its alternatives in other words than those.
    differences: Differences | None = None
    # The allow-list: the part of a document that a share link may hold. A result holds nothing private.
    shared_document: Callable[[Json], Json]
    # What members alone see under the headline of a report, and of a comparison: a template, and its context.
    owner_template: str = ""
    owner_context: Callable[[SignedInRequest, Estimate, ReportInput[ResultType]], dict[str, Any]] = lambda *_: {}
    # What this kind tells members on the report of an estimate of another, by that kind's name.
    remarks_on: Mapping[str, Callable[[SignedInRequest, Estimate], Sequence[Block]]] = field(default_factory=dict)
    # The same for that estimate's document, as sentences of its own.
    findings_on: Mapping[str, Callable[[SignedInRequest, Estimate], Sequence[str]]] = field(default_factory=dict)
    comparison_template: str = ""
    comparison_context: Callable[[Sequence[Estimate]], dict[str, Any]] = lambda estimates: {}

    urls: Sequence[URLPattern]
    editor_url: Callable[[Estimate], str]
    # The editor of an estimate that is not saved yet, for a kind that has one. With no project, it starts one.
    new_url: Callable[[Project | None], str] | None = None
    edit_label: str = N_("Edit")
    # Whether the usual next step is to bring it up to date, rather than to try and compare alternatives.
    is_kept_up: bool = False
    starts: Sequence[Start] = ()
    starters: Sequence[Starter] = ()
    # Whether the New menu folds it away among the papers' other models.
    is_minor: bool = False
    # Ready-made projects, by the key in their address.
    example_projects: Mapping[str, Callable[[], ExampleProject]] = field(default_factory=dict)
    visitors: Visitors | None = None
    edition_effects: EditionEffects[ResultType] = field(default_factory=EditionEffects)

    # A result's fields that only repeat its document, so that an imported result must agree in them. "a.b" is the
    # field b of each item of a.
    repeated_fields: Sequence[str]
    # The result's field that an import's warning quotes where it has visibly moved, and its symbol.
    main_figure: tuple[str, str] | None = None

    api_example: Json
    # What the API's description says of the main fields, by the name of their schema there.
    api_fields: Mapping[str, Mapping[str, str]]
    # What is wrong with a caller's document that the engine accepts, but the editor could not open.
    storing_problems: Callable[[Json], Iterable[Problem]] = lambda document: ()
