"""Declares the form that records a finished project."""

import uuid
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from estimates.editor.fields import NumberField
from estimates.models import NAME_LENGTH
from reliability.engine import limits
from reliability.engine.editions.edition import Edition
from reliability.engine.editions.own_questions import own_questions
from reliability.engine.problems import Problem, Refusal
from reliability.engine.program.document import AGE, CHANGE, PastProject
from reliability.engine.program.factor_spec import DEFAULT_AREA, OWN_FACTOR
from reliability.engine.program.factors import COMMON_MULTIPLIERS, FACTORS
from reliability.reading.compound_cells import SHARE
from reliability.reading.numbers import Quantity
from reliability.reading.own_columns import MULTIPLIER
from reliability.reading.past_projects import entry_from
from reliability.reading.program_columns import AMOUNTS
from reliability.reading.quantities import COUNT, FAILURES, LINES, MIPS, SERVICE_HOURS, months
from reliability.reading.tags import TAG, Tags
from reliability.wording.language import label
from reliability.wording.problems import problem_message
from reliability.wording.terms import factor_name

_TABLES = {"area": "area.density"} | {
    name: FACTORS[name].table for name in ("language", *COMMON_MULTIPLIERS) if FACTORS[name].table
}
# The multipliers that no single table decides, which the form takes as numbers.
_NUMBERS = [name for name in COMMON_MULTIPLIERS if name not in _TABLES]
# An answer that no single row expresses, such as head counts, which the form leaves as it is.
_AS_RECORDED = "~"
_UNSURE_AREA = ("area", DEFAULT_AREA)
_GROUPS = {
    "": ("name", "area"),
    _("Real size: lines or function points"): ("lines", "function_points", "language", "reused_share"),
    _("Faults found"): ("faults_before", "faults_after", "faults"),
    _("In service: the first month, or a longer time"): ("first_month", "failures", "outages", "hours", "age"),
}
_TESTING = ("testing", "testing.length")
_RELEASES = ("service.change", "service.age")


class PastProjectForm(forms.Form):
    # Chosen when the page is made, so that sending it twice adds one record.
    id = forms.UUIDField(required=False, initial=uuid.uuid4, widget=forms.HiddenInput)
    name = forms.CharField(label=_("Name"), max_length=NAME_LENGTH)
    lines = NumberField(quantity=LINES, label=_("Lines of code"))
    function_points = NumberField(quantity=AMOUNTS["function_points"], label=_("Function points"))
    reused_share = NumberField(quantity=SHARE, label=_("Share of reused code"))
    faults_before = NumberField(quantity=COUNT, label=_("Before release"))
    faults_after = NumberField(quantity=COUNT, label=_("After release"))
    faults = NumberField(quantity=COUNT, label=_("Or in all"))
    first_month = NumberField(quantity=FAILURES, label=_("Incidents in the first month"))
    outages = NumberField(quantity=FAILURES, label=_("Or outages only"))
    critical_share = NumberField(quantity=AMOUNTS["critical_share"], label=_("Share of failures that stop the service"))
    failures = NumberField(quantity=FAILURES, label=_("Failures in service"))
    hours = NumberField(quantity=SERVICE_HOURS, label=_("Hours in service"))
    age = NumberField(quantity=months(AGE), label=_("Months in service before that"))
    testing = NumberField(quantity=Quantity(limits.TEST_EFFECTIVENESS), label=_("Test effectiveness"))
    mips = NumberField(quantity=MIPS, label=_("Processor speed, MIPS"))
    cpu_share = NumberField(
        quantity=Quantity(limits.CPU_SHARE, is_share=True), label=_("Share of the processor in use")
    )

    def __init__(self, data: Any, recorded: dict[str, Any], edition: Edition, tags: Tags) -> None:
        """Starts from the `recorded` fields. `tags` has each own column of the track record, with this answer."""
        self.recorded = recorded
        super().__init__(data, initial=dict(self.recorded))
        self.edition = edition
        self.tag_headings = {f"tag.{heading}": heading for heading in tags}
        for name, heading in self.tag_headings.items():
            self.fields[name] = forms.CharField(label=heading, max_length=TAG.longest, required=False)
            self.initial[name] = tags[heading]
        self.fields["testing.length"] = NumberField(
            quantity=AMOUNTS["testing.length"], label=_("Length of testing, times the usual")
        )
        self.fields["service.change"] = NumberField(
            quantity=Quantity(CHANGE, is_share=True), label=_("New code a month, times the size")
        )
        self.fields["service.age"] = NumberField(quantity=months(AGE), label=_("Releases had gone on for, months"))
        for name in _NUMBERS:
            self.fields[name] = NumberField(quantity=Quantity(FACTORS[name].limits), label=factor_name(name))
        # Answers in parts stay as recorded until a number is typed in their place.
        self.in_parts = [name for name in _NUMBERS if isinstance(self.recorded.get(name), list | dict)]
        self.testing_parts = [name for name in self.recorded if name.startswith("testing.") and name not in _TESTING]
        for name in (*self.in_parts, *(["testing"] if self.testing_parts else [])):
            self.initial.pop(name, None)
            self.fields[name].widget.attrs["placeholder"] = _("As recorded")
        questions = {OWN_FACTOR + name: one for name, one in own_questions(edition).items()}
        self.tables = _TABLES | {
            name: one.table for name, one in questions.items() if edition.table(one.table) or name in self.recorded
        }
        for name, answer in self.recorded.items():
            if name.startswith(OWN_FACTOR) and name not in questions and not isinstance(answer, str):
                self.fields[name] = NumberField(quantity=MULTIPLIER, label=factor_name(name))
        for name, table in self.tables.items():
            rows = edition.table(table)
            choices = [
                ("", _("Not sure")),
                *((key, label(row)) for key, row in rows.items() if (name, key) != _UNSURE_AREA),
            ]
            answer = self.recorded.get(name)
            if answer is not None and not (isinstance(answer, str) and answer in dict(choices)):
                choices.append((_AS_RECORDED, _("As recorded")))
                self.initial[name] = _AS_RECORDED
            widget = forms.Select({"class": "wide"})
            title = label(questions[name]) if name in questions else factor_name(name)
            self.fields[name] = forms.ChoiceField(label=title, choices=choices, required=False, widget=widget)

    def tag_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith(OWN_FACTOR) or name in self.tag_headings]

    def tags(self) -> dict[str, str]:
        return {heading: answer for name, heading in self.tag_headings.items() if (answer := self.cleaned_data[name])}

    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in _GROUPS.items()]

    def other_fields(self) -> list[forms.BoundField]:
        others = (*_TABLES, *_NUMBERS, *_TESTING, *_RELEASES, "critical_share", "mips", "cpu_share")
        return [self[name] for name in others if not any(name in names for names in _GROUPS.values())]

    def typed_fields(self) -> dict[str, Any]:
        kept = [name for name in self.tables if self.cleaned_data[name] == _AS_RECORDED]
        kept += [name for name in self.in_parts if self.cleaned_data[name] is None]
        changed = {
            name: value for name, value in self.cleaned_data.items() if name not in ("id", *kept, *self.tag_headings)
        }
        if any(changed[name] is not None for name in _TESTING):
            changed |= dict.fromkeys(self.testing_parts)
        return self.recorded | changed

    def clean(self) -> None:
        if self.errors:
            return
        try:
            PastProject.read(entry_from(self.typed_fields()), self.edition)
        except Refusal as refusal:
            for problem in refusal.problems:
                self._show(problem)

    def _show(self, problem: Problem) -> None:
        """Puts an error at the box to fill in or to empty, and names any other box by its label."""
        field, other = problem.field.removeprefix("program."), problem.params.get("other")
        if problem.code == "needs_field" and other in self.fields:
            self.add_error(other, _("“{field}” needs this too.").format(field=self[field].label))
        elif problem.code == "excludes_field" and other in self.fields:
            self.add_error(field, problem_message(Problem(problem.code, {"other": self[other].label})))
        else:
            self.add_error(field if field in self.fields else None, problem_message(problem))
