"""Makes the worked example: a simulated tracker's log, which says so wherever it is shown."""

import math
import random
from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from estimates.kinds.presentation import ExampleProject
from reliability.wording.language import gettext as _

# The exponential model, m(t) = a (1 − exp(−bt)), observed for so many days.
_A, _B, _DAYS = 240, 0.026, 70
_DAYS_TO_RELEASE, _MEAN_DAYS_TO_CLOSE, _SERIOUS_SHARE = 21, 6, 0.2
_SEED = 1


def simulated_project() -> ExampleProject:
    # Python promises the same numbers from `random()` in every version.
    draws, count, reports = random.Random(_SEED), 0.0, []
    start = timezone.localdate() - timedelta(days=_DAYS - 1)
    while (count := count - math.log(1 - draws.random())) < -_A * math.expm1(-_B * _DAYS):
        reports.append(_report(round(-math.log1p(-count / _A) / _B, 3), start, draws))
    log = {
        "kind": "growth",
        "simulated": True,
        "unit": "days",
        "start": start.isoformat(),
        "failures": [report["at"] for report in reports],
        "reports": reports,
        "observed": _DAYS,
        "requirement": {"mttf": 0.5},
        "ship": (timezone.localdate() + timedelta(days=_DAYS_TO_RELEASE)).isoformat(),
        "serious": ["P1"],
        "delay_cost": 1000,
        "fault_cost": 1000,
        "currency": "€",
    }
    return _("Example: a simulated test log"), {_("System test (simulated)"): log}


def _report(found: float, start: date, draws: random.Random) -> dict[str, Any]:
    report = {"at": found, "priority": "P1" if draws.random() < _SERIOUS_SHARE else "P3"}
    closed = found - _MEAN_DAYS_TO_CLOSE * math.log(1 - draws.random())
    return report | (
        {"closed": (start + timedelta(days=int(closed))).isoformat()} if closed < _DAYS else {"open": True}
    )
