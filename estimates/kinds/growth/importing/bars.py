"""Draws the preview's small chart of what will be counted."""

import math
from collections import Counter
from typing import Any

from reliability.reading.failure_logs.days import Log, length_of
from reliability.wording.figures import exact
from reliability.wording.language import gettext as _

_MAX_BARS = 60
_SLICES = 20
_WEEK = 7
# The chart's own units. Its width is 100 too.
_HEIGHT = 100


def bars_of(log: Log) -> dict[str, Any]:
    """Returns the bars' shapes, with the chart's title, its greatest count and the ends of its axis."""
    length = length_of(log)
    if log.get("periods") and len(log["periods"]) <= _MAX_BARS:
        title, counts = _("Failures in each period"), [period["failures"] for period in log["periods"]]
    else:
        days = next((days for days in (1, _WEEK) if length <= days * _MAX_BARS / 2 ** (days == 1)), 0)
        width = days if days and log["unit"] == "days" else length / _SLICES
        titles = {1: _("Failures a day"), _WEEK: _("Failures a week")} if log["unit"] == "days" else {}
        title = titles.get(days) or _("Failures over time")
        size = max(math.ceil(round(length / width, 6)), 1) if width else 1
        found = Counter(min(int(time / (width or 1)), size - 1) for time in log.get("failures", ()))
        for period in log.get("periods", ()):
            found[min(math.ceil(period["end"] / (width or 1)), size) - 1] += period["failures"]
        counts = [found[place] for place in range(size)]
    most, step = max(counts), 100 / len(counts)
    heights = [_HEIGHT * count / (most or 1) for count in counts]
    return {
        "title": title,
        "most": exact(most),
        "counts": ", ".join(map(str, counts)),
        "bars": [
            {"x": f"{(place + 0.1) * step:.2f}", "width": f"{0.8 * step:.2f}", "y": f"{_HEIGHT - height:.1f}"}
            for place, height in enumerate(heights)
        ],
        "first": log.get("start") or "0",
        "last": log.get("until") or exact(round(length, 9)),
    }
