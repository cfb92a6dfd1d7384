"""Binds an editor's fields to a draft, and renders them.

Django's `Form` copies all its fields for each request, and draws each widget from a template. A sheet has thousands of
cells and is read at every keystroke, so `BoundForm` shares its fields, and `Input` writes the control itself.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.editor.fields import Context, Field
from reliability.engine.problems import Problem, Refusal
from reliability.wording.language import gettext as _
from reliability.wording.problems import problem_message

_INVALID = SafeString(' aria-invalid="true"')


@dataclass(frozen=True)
class Note:
    """Holds the line under an input. Its tone is its class on the page: error, caution or read-back."""

    text: str = ""
    tone: str = ""


@dataclass
class Input:
    """Shows a field with its answer. In a template it is the whole field, and its `html` is the bare control."""

    name: str
    field: Field
    label: str
    text: str
    note: Note
    options: Mapping[str, str]
    # The words beside it, or else the list that chooses its unit.
    unit: str = ""
    units: "Input | None" = None
    # The id of a datalist.
    suggestions: str = ""
    # Markup that belongs under its note.
    extra: str = ""
    # Markup that a table shows in place of the control.
    stand_in: SafeString | None = None

    def __str__(self) -> str:
        return render_to_string("editor/field.html", {"input": self})

    @property
    def html(self) -> SafeString:
        """Returns the control for a place where no label stands beside it, such as a table."""
        return self.stand_in or self._control(format_html(' aria-label="{}"', self.label))

    @property
    def labelled_html(self) -> SafeString:
        return self._control("")

    @property
    def bare_list(self) -> SafeString:
        """Returns a list that has no note of its own, such as a choice of units."""
        return self._select(self.label and format_html(' aria-label="{}"', self.label))

    def _control(self, label: str) -> SafeString:
        one, invalid = self.field, _INVALID if self.note.tone == "error" else ""
        common = format_html('{} aria-describedby="note-{}"{}{}', label, self.name, invalid, one.attributes)
        if one.input_type == "choice":
            return self._select(common)
        if one.input_type == "flag":
            # An unticked box sends nothing, which would leave the draft's tick in place.
            pair = '<input type="hidden" name="{0}"><input type="checkbox" id="input-{0}" name="{0}" value="1"{1}{2}>'
            return format_html(pair, self.name, common, " checked" * bool(self.text))
        shown = _("e.g. {example}").format(example=_(one.example)) if one.example else _(one.placeholder)
        placeholder = shown and format_html(' placeholder="{}"', shown)
        suggestions = self.suggestions and format_html(' list="{}"', self.suggestions)
        # A number is plain text too: type="number" would blank "0,77" and refuse "120k".
        box = '<input id="input-{0}" name="{0}" value="{1}"{2}{3}{4} spellcheck="false">'
        return format_html(box, self.name, self.text, common, placeholder, suggestions)

    def _select(self, attributes: str) -> SafeString:
        options = ((value, " selected" * (value == self.text), words) for value, words in self.options.items())
        listed = format_html_join("", '<option value="{}"{}>{}</option>', options)
        return format_html('<select id="input-{0}" name="{0}"{1}>{2}</select>', self.name, attributes, listed)


@dataclass(kw_only=True)
class BoundForm:
    """Reads a draft's answers into a document, and gathers what is to be said at each input."""

    # The problems of an answer that is merely not given yet. They show only once its owner tries to go on.
    unfinished: ClassVar[tuple[str, ...]] = ("required",)

    context: Context = field(default_factory=Context)
    document: dict[str, Any] = field(default_factory=dict)
    # None while anything is wrong.
    result: Any = None
    shows_unfinished: bool = False
    # These three go by the input's name. A caution says that what was given will not be used.
    problems: dict[str, Problem] = field(default_factory=dict)
    cautions: dict[str, str] = field(default_factory=dict)
    remarks: dict[str, str] = field(default_factory=dict)
    # The input that each path of the document came from.
    inputs: dict[str, str] = field(default_factory=dict)
    # The labels of the fields, by the names that a problem knows them by. Reading a field adds its own.
    labels: dict[str, str] = field(default_factory=dict)

    def clean(self, one: Field, kept: Any, name: str = "", context: Context | None = None) -> Any:
        """Returns an answer's value. It is None if the answer is empty or wrong, and then any problem is noted."""
        name, context = name or one.name, context or self.context
        self.labels[one.name] = one.label
        if kept is None or kept == "":
            if one.required:
                self.problems[name] = Problem("required")
            return None
        try:
            value = one.value(kept, context)
        except Refusal as refusal:
            self.problems[name] = refusal.problems[0]
            return None
        if remark := one.remark(kept if isinstance(kept, str) else "", value, context):
            self.remarks[name] = remark
        return value

    def put(self, path: str, value: Any) -> None:
        """Sets a field of the document, or after a dot one of an object in it."""
        parent, dot, leaf = path.partition(".")
        if dot:
            self.document.setdefault(parent, {})[leaf] = value
        else:
            self.document[path] = value

    def evaluate(self, evaluate: Callable[[dict[str, Any]], Any]) -> Self:
        """Sets the result, or puts the engine's problems at their inputs."""
        try:
            result = evaluate(self.document)
        except Refusal as refusal:
            self.place(refusal.problems)
        else:
            self.result = None if self.problems else result
        return self

    def place(self, problems: Iterable[Problem]) -> None:
        """Puts each of the engine's problems at its input, unless that has one already."""
        for problem in problems:
            self.problems.setdefault(self.inputs.get(problem.field, problem.field), self.by_label(problem))

    def by_label(self, problem: Problem) -> Problem:
        """Returns the problem with the other field that it names, if any, called as the page calls it."""
        label = self.labels.get(problem.params.get("other", ""))
        return replace(problem, params={**problem.params, "other": _(label)}) if label else problem

    def note(self, name: str) -> Note:
        """Returns the gravest thing that there is to say at an input."""
        problem = self.problems.get(name)
        if problem and (self.shows_unfinished or problem.code not in self.unfinished):
            return Note(problem_message(problem), "error")
        if name in self.cautions:
            return Note(self.cautions[name], "caution")
        return Note(self.remarks[name], "read-back") if name in self.remarks else Note()

    def notes(self) -> dict[str, Note]:
        """Returns the note of every input that has one."""
        return {
            name: note for name in {**self.remarks, **self.cautions, **self.problems} if (note := self.note(name)).text
        }

    def input(self, one: Field, kept: Any, name: str = "", **changes: Any) -> Input:
        """Returns a field as the page shows it. `changes` replace any of the `Input`'s attributes."""
        name = name or one.name
        shown: dict[str, Any] = {
            "label": _(one.label),
            "text": "" if kept is None else one.shown(kept, self.context),
            "note": self.note(name),
            "options": one.options(kept, self.context),
            "unit": _(getattr(one, "unit", "")),
        }
        return Input(name, one, **shown | changes)


def value_at(document: Mapping[str, Any], path: str) -> Any:
    """Returns a field of the document, or after a dot one of an object in it."""
    parent, dot, leaf = path.partition(".")
    value = document.get(parent)
    if not dot:
        return value
    return value.get(leaf) if isinstance(value, dict) else None


def without_stale_reasons(document: dict[str, Any], saved: Mapping[str, Any]) -> dict[str, Any]:
    """Leaves out the reason for each number or choice that has changed, for an editor that shows no reasons."""
    reasons = {
        path: why
        for path, why in (document.get("reasons") or {}).items()
        if isinstance(before := _find(saved, path), dict | list | None) or before == _find(document, path)
    }
    return document | {"reasons": reasons} if document.get("reasons") else document


def _find(value: Any, path: str) -> Any:
    """Returns the value at a path of any depth, in which a name may itself hold a dot."""
    if isinstance(value, list):
        place = path.partition(".")[0]
        parts = {place: value[int(place)]} if place.isdecimal() and len(place) < 9 and int(place) < len(value) else {}
    else:
        parts = value if isinstance(value, dict) else {}
    inner = (_find(part, path[len(name) + 1 :]) for name, part in parts.items() if path.startswith(f"{name}."))
    return parts[path] if path in parts else next((found for found in inner if found is not None), None)
