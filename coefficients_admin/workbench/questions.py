"""Serves the page on which a methodologist adds a question of their own to a draft, rewords it, or removes it."""

from dataclasses import fields
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from coefficients_admin import services
from coefficients_admin.models import Edition, PublishedEditionError
from coefficients_admin.workbench.pages import edition_page, methodologist_required
from reliability.engine.authoring.checks import row_problems
from reliability.engine.authoring.tables import LONGEST
from reliability.engine.editions import edition as engine
from reliability.engine.editions.own_questions import (
    ANSWERS_TABLE,
    MAX_NAME_LENGTH,
    OwnQuestion,
    answer_keys,
    name_for,
    own_questions,
)
from reliability.engine.problems import Problem, Refusal
from reliability.files.edition_files import value_reader
from reliability.reading.past_projects import is_built_in_heading
from reliability.reading.table_cells import folded
from reliability.server.once import FormKey
from reliability.wording.edition_tables import COLUMN_NAMES
from reliability.wording.language import decimal_mark
from reliability.wording.problems import problem_message
from reliability.wording.terms import status_name

# More can be added in the table's own editor.
_ANSWERS_OFFERED = 4
_ANSWER_CELLS = ("label_en", "label_ru", "value")


def _label(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=LONGEST["label_en"], **options)


class WordingForm(forms.Form):
    label_en = _label(_("The question, in English"))
    label_ru = _label(_("The question, in Russian"))
    hint_en = _label(_("A hint, in English (optional)"), required=False)
    hint_ru = _label(_("A hint, in Russian (optional)"), required=False)
    can_change = forms.BooleanField(
        label=_("A team can change its answer, so offer it among the ways to meet a goal"), required=False
    )

    def clean(self) -> None:
        for empty, filled in (("hint_en", "hint_ru"), ("hint_ru", "hint_en")):
            if self.cleaned_data.get(filled) and self.cleaned_data.get(empty) == "":
                self.add_error(empty, _("Give the hint in both languages, or in neither."))

    def wording_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("label_en", "label_ru", "hint_en", "hint_ru")]

    def question(self, name: str) -> OwnQuestion:
        return OwnQuestion(name, *(self.cleaned_data[field.name] for field in fields(OwnQuestion)[1:]))


class NewQuestionForm(WordingForm):
    name = forms.CharField(
        label=_("Short name"),
        max_length=MAX_NAME_LENGTH,
        help_text=_("Such as “static analysis”. Tables and documents use it, so it never changes."),
    )
    source = forms.CharField(label=_("Where the multipliers come from"), max_length=LONGEST["source"])

    def __init__(self, data: Any, content: engine.Edition) -> None:
        super().__init__(data)
        self.content = content
        statuses = [(status, status_name(status)) for status in reversed(engine.STATUSES)]
        self.fields["status"] = forms.ChoiceField(label=_("Status"), choices=statuses)
        for place in range(_ANSWERS_OFFERED):
            for cell in _ANSWER_CELLS:
                title = _("Multiplies the faults by") if cell == "value" else _(COLUMN_NAMES[cell])
                self.fields[f"{place}.{cell}"] = _label(title, required=False)

    def answer_fields(self) -> list[list[forms.BoundField]]:
        return [[self[f"{place}.{cell}"] for cell in _ANSWER_CELLS] for place in range(_ANSWERS_OFFERED)]

    def clean_name(self) -> str:
        typed, name = self.cleaned_data["name"], name_for(self.cleaned_data["name"])
        if not name or folded(name) in map(folded, own_questions(self.content)):
            raise forms.ValidationError(_("This edition has such a question already, or the name has no letters."))
        problems = row_problems(OwnQuestion(name, name, name).rows()[0])
        if is_built_in_heading(name, self.content) or any(problem.field == "table" for problem in problems):
            raise forms.ValidationError(problem_message(Problem("built_in_name", {"given": typed})))
        return name

    def clean(self) -> None:
        super().clean()
        self.answers = [line for line in self.answer_fields() if any(str(box.value() or "").strip() for box in line)]
        if len(self.answers) < 2:
            self.add_error(None, _("A question needs at least two answers."))
        for *labels, value in self.answers:
            for box in labels:
                if self.cleaned_data.get(box.name) == "":
                    self.add_error(box.name, _("Give this answer in both languages."))
            if self.cleaned_data.get(value.name) == "":
                self.add_error(value.name, _("This answer has no value. Give its multiplier: 1 changes nothing."))
            elif value.name in self.cleaned_data:
                self._read_value(value.name)

    def _read_value(self, name: str) -> None:
        try:
            self.cleaned_data[name] = value_reader(ANSWERS_TABLE + "new", "").read(
                self.cleaned_data[name], decimal_mark()
            )
        except Refusal as refusal:
            self.add_error(name, problem_message(refusal.problems[0]))

    def answer_rows(self, table: str) -> list[engine.Row]:
        given = self.cleaned_data
        answers = [[given[box.name] for box in line] for line in self.answers]
        keys = answer_keys([english for english, _russian, _value in answers])
        return [
            engine.Row(table, key, value, given["status"], given["source"], english, russian)
            for key, (english, russian, value) in zip(keys, answers, strict=True)
        ]


@methodologist_required
def edit(request: HttpRequest, edition: Edition, name: str = "") -> HttpResponse:
    if edition.is_published:
        raise PublishedEditionError
    content, posted = edition.content(), request.POST if request.method == "POST" else None
    question = own_questions(content).get(name)
    if name and not question:
        raise Http404
    form = WordingForm(posted, initial=vars(question)) if question else NewQuestionForm(posted, content)
    # One that has been published can only be retired, since estimates may answer it.
    can_remove = question and not (edition.based_on and name in own_questions(edition.based_on.content()))
    common: dict[str, Any] = {"draft": edition, "by": services.Actor.of(request.user), "seen": request.POST.get("seen")}
    try:
        if question and can_remove and "remove" in request.POST:
            services.put_rows(
                rows=[], dropped=[question.wording_table, question.table], key=FormKey.of(request), **common
            )
            messages.success(request, _("The question is removed from the draft."))
            return redirect(edition)
        if form.is_valid():
            worded = form.question(name or form.cleaned_data["name"])
            answers = form.answer_rows(worded.table) if isinstance(form, NewQuestionForm) else []
            key = FormKey.of(request, url := f"{edition.get_absolute_url()}#{worded.table}")
            services.put_rows(rows=[*worded.rows(), *answers], dropped=[worded.wording_table], key=key, **common)
            messages.success(
                request, _("The question is saved in the draft. The wizard asks it once that is published.")
            )
            return redirect(url)
    except Refusal as refusal:
        form.add_error(None, problem_message(refusal.problems[0]))
    context = {"form": form, "question": question, "can_remove": can_remove, "seen": content.id}
    return edition_page(request, "question", edition, "tables", context)
