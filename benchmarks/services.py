"""Holds what the benchmarks of running services share: their records, their cuts, and the backtests' scores.

A folder has two files. `service_months.csv` has the columns `service`, `operator`, `month` (2024-03), `reports` and
`change`, in order of time. `incidents.csv` has `service`, `start` (2024-03-05T10:00Z) and `own_minutes`.
"""

import csv
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any

import numpy as np

from reliability.engine.growth.log import FEW, Array
from reliability.engine.growth.result import LEVELS
from reliability.engine.growth.service.calendar import time_of
from reliability.engine.growth.service.document import PACE
from reliability.engine.year.document import MINUTES_PER_MONTH

_STEP, _HORIZON = 6, 12
# The limits on a month's downtime, as multiples of the last year's mean, and the most of a month that one may be.
_LIMITS, _LOOSEST = (0.25, 0.5, 1, 2, 4), 0.9
_BINS = 5


@dataclass(frozen=True)
class Service:
    name: str
    operator: str
    reports: Sequence[int]
    # Each month's commits or features, or 0 where they are not known.
    change: Sequence[float]
    # Each outage's start, in months, and its minutes.
    outages: Sequence[tuple[float, float]]

    @property
    def downtime(self) -> Array:
        months, minutes = ([int(at) for at, _ in self.outages], [minutes for _, minutes in self.outages])
        return np.bincount(months, minutes, len(self.reports)).astype(float)


def read_services(folder: Path) -> list[Service]:
    months, outages = defaultdict(list), defaultdict(list)
    for row in _rows(folder / "service_months.csv"):
        months[row["service"]].append(row)
    for row in _rows(folder / "incidents.csv"):
        own = months[row["service"]]
        began = datetime.fromisoformat(row["start"]).replace(tzinfo=None)
        at = time_of(began, date.fromisoformat(own[0]["month"] + "-01"), "months")
        if 0 <= at < len(own) and (minutes := float(row["own_minutes"] or 0)) >= 1:
            outages[row["service"]].append((at, minutes))
    return [
        Service(
            name,
            rows[0]["operator"],
            [int(row["reports"]) for row in rows],
            [float(row["change"] or 0) for row in rows],
            outages[name],
        )
        for name, rows in months.items()
    ]


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@dataclass(frozen=True)
class Cut:
    """Holds a service as it stood after so many months."""

    service: Service
    months: int

    @property
    def past(self) -> Sequence[int]:
        return self.service.reports[: self.months]

    @property
    def future(self) -> Sequence[int]:
        return self.service.reports[self.months : self.months + _HORIZON]

    @property
    def pace(self) -> list[float]:
        """Returns the following months' change as multiples of the last year's mean, or nothing if that is 0."""
        usual = float(np.mean(self.service.change[: self.months][-_HORIZON:]))
        return [min(one / usual, PACE.high) for one in self.service.change[self.months :][:_HORIZON]] if usual else []

    @property
    def last_downtime(self) -> Array:
        return self.service.downtime[max(self.months - _HORIZON, 0) : self.months]

    @property
    def limits(self) -> list[float]:
        """Returns the goals that are set here, as minutes of downtime a month."""
        return [min(multiple * self.last_downtime.mean(), _LOOSEST * MINUTES_PER_MONTH) for multiple in _LIMITS]

    @property
    def held(self) -> list[float]:
        """Returns the share of the following months that kept to each limit."""
        following = self.service.downtime[self.months : self.months + _HORIZON]
        return [float(np.mean(following <= limit)) for limit in self.limits]

    def document(self, with_outages: bool = False) -> dict[str, Any]:
        periods = [{"end": month, "failures": count} for month, count in enumerate(self.past, 1)]
        log = {"kind": "growth", "phase": "service", "unit": "months", "periods": periods}
        outages = [{"at": at, "minutes": minutes} for at, minutes in self.service.outages if at < self.months]
        return log | {"service": {"months": len(self.future)}} | ({"outages": outages} if with_outages else {})


def cuts_of(services: Sequence[Service]) -> tuple[list[Cut], list[Cut]]:
    """Returns the cuts that have enough reports behind them, and those that have enough outages."""
    cuts = [Cut(one, months) for one in services for months in range(_STEP, len(one.reports) - _STEP + 1, _STEP)]
    with_outages = [cut for cut in cuts if sum(at < cut.months for at, _ in cut.service.outages) >= FEW]
    return [cut for cut in cuts if sum(cut.past) >= FEW], with_outages


def weights_of(cuts: Sequence[Cut]) -> Array:
    """Returns the cuts' weights. Every operator weighs the same, and so does each of its services."""
    each = Counter((cut.service.operator, cut.service.name) for cut in cuts)
    services = Counter(operator for operator, _ in each)
    weights = np.array([1 / each[(one := cut.service).operator, one.name] / services[one.operator] for cut in cuts])
    return np.asarray(weights / weights.sum())


@dataclass(frozen=True)
class CountScore:
    error: float
    held: float
    loss: float

    @classmethod
    def of(cls, cuts: Sequence[Cut], quantiles: Array) -> "CountScore":
        misses = np.log1p([[sum(cut.future)] for cut in cuts]) - np.log1p(quantiles)
        weights, levels = weights_of(cuts), np.array(LEVELS)
        return cls(
            error=float(np.exp(weights @ np.abs(misses[:, 2]))),
            held=float(weights @ ((misses[:, 0] >= 0) & (misses[:, -1] <= 0))),
            loss=float(weights @ np.maximum(levels * misses, (levels - 1) * misses).mean(axis=1)),
        )

    @property
    def meets_targets(self) -> bool:
        return 0.87 <= self.held <= 0.93 and self.loss <= 0.096

    def __str__(self) -> str:
        return f"error ×{self.error:.2f}  90% band holds {self.held:5.1%}  loss {self.loss:.4f}"


@dataclass(frozen=True)
class GoalScore:
    # This is the Brier score.
    loss: float
    gap: float

    @classmethod
    def of(cls, cuts: Sequence[Cut], chances: Array) -> "GoalScore":
        """Scores the chances, which have a row for each cut and a column for each of its limits."""
        held, weights = np.array([cut.held for cut in cuts]), weights_of(cuts)[:, None] / len(_LIMITS)
        bins = np.minimum(chances * _BINS, _BINS - 1).astype(int).ravel()
        return cls(
            loss=float((weights * (held * (1 - chances) ** 2 + (1 - held) * chances**2)).sum()),
            gap=float(np.abs(np.bincount(bins, (weights * (chances - held)).ravel())).sum()),
        )

    @property
    def meets_targets(self) -> bool:
        return self.loss <= 0.155

    def __str__(self) -> str:
        return f"Brier score {self.loss:.4f}  gap {self.gap:.3f}"
