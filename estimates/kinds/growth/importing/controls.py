"""Names the preview's inputs, and turns what the user changed in them into choices.

The page carries the choices that it was drawn from, and what each input showed. So only a real change becomes a choice,
whatever other requests or tabs have done meanwhile, and a default stays free to move.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core import signing
from django.http import QueryDict

from reliability.reading.failure_logs.layout import SHARED
from reliability.reading.failure_logs.questions import OF_ROLES, ROLE, Choices

_MAX_LENGTH = 2000


@dataclass
class Controls:
    """Records each input as the page is drawn. Each method returns the input's name."""

    choices: dict[str, Any]
    answers: dict[str, str] = field(default_factory=dict)
    ticks: dict[str, dict[str, bool]] = field(default_factory=dict)
    left_out: dict[str, bool] = field(default_factory=dict)
    # The answers that the button of confirmation gives.
    proposed: dict[str, str] = field(default_factory=dict)

    def answer(self, key: str, shown: str) -> str:
        self.answers[key] = shown
        return f"answer.{key}"

    def tick(self, name: str, values: Collection[str], ticked: Collection[str]) -> str:
        self.ticks[name] = {value: value in ticked for value in values}
        return f"tick.{name}"

    def row(self, identity: str, is_left_out: bool) -> str:
        self.left_out[identity] = is_left_out
        return f"row.{identity}"

    def signed(self, upload_id: str) -> str:
        return signing.dumps(vars(self), salt=_salt(upload_id), compress=True)


def choices_from(posted: QueryDict, upload_id: str) -> Choices | None:
    """Returns the choices after the user's changes, or None if the form is not this upload's."""
    try:
        shown = Controls(**signing.loads(str(posted.get("shown", "")), salt=_salt(upload_id)))
    except signing.BadSignature:
        return None
    choices = Choices(**shown.choices)
    if posted.get("go") == "confirm":
        choices.answers |= shown.proposed
    for key, before in shown.answers.items():
        text = str(posted.get(f"answer.{key}", "" if key == "later" else before)).strip()
        if text != before.strip():
            _answer(choices.answers, key, text)
    for name, before_ticks in shown.ticks.items():
        ticked = set(posted.getlist(f"tick.{name}"))
        if (now := {value: value in ticked for value in before_ticks}) != before_ticks:
            choices.ticks[name] = choices.ticks.get(name, {}) | now
    choices.left_out |= _toggled(shown.left_out, posted)
    return choices


def _answer(answers: dict[str, str], key: str, text: str) -> None:
    if key.startswith(ROLE):
        # A role passes from the column that had it. An earlier release named the clock and the count instead.
        rivals = [
            other for other in answers if other.startswith(ROLE) and answers[other] == text and text not in SHARED
        ]
        for other in (*rivals, *OF_ROLES):
            answers.pop(other, None)
    if text:
        answers[key] = "".join(filter(str.isprintable, text[:_MAX_LENGTH].replace("\xa0", " ")))
    else:
        answers.pop(key, None)


def _toggled(before: Mapping[str, bool], posted: QueryDict) -> dict[str, bool]:
    return {identity: not was for identity, was in before.items() if (f"row.{identity}" in posted) != was}


def _salt(upload_id: str) -> str:
    return f"{__name__} {upload_id}"
