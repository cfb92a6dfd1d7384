"""Reads a file of failure logs, cuts them, and scores the forecasts, for the growth benchmarks.

The file is a CSV with the columns `log`, `kind` (`times` or `counts`), `time` and `failures`. In a log of times each
row is a failure, and a last row with none ends the observation. In a log of counts each row ends a period.
"""

import csv
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.growth.backtest import cuts
from reliability.engine.growth.document import Growth
from reliability.engine.growth.draws import Draws, draw_counts
from reliability.engine.growth.log import SLACK, Array, Log
from reliability.engine.growth.result import LEVELS

# A log's source is the first word of its name, but these share one.
_SAME_SOURCE = {"tohma": "lyu", "ntds": "lyu", "tomcat5": "trackers", "onos": "trackers", "eclipse": "trackers"}
# The goals that are set at each cut, as shares of the last quarter's rate.
GOALS = (0.75, 0.5, 0.25)
# How far ahead they are tried, and for how long, in log lengths.
LEADS, _WINDOW = (0, 0.25, 0.5, 1), 0.25
_HIGH_CHANCE = 0.6


def read_documents(path: Path) -> dict[str, dict[str, Any]]:
    rows = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            rows[row["log"], row["kind"]].append((float(row["time"]), int(row["failures"])))
    return {
        name: {"kind": "growth", "failures": [time for time, n in log for _ in range(n)], "observed": log[-1][0]}
        if kind == "times"
        else {"kind": "growth", "periods": [{"end": time, "failures": n} for time, n in log]}
        for (name, kind), log in rows.items()
    }


@dataclass(frozen=True)
class Cut:
    name: str
    whole: Log
    past: Log
    ahead: float
    actual: int

    @property
    def source(self) -> str:
        word = self.name.partition("-")[0]
        return _SAME_SOURCE.get(word, word)


def cuts_of(documents: dict[str, dict[str, Any]]) -> list[Cut]:
    logs = {name: Log.of(Growth.read(document, bundled_edition())) for name, document in documents.items()}
    return [Cut(name, log, *cut) for name, log in logs.items() for cut in cuts(log)]


def mean_by_log(names: Sequence[str], values: Iterable[float]) -> float:
    """Returns a mean in which every log weighs the same."""
    each = Counter(names)
    return float(np.average(list(values), weights=[1 / each[name] for name in names]))


@dataclass(frozen=True)
class Score:
    error: float
    held: float
    loss: float

    @classmethod
    def of(cls, tried: Sequence[Cut], quantiles: Array) -> "Score":
        misses = np.log1p([[cut.actual] for cut in tried]) - np.log1p(quantiles)
        names, levels = [cut.name for cut in tried], np.array(LEVELS)
        return cls(
            error=float(np.exp(mean_by_log(names, np.abs(misses[:, 2])))),
            held=mean_by_log(names, (misses[:, 0] >= 0) & (misses[:, -1] <= 0)),
            loss=mean_by_log(names, np.maximum(levels * misses, (levels - 1) * misses).mean(axis=1)),
        )

    @property
    def meets_targets(self) -> bool:
        return 0.87 <= self.held <= 0.93 and self.loss <= 0.19

    def __str__(self) -> str:
        return f"error ×{self.error:.2f}  90% band holds {self.held:5.1%}  loss {self.loss:.3f}"


def recent_rate(log: Log) -> float:
    recent = log.after(log.cut_at(0.75 * log.length))
    return recent.failures / recent.length


class Goal(NamedTuple):
    """Holds the chance that a coming count keeps within a goal, beside whether it did."""

    name: str
    lead: float
    chance: float
    was_met: bool


def goals_at(cut: Cut, draws: Draws) -> Iterator[Goal]:
    """Yields the goals of a cut at each lead that the log goes on long enough to check."""
    log, length, rate = cut.whole, cut.past.length, recent_rate(cut.past)
    for lead in LEADS:
        window = length * np.array([1 + lead, 1 + lead + _WINDOW])
        if not rate or window[1] > log.length * SLACK:
            return
        # Counts are taken to accrue evenly within a period.
        by_then = np.interp(window, np.append(0, log.ends), log.totals)
        before, after = log.totals[log.rows_by(window)] if log.has_times else by_then
        means = draws.means(window[1] - length, window[0] - length)
        counts = draw_counts(means, draws.dispersion, np.random.default_rng(0))
        for limit in (share * rate * _WINDOW * length for share in GOALS):
            yield Goal(cut.name, lead, float(np.mean(counts <= limit)), bool(after - before <= limit))


def brier(goals: Sequence[Goal]) -> float:
    return mean_by_log([goal.name for goal in goals], ((goal.chance - goal.was_met) ** 2 for goal in goals))


def print_calibration(goals: Sequence[Goal]) -> bool:
    """Prints the chances given against how often they came true. Returns whether the high ones are within 8 points."""
    gaps = []
    for lead in LEADS:
        line = f"  {lead:<5}ahead"
        for title, least in (("all", -1), (f"over {_HIGH_CHANCE:.0%}", _HIGH_CHANCE)):
            names, _leads, chances, met = zip(*(g for g in goals if g.lead == lead and g.chance > least), strict=True)
            given, true = mean_by_log(names, chances), mean_by_log(names, met)
            line += f"  {title}: {len(names):4} goals in {len(set(names))} logs, given {given:.1%}, met {true:.1%}"
        gaps.append(abs(given - true))
        print(line)
    return max(gaps) <= 0.08
