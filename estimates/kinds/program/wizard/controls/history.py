"""Calibration's short way: "a similar system of ours failed N times in H hours"."""

import uuid
from collections.abc import Iterator
from typing import Any

from estimates.editor.drafts import Answers
from estimates.editor.forms import value_at
from estimates.kinds.program.wizard.controls.base import Control
from estimates.kinds.program.wizard.controls.numbers import plain_box
from estimates.kinds.program.wizard.reading import Reading
from reliability.engine.problems import Problem
from reliability.engine.program.past_program import as_past_program
from reliability.reading.quantities import COUNT, SERVICE_HOURS
from reliability.wording.calibration import describe_outcome
from reliability.wording.language import gettext as _
from reliability.wording.language import gettext_noop as N_

# In a draft: the document's history so far. No input writes it.
HISTORY = "history"
_COUNTED = {"outages": N_("Only outages"), "failures": N_("All failures, minor ones too")}


def _similar_program(document: dict[str, Any]) -> dict[str, Any]:
    """It was tested for the usual time, or a longer test would be set against itself and buy nothing."""
    program = as_past_program(document)
    if value_at(program, "testing.length") is not None:
        del program["testing"]
    return program if "function_points" in program else {"lines": 1} | program


class SimilarSystem(Control):
    """It comes last, and takes the other answers as the similar system's.

    They follow the page until its owner moves on. `settle` then fixes them, so that later changes do move λ.
    """

    name = "similar"
    template = "similar_system"
    _boxes = (
        plain_box("similar.failures", N_("It failed"), COUNT, N_("times")),
        plain_box("similar.hours", N_("Over a running time of"), SERVICE_HOURS, N_("hours"), example=N_("1 year")),
    )
    _COUNTS = "similar.counts"
    _DROPPED = "similar~dropped"
    # How many entries the page listed. Those after them were settled from another tab.
    _LISTED = "similar~listed"

    def inputs(self, reading: Reading) -> Iterator[str]:
        yield from (box.name for box in self._boxes)
        yield from (self._COUNTS, self._DROPPED, self._LISTED)

    def is_filled(self, reading: Reading) -> bool:
        return bool(reading.answers.get(HISTORY)) or any(box.is_filled(reading) for box in self._boxes)

    def read(self, reading: Reading) -> None:
        dropped = reading.answers.get(self._DROPPED, [])
        history = [past for place, past in enumerate(reading.answers.get(HISTORY, [])) if str(place) not in dropped]
        failures, hours = (box.number(reading) for box in self._boxes)
        if failures is not None and hours is not None:
            if not any(
                (past.get("failures"), past.get("hours")) == (failures, hours) for past in self._unseen(reading)
            ):
                outcome = {"failures": failures, "hours": hours} | self._counts(reading)
                history.append({"program": _similar_program(reading.document), **outcome})
        elif any(box.is_filled(reading) for box in self._boxes):
            for box in self._boxes:
                if not box.is_filled(reading):
                    reading.problems[box.name] = Problem("both_or_neither")
        if history:
            reading.put(HISTORY, history)
        if not reading.text("critical_share") and any(past.get("counts") == "outages" for past in history):
            reading.problems["critical_share"] = Problem("needed_for_outages")

    def _counts(self, reading: Reading) -> dict[str, str]:
        """It may go unsaid only where nothing tells outages from other failures."""
        counts = reading.text(self._COUNTS)
        if counts not in _COUNTED and (reading.is_planning or reading.text("critical_share")):
            reading.problems[self._COUNTS] = Problem("say_what_was_counted")
        return {"counts": counts} if counts == "outages" else {}

    def _unseen(self, reading: Reading) -> list[dict[str, Any]]:
        """A second tab may send what the first has already settled, while two systems may well have fared alike."""
        history: list[dict[str, Any]] = reading.answers.get(HISTORY, [])
        places = [str(place) for place in range(len(history) + 1)]
        return history[places.index(listed) :] if (listed := reading.text(self._LISTED)) in places else history

    def settle(self, reading: Reading) -> Answers:
        """The changes to a valid draft that move what was typed into its history."""
        if not (self._boxes[0].is_filled(reading) or reading.answers.get(self._DROPPED)):
            return {}
        history = list(reading.document.get(HISTORY, []))
        if self._boxes[0].is_filled(reading) and history[-1] not in reading.answers.get(HISTORY, []):
            named = history[-1]["program"] | {"name": _("A similar system")}
            history[-1] = history[-1] | {"program": named, "id": str(uuid.uuid4())}
        emptied = dict.fromkeys((self._LISTED, self._COUNTS, *(box.name for box in self._boxes)), "")
        return {HISTORY: history, self._DROPPED: [], **emptied}

    def fill(self, document: dict[str, Any], answers: Answers) -> None:
        answers[HISTORY] = document.get(HISTORY) or []

    def context(self, reading: Reading) -> dict[str, Any]:
        kept = [
            {
                "key": str(place),
                "label": past["program"].get("name") or _("A similar system"),
                "outcome": describe_outcome(past),
            }
            for place, past in enumerate(reading.answers.get(HISTORY, []))
        ]
        dropped = reading.answers.get(self._DROPPED, [])
        counted = [
            {"key": key, "label": _(name), "checked": key == reading.text(self._COUNTS)}
            for key, name in _COUNTED.items()
        ]
        return {
            "boxes": [box.view(reading) for box in self._boxes],
            "counts": {"name": self._COUNTS, "legend": _("What did you count?"), "options": counted},
            "kept": [past | {"dropped": past["key"] in dropped} for past in kept],
            "dropped_name": self._DROPPED,
            "listed_name": self._LISTED,
        }
