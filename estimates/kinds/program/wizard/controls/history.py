"""Asks for calibration's short way: "a similar system of ours failed N times in H hours"."""

import uuid
from collections.abc import Iterator
from functools import partial
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.fields import ChoiceField
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control
from estimates.kinds.program.wizard.controls.numbers import plain_box
from estimates.kinds.program.wizard.controls.releases import is_release
from estimates.models import canonical_id
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem
from reliability.engine.program.document import AGE
from reliability.engine.program.factors import COMMON_MULTIPLIERS, FACTORS
from reliability.engine.program.past_program import PREDICTING_FIELDS, as_past_program
from reliability.reading.program_headings import HEADINGS
from reliability.reading.quantities import FAILURES, FUNCTION_POINTS, LINES, SERVICE_HOURS, months
from reliability.wording.calibration import describe_past
from reliability.wording.figures import exact, percent
from reliability.wording.language import current_language, in_every_language, label
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.terms import factor_name

Json = dict[str, Any]

# In a draft: the history of the document that it started from. No input writes it.
HISTORY = "history"
_DROPPED = "similar~dropped"
_MAX_SYSTEMS = 5
_NAME = N_("A similar system")
_COUNTED = {"outages": N_("Only outages"), "failures": N_("All failures, minor ones too")}
# A similar system's own answers are typed, chosen from a table, or else can only stay as they were saved.
_SIZES = ("lines", "function_points")
_TABLES = {"area": "area.density"} | {
    name: FACTORS[name].table for name in ("language", *COMMON_MULTIPLIERS) if FACTORS[name].table
}
_OTHERS = tuple(name for name in PREDICTING_FIELDS if name not in (*_SIZES, *_TABLES))
_UNHEADED = {"factors": N_("Own factors"), "reference_product": N_("A similar product"), "service": N_("Releases")}
# Two choices that are no table's row. No key begins with "~".
_UNANSWERED, _AS_SAVED = "~none", "~saved"


def is_similar_system(past: Json) -> bool:
    """Tells whether an entry of a history was typed in the wizard, and not copied from a finished project."""
    has_our_name = (past["program"].get("name") or "").rstrip(" 0123456789") in in_every_language(lambda: _(_NAME))
    return has_our_name and canonical_id(past.get("id")) is not None and past.get("faults") is None


def _present_answers(document: Json) -> Json:
    """Returns the answers that a similar system follows.

    It was tested for the usual time, or a longer test would be set against itself and buy nothing.
    """
    program = as_past_program(document)
    if value_at(program, "testing.length") is not None:
        del program["testing"]
    return program if "function_points" in program else {"lines": 1} | program


def _only(program: Json, names: tuple[str, ...]) -> Json:
    return {name: program[name] for name in names if program.get(name) is not None}


class _System:
    """Asks about one similar system. Each of its answers that is left empty follows the estimate's."""

    def __init__(self, prefix: str) -> None:
        self.failures = plain_box(f"{prefix}.failures", N_("It failed"), FAILURES, N_("times"))
        self.hours = plain_box(
            f"{prefix}.hours", N_("Over a running time of"), SERVICE_HOURS, N_("hours"), example=N_("1 year")
        )
        self.age = plain_box(f"{prefix}.age", N_("In service before that"), months(AGE), N_("months"), placeholder="0")
        size = partial(plain_box, unit="", placeholder=N_("As for this one"))
        self.sizes = {
            "lines": size(f"{prefix}.lines", N_("Lines of code"), LINES),
            "function_points": size(f"{prefix}.function_points", N_("Or function points"), FUNCTION_POINTS),
        }
        self.lists = {name: f"{prefix}.{name}" for name in _TABLES}
        self.counts, self.others = f"{prefix}.counts", f"{prefix}.others"
        self.own = (*(box.name for box in self.sizes.values()), *self.lists.values(), self.others)
        self.inputs = (self.failures.name, self.hours.name, self.age.name, self.counts, *self.own)
        # No input writes these two.
        self.id, self.name = f"{prefix}.id", f"{prefix}.name"

    def is_filled(self, answers: Answers) -> bool:
        return any(answers.get(box.name, "").strip() for box in (self.failures, self.hours))

    def saved(self, answers: Answers) -> Json:
        """Returns its entry in the history that the draft started from, which is empty if it is new."""
        own = answers.get(self.id)
        return next((past for past in answers.get(HISTORY, []) if own and past.get("id") == own), {})

    def entry(self, form: AnswerForm) -> Json | None:
        """Returns its entry for the history. It is None if the boxes are wrong, and then the problem is noted."""
        failures, hours = self.failures.number(form), self.hours.number(form)
        saved, counts = self.saved(form.answers), form.text(self.counts)
        program = self._program(form, saved.get("program", {}))
        if failures is None or hours is None:
            for box in (self.failures, self.hours):
                if not box.is_filled(form):
                    form.problems[box.name] = Problem("both_or_neither")
            return None
        # It may go unsaid only where nothing tells outages from other failures.
        if counts not in _COUNTED and (form.is_planning or form.text("critical_share")):
            form.problems[self.counts] = Problem("say_what_was_counted")
        entry = saved | {"program": program, "failures": float(failures), "hours": hours}
        if (age := self.age.number(form)) is not None:
            entry["age"] = age
        else:
            entry.pop("age", None)
        if counts == "outages":
            entry["counts"] = counts
        elif entry.get("counts") == "outages":
            del entry["counts"]
        return entry | ({"id": own} if (own := form.text(self.id)) else {})

    def _program(self, form: AnswerForm, saved: Json) -> Json:
        present = _present_answers(form.document)
        sizes = {name: size for name, box in self.sizes.items() if (size := box.number(form)) is not None}
        if len(sizes) > 1:
            form.problems[self.sizes["function_points"].name] = Problem("one_size")
        program = {name: value for name, value in saved.items() if name not in PREDICTING_FIELDS}
        program |= {"name": name} if (name := form.text(self.name)) else {}
        program |= sizes or _only(present, _SIZES)
        program |= _only(saved if form.text(self.others) else present, _OTHERS)
        for field, input_name in self.lists.items():
            chosen = form.text(input_name)
            source = {"": present, _AS_SAVED: saved, _UNANSWERED: {}}.get(chosen, {field: chosen})
            program |= _only(source, (field,))
        return program

    def write(self, past: Json, present: Json | None, answers: Answers) -> None:
        """Writes an entry into the boxes. Its answers are its own where they differ from the `present` ones."""
        program = past["program"]

        def is_own(*names: str) -> bool:
            return present is None or _only(program, names) != _only(present, names)

        answers |= {self.id: past["id"], self.name: program["name"], self.counts: past.get("counts", "failures")}
        self.failures.write(past["failures"], answers)
        self.hours.write(past["hours"], answers)
        if past.get("age") is not None:
            self.age.write(past["age"], answers)
        for name, size in _only(program, _SIZES).items():
            if is_own(*_SIZES):
                self.sizes[name].write(size, answers)
        for name, input_name in self.lists.items():
            if is_own(name):
                answer = program.get(name) or _UNANSWERED
                answers[input_name] = answer if isinstance(answer, str) else _AS_SAVED
        if is_own(*_OTHERS):
            answers[self.others] = _AS_SAVED

    def context(self, form: AnswerForm) -> Json:
        saved, same = self.saved(form.answers).get("program", {}), {"": _("As for this one")}

        def offered(name: str, title: str, options: dict[str, str]) -> Any:
            return form.box(ChoiceField(name, choices=lambda: same | options), label=title)

        lists = []
        for name, table in _TABLES.items():
            options = {_UNANSWERED: _("Not sure")}
            options |= {key: label(row) for key, row in form.edition.table(table, form.method.name).items()}
            if (chosen := form.text(self.lists[name])) and chosen not in options:
                options[chosen] = _described(name, saved.get(name, chosen), form.edition)
            lists.append(offered(self.lists[name], factor_name(name), options))
        others = [
            f"{_heading(name, _(_UNHEADED.get(name, name)))}: {_described(name, answer, form.edition)}"
            for name, answer in _only(saved, _OTHERS).items()
        ]
        if has_others := bool(form.text(self.others)):
            lists.append(offered(self.others, _("Its other answers"), {_AS_SAVED: _("As listed below")}))
        counted = [
            {"key": key, "label": _(name), "checked": key == form.text(self.counts)} for key, name in _COUNTED.items()
        ]
        # A system with steady releases is taken to be as old as this one.
        asks_age = self.age.is_filled(form) or (form.is_planning and not is_release(form))
        return {
            "boxes": [form.box(self.failures), form.box(self.hours), *([form.box(self.age)] if asks_age else [])],
            "counts": {"name": self.counts, "legend": _("What did you count?"), "options": counted},
            "own": [*map(form.box, self.sizes.values()), *lists],
            "others": (others or [_("No other question was answered.")]) if has_others else [],
            "has_own": any(map(form.text, self.own)),
            "is_filled": self.is_filled(form.answers),
        }


def _heading(path: str, default: str) -> str:
    return HEADINGS[path][current_language() == "ru"] if path in HEADINGS else default


def _described(name: str, answer: Any, edition: Edition) -> str:
    """Words a saved answer that no box can hold, such as head counts or ticks."""
    if isinstance(answer, dict):
        parts = ((key, f"{name}.{key}", part) for key, part in answer.items() if part is not None)
        return ", ".join(
            f"{_heading(path, _described(name, key, edition))} {_described(path, part, edition)}"
            for key, path, part in parts
        )
    if isinstance(answer, list):
        return ", ".join(_described(name, key, edition) for key in answer)
    if not isinstance(answer, str):
        return percent(answer, 12) if name.endswith("_share") else exact(answer)
    rows = (row for row in edition.rows if row.key == answer and row.table.startswith(name))
    return next(map(label, rows), answer)


_SYSTEMS = [_System("similar"), *(_System(f"similar.{number}") for number in range(2, _MAX_SYSTEMS + 1))]


class SimilarSystems(Control):
    """Asks how similar systems have done, and lists the finished projects. It reads after what they follow."""

    name = "similar"
    template = "similar_system"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        for system in _SYSTEMS:
            yield from system.inputs
        yield _DROPPED

    def is_filled(self, form: AnswerForm) -> bool:
        return bool(form.answers.get(HISTORY)) or any(system.is_filled(form.answers) for system in _SYSTEMS)

    def read(self, form: AnswerForm) -> None:
        answers, dropped = form.answers, form.answers.get(_DROPPED, [])
        saved = [past for place, past in enumerate(answers.get(HISTORY, [])) if str(place) not in dropped]
        history: list[Json | None] = list(saved)
        for system in _SYSTEMS:
            entry = system.entry(form) if system.is_filled(answers) else None
            if (before := system.saved(answers)) in saved:
                history[saved.index(before)] = entry
            else:
                history.append(entry)
        if entries := list(filter(None, history)):
            form.put(HISTORY, entries)
        if not any(past.get("counts") == "outages" for past in entries):
            return
        if form.is_planning and form.text("critical_share"):
            form.cautions["critical_share"] = _("The outages counted below take the place of this share.")
        elif not (form.is_planning or form.text("critical_share")):
            form.problems["critical_share"] = Problem("needed_for_outages")

    def fill(self, document: Json, answers: Answers) -> None:
        _write(document, _present_answers(document), answers)

    def context(self, form: AnswerForm) -> Json:
        answers = form.answers
        in_boxes, dropped = [system.saved(answers) for system in _SYSTEMS], answers.get(_DROPPED, [])
        used = max((place for place, system in enumerate(_SYSTEMS, 1) if system.is_filled(answers)), default=0)
        return {
            "systems": [system.context(form) for system in _SYSTEMS[: used + 1]],
            "name": _DROPPED,
            "kept": [
                {
                    "key": str(place),
                    "label": past["program"].get("name") or _(_NAME),
                    "example": describe_past(past, form.edition),
                    "checked": str(place) in dropped,
                }
                for place, past in enumerate(answers.get(HISTORY, []))
                if past not in in_boxes
            ],
        }


def _write(document: Json, present: Json | None, answers: Answers) -> None:
    answers[HISTORY] = document.get(HISTORY) or []
    for system, past in zip(_SYSTEMS, filter(is_similar_system, answers[HISTORY]), strict=False):
        system.write(past, present, answers)


def with_own_answers(answers: Answers, document: Json) -> Answers:
    """Gives a document's similar systems their saved answers for their own, as an alternative needs.

    If they followed an alternative, a better team there would be set against itself and buy nothing.
    """
    fixed = {name: answer for name, answer in answers.items() if not name.startswith("similar")}
    _write(document, None, fixed)
    for system in _SYSTEMS:
        if system.id in fixed and fixed[system.id] == answers.get(system.id):
            fixed[system.hours.name] = answers[system.hours.name]
    return fixed


def identities(answers: Answers) -> Answers:
    """Returns an id and a name for each similar system that was just typed. Its record in the track record has them."""
    new: Answers = {}
    for system in _SYSTEMS:
        if system.is_filled(answers) and not answers.get(system.id):
            new |= {system.id: str(uuid.uuid4()), system.name: _(_NAME)}
    return new
