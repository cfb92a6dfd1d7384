"""Reads from a log's revisions what its report tells of them."""

from typing import Any

from estimates.models import Revision

_MAX_REVISIONS = 52
_FIELDS = (
    "unit",
    "observed",
    "failures",
    "release",
    "ship",
    "calendar__until",
    "bugs__serious_only",
    "bugs__serious_open",
)


def log_history(revision: Revision, is_shared: bool) -> list[dict[str, Any]]:
    """Returns the revisions up to this one that asked the same question, the earliest first.

    With a day of release they hold the chance on it. With none they hold the dates, which only members see.
    """
    if "release" not in revision.result or (is_shared and "ship" not in revision.result):
        return []
    # A revision's document may be long, so only a few fields of its result are read.
    earlier = Revision.objects.filter(estimate=revision.estimate_id, number__lte=revision.number).order_by("-number")
    rows = earlier.values_list("number", *(f"result__{name}" for name in _FIELDS))[:_MAX_REVISIONS]
    saved = [dict(zip(("number", *_FIELDS), row, strict=True)) for row in rows]
    alike = [one for one in saved if one["release"] and _question(one) == _question(saved[0]) and one["observed"]]
    return list(map(_entry, reversed(alike)))


def _question(saved: dict[str, Any]) -> tuple[Any, ...]:
    """Returns what would move the answer for a reason that is not the testing."""
    day = saved["ship"] and (saved["ship"]["date"] or saved["ship"]["time"])
    return saved["unit"], saved["release"]["lambda"], bool(saved["bugs__serious_only"]), day


def _entry(saved: dict[str, Any]) -> dict[str, Any]:
    entry = {name: saved[name] for name in ("number", "observed", "failures")}
    if not saved["ship"]:
        return entry | {"milestones": saved["release"]["milestones"]}
    until = saved["calendar__until"]
    return entry | {"until": until, "chance": saved["ship"]["chance"], "serious_open": saved["bugs__serious_open"]}
