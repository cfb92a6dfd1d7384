"""Offers a log's priorities as ticks in the editor, and keeps those that are serious in its settings."""

from collections import Counter

from django.http import QueryDict

from estimates.editor.drafts import Answers
from estimates.editor.fields import FlagField
from estimates.editor.forms import BoundForm, Input
from estimates.kinds.growth.sheets import FAILURES, SETTINGS
from reliability.engine.growth.backlog import MAX_PRIORITIES, in_order, serious_among
from reliability.engine.problems import excerpt

_TICK = FlagField()


def priority_ticks(answers: Answers, form: BoundForm) -> list[Input]:
    found, serious = _priorities(answers)
    return [
        form.input(_TICK, priority in serious, f"serious.{place}", label=f"{excerpt(priority)} ({count})")
        for place, (priority, count) in enumerate(found.items())
    ]


def take_ticks(answers: Answers, posted: QueryDict) -> None:
    """Stores the ticks once they differ from what was shown, so that the usual choice stays relicast's own."""
    if not any(name.startswith("serious.") for name in posted):
        return
    found, serious = _priorities(answers)
    ticked = [one for place, one in enumerate(found) if posted.get(f"serious.{place}", one in serious)]
    if set(ticked) != serious & found.keys():
        answers[SETTINGS.name][0]["serious"] = ticked


def _priorities(answers: Answers) -> tuple[dict[str, int], set[str]]:
    """Returns the count of each priority, in an order that no tick changes, and those that are serious."""
    counts = Counter(row["report"].get("priority") for row in answers[FAILURES.name] if "report" in row)
    del counts[None]
    stated = answers[SETTINGS.name][0].get("serious")
    found = {one: counts[one] for one in in_order(counts, serious_among(counts, None))[:MAX_PRIORITIES]}
    return found, serious_among(counts, stated)
