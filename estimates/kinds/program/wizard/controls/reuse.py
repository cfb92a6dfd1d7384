"""Asks what a size counts. Reuse is discounted once: by leaving the old code out of the size, or by its share."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from estimates.editor.drafts import Answers
from estimates.kinds.program.wizard.answers import AnswerForm
from estimates.kinds.program.wizard.controls.base import Control
from estimates.kinds.program.wizard.controls.choices import Choice, expert_branch
from estimates.kinds.program.wizard.controls.numbers import plain_box
from reliability.engine import limits
from reliability.engine.editions.edition import Row
from reliability.engine.problems import Problem
from reliability.engine.program.past_program import reuse_band
from reliability.reading.numbers import Quantity
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_
from reliability.wording.language import label

_SHARE = plain_box(
    "reused_share", N_("Share of the code that is reused"), Quantity(limits.SHARE, is_share=True), "", example="40%"
)
_BAND, _SCOPE = "reuse", "reuse~scope"
_NEW, _ALL = "~new", "~all"


def scope_after(answers: Answers, changes: Answers) -> Answers:
    """Returns the change that lets a new band or share count, though the size was once said to be of new code alone."""
    is_new = any(changes.get(name) not in (None, "", answers.get(name)) for name in (_BAND, _SHARE.name))
    return {_SCOPE: ""} if is_new and _SCOPE not in changes and answers.get(_SCOPE) == _NEW else {}


def _band_of_share(form: AnswerForm) -> Row | None:
    share = form.document.get(_SHARE.name)
    return None if share is None else form.edition.table(_BAND, form.method.name).get(reuse_band(share))


# The published path's question. Left unanswered, it takes the band of any share.
BAND = Choice(
    _BAND, _BAND, [expert_branch(_BAND)], unsure_value=lambda form: row.value if (row := _band_of_share(form)) else 1
)


class ReusedShare(Control):
    """Shows the planning path's share on the published one, which takes it by its band."""

    name = _SHARE.name
    template = "box"

    def is_filled(self, form: AnswerForm) -> bool:
        return _SHARE.is_filled(form) and form.text(_SCOPE) != _NEW

    def read(self, form: AnswerForm) -> None:
        if self.is_filled(form):
            _SHARE.read(form)
        if self.name not in form.document:
            return
        if (band := _band_of_share(form)) and not form.text(_BAND):
            text = _("While no other answer is chosen above, this counts as “{band}”.")
            form.remarks[self.name] = text.format(band=label(band))
        else:
            form.cautions[self.name] = _("This method takes the answer above, and not this share.")

    def context(self, form: AnswerForm) -> dict[str, Any]:
        return _SHARE.context(form) if self.is_filled(form) else {}


class SizeScope(Control):
    """Asks on the planning path whether the size includes reused code, and how much."""

    name = _SCOPE
    template = "choice"
    # The published method's answer. It is shown only to those who gave one.
    _band = replace(BAND, legend=N_("Or the share of ready-made modules"))

    def inputs(self, form: AnswerForm) -> Iterator[str]:
        yield self.name
        yield from _SHARE.inputs(form)
        yield from self._band.inputs(form)

    def read(self, form: AnswerForm) -> None:
        if not self._counts_all(form):
            return
        _SHARE.read(form)
        self._band.read(form)
        if not self._has_discount(form):
            form.problems[_SHARE.name] = Problem("required")
        elif _SHARE.is_filled(form) and form.text(_BAND):
            form.cautions[_BAND] = _("This method takes the share above, and not this answer.")

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        _SHARE.fill(document, answers)
        self._band.fill(document, answers)

    def context(self, form: AnswerForm) -> dict[str, Any]:
        counts_all = self._counts_all(form)
        revealed = (_SHARE, self._band) if form.text(self._band.name) else (_SHARE,)
        new = {"label": _("Only new and changed code"), "example": _("A new product, or what one release changes")}
        everything = {
            "label": _("All the code, part of it reused"),
            "controls": [one.view(form) for one in revealed],
        }
        return {
            "options": [new | {"key": _NEW, "checked": not counts_all}],
            "branches": [everything | {"key": _ALL, "checked": counts_all}],
        }

    def _has_discount(self, form: AnswerForm) -> bool:
        return bool(form.text(_SHARE.name) or form.text(self._band.name))

    def _counts_all(self, form: AnswerForm) -> bool:
        chosen = form.text(self.name)
        return chosen == _ALL if chosen else self._has_discount(form)
