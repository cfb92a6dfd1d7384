"""Chooses axes, ticks and colours, which are the same in every format."""

import math
from collections.abc import Sequence

from estimates.reports.blocks import Axis, ChartTone, CurveChart, Mark
from reliability.wording.figures import number, percent

# Dark enough for a white number on each. The stylesheet's .series-N classes repeat them.
SERIES = ("#0f6e74", "#b4530a", "#4f46c8", "#b0266d", "#3f7a18", "#1c64b5", "#7a5a12", "#56606e")
TONES = {"total": "#33475b", "worse": "#c2570c", "better": "#0f8a7e", "open": "#8795a1"}

# The opacity of a band's shading.
SHADE = 0.15

# Past this ratio, the smaller values would vanish on a linear axis.
_LINEAR_SPREAD = 30
_MAX_TICKS = 6
_LOG_SPREAD = 1000
# The lowest plot is as high as this many lines of labels.
_LINES_HIGH = 11
# Under this, a step between ticks would underflow.
_SMALLEST_DRAWN = 1e-290


def colour(tone: ChartTone) -> str:
    return SERIES[(tone - 1) % len(SERIES)] if isinstance(tone, int) else TONES[tone]


def share_along(axis: Axis, value: float) -> float:
    """Returns how far along the axis a value lies, from 0 to 1."""
    low, high, at = (math.log(max(one, 1e-300)) if axis.is_log else one for one in (axis.low, axis.high, value))
    return (at - low) / (high - low) if high != low else 0


def number_places(chart: CurveChart) -> list[tuple[float, float]]:
    """Returns where each curve carries its number: at a height of its own, so that close curves' numbers stay apart."""
    places = []
    labelled = [share_along(chart.y, mark.y) for mark in chart.marks if mark.y is not None]
    for place, curve in enumerate(chart.curves if chart.key else ()):
        heights = [share_along(chart.y, value) for value in curve.y]
        height = min(heights) + (0.8 - 0.65 * place / (len(chart.curves) - 1)) * (max(heights) - min(heights))
        # A number keeps clear of the marks' labels, where its curve allows.
        *_rest, nearest = min(
            (any(-1 < (value - label) * _LINES_HIGH < 2.5 for label in labelled), abs(value - height), index)
            for index, value in enumerate(heights)
        )
        places.append((curve.x[nearest], curve.y[nearest]))
    return places


def label_lifts(marks: Sequence[Mark], x: Axis, y: Axis | None) -> list[float]:
    """Returns by how many lines each mark's label is raised, so that none is printed over another.

    Upright lines' labels stand above the plot, one to a line. Of labels that are close in height, the lowest goes
    under its mark, and the others are raised until they clear it.
    """
    lifts = [0.0] * len(marks)
    upright = {
        place: share_along(x, mark.x) for place, mark in enumerate(marks) if mark.x is not None and mark.y is None
    }
    # A label runs from its line towards the middle, so the outermost stands highest.
    for line, place in enumerate(sorted(upright, key=lambda place: abs(upright[place] - 0.5))):
        lifts[place] = line
    heights = sorted(
        (share_along(y, mark.y) * _LINES_HIGH, place) for place, mark in enumerate(marks) if y and mark.y is not None
    )
    free = -math.inf
    for rank, (height, place) in enumerate(heights):
        is_crowded = marks[place].is_labelled_below or (rank + 1 < len(heights) and heights[rank + 1][0] < height + 1)
        lifts[place] = -1.0 if is_crowded and height - 1 >= max(free, 0) else max(free - height, 0)
        free = height + lifts[place] + 1
    return lifts


def needs_log(values: Sequence[float]) -> bool:
    return max(values) > _LINEAR_SPREAD * min(values)


def log_axis(title: str, values: Sequence[float], room_below: float = 1.2) -> Axis:
    return Axis(title, min(values) / room_below, max(values) * 1.2, is_log=True)


def round_up(value: float) -> float:
    """Rounds up to the next of 1, 2 or 5 times a power of ten."""
    power = math.floor(math.log10(value))
    return next(step for first in (1, 2, 5, 10) if (step := float(f"{first}e{power}")) >= value * (1 - 1e-9))


def ticks(axis: Axis) -> list[tuple[float, str]]:
    """Returns each tick's place and label. The chart library's own labels would show 2×10⁻⁵ as 20µ."""
    values = axis.ticks or (_log_ticks(axis) if axis.is_log else _linear_ticks(axis))
    if axis.label:
        return [(value, axis.label(value)) for value in values]
    return [(value, percent(value, 12) if axis.is_share else number(value, 12)) for value in values]


def _linear_ticks(axis: Axis) -> list[float]:
    span = axis.high - axis.low
    step = 0.25 if axis.is_share and span >= 1 else round_up(span / (_MAX_TICKS - 1))
    return [step * place for place in range(math.ceil(axis.low / step - 1e-9), int(axis.high / step + 1e-9) + 1)]


def _log_ticks(axis: Axis) -> list[float]:
    powers = range(math.floor(math.log10(axis.low)), math.ceil(math.log10(axis.high)) + 1)
    values: list[float] = []
    for firsts in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        candidates = (float(f"{first}e{power}") for power in powers for first in firsts)
        values = [value for value in candidates if axis.low <= value <= axis.high]
        if len(values) < 2:
            step = round_up((axis.high - axis.low) / _MAX_TICKS)
            return [step * place for place in range(math.ceil(axis.low / step), int(axis.high / step) + 1)]
        if len(values) <= _MAX_TICKS:
            return values
    return values[:: math.ceil(len(values) / _MAX_TICKS)]


def can_be_drawn(value: float) -> bool:
    return value == 0 or _SMALLEST_DRAWN < value < 1 / _SMALLEST_DRAWN


def axis_around(title: str, values: Sequence[float], is_share: bool = False, from_zero: bool = False) -> Axis:
    """Returns an axis that starts at 0 unless that would flatten the curve, and is logarithmic across decades."""
    least, most = min(values), max(values)
    if not from_zero and least > 0 and most > _LOG_SPREAD * least:
        return Axis(title, least / 2, most * 2, is_log=True)
    if from_zero or least < most / 2 or math.isclose(least, most):
        high = most * 1.05 or 1
        return Axis(title, 0, min(high, 1.005) if is_share else high, is_share=is_share)
    step = round_up((most - least) / 5)
    return Axis(title, math.floor(least / step) * step, most + (most - least) / 25, is_share=is_share)
