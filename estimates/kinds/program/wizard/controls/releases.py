"""Asks whether a plan is of a new system or of a release, so that no verdict rests on one release of many."""

from collections.abc import Iterator
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control
from estimates.kinds.program.wizard.controls.numbers import plain_box
from reliability.engine.limits import Limits
from reliability.engine.program.document import AGE, CHANGE
from reliability.engine.year.document import HOURS_PER_MONTH
from reliability.reading.numbers import Quantity
from reliability.reading.quantities import HOURS_PER_WEEK, months, weeks
from reliability.wording.figures import exact
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

_NEW, _RELEASE = "~new", "~release"
_WEEKS_PER_MONTH = HOURS_PER_MONTH / HOURS_PER_WEEK
_CHANGE = plain_box(
    "service.change",
    N_("New code in each month after that"),
    Quantity(CHANGE, is_share=True),
    N_("of its size"),
    example="5%",
)
_EVERY = plain_box(
    "service.every",
    N_("Such a release comes every"),
    weeks(Limits(0.04, 1000)),
    N_("weeks"),
    required=True,
    example="2",
)
_AGE = plain_box(
    "service.age",
    N_("They have been coming for"),
    months(Limits(0, AGE.high, above_low=True)),
    N_("months"),
    required=True,
    example=N_("2 years"),
)
# It holds a document's own change, which may have more digits than the time between releases gives. No input writes it.
_SAVED_CHANGE = "service.change~saved"


def is_release(form: AnswerForm) -> bool:
    return form.text(Releases.name) == _RELEASE


def _a_month(weeks_apart: float) -> float:
    """Returns the releases a month, to the three digits that a cadence can bear."""
    return CHANGE.clip(float(f"{_WEEKS_PER_MONTH / weeks_apart:.3g}"))


def _weeks_apart(change: float) -> float:
    """Returns the roundest time between releases that gives this change."""
    rounded = (float(f"{_WEEKS_PER_MONTH / change:.{digits}g}") for digits in range(1, 5))
    return _EVERY.quantity.limits.clip(min(rounded, key=lambda one: abs(_a_month(one) - change)))


class Releases(Control):
    name = "service.kind"
    template = "releases"

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield from (self.name, _CHANGE.name, _EVERY.name, _AGE.name)

    def is_filled(self, form: AnswerForm) -> bool:
        return is_release(form) or _CHANGE.is_filled(form)

    def read(self, form: AnswerForm) -> None:
        if not is_release(form):
            _CHANGE.read(form)
            return
        apart, age = _EVERY.number(form), _AGE.number(form)
        if apart is None:
            return
        saved = form.answers.get(_SAVED_CHANGE)
        change = saved if saved and _weeks_apart(saved) == apart else _a_month(apart)
        form.put(_CHANGE.name, change)
        form.remarks[_EVERY.name] = _("That is {count} a month.").format(count=exact(change))
        if age is not None:
            form.put(_AGE.name, age)

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        if not value_at(document, _AGE.name):
            _CHANGE.fill(document, answers)
            return
        answers |= {self.name: _RELEASE, _SAVED_CHANGE: (change := value_at(document, _CHANGE.name))}
        _EVERY.write(_weeks_apart(change), answers)
        _AGE.fill(document, answers)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        release = {"label": _("A release of a system that already runs"), "checked": is_release(form)}
        return {
            "new": {"key": _NEW, "label": _("A new system"), "checked": not is_release(form)},
            "release": release | {"key": _RELEASE},
            "change": form.box(_CHANGE),
            "boxes": [form.box(_EVERY), form.box(_AGE)],
        }
