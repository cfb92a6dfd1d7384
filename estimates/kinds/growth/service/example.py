"""Makes the worked example: a simulated service, which says so wherever it is shown."""

import math
import random
from datetime import datetime

from django.utils import timezone

from estimates.kinds.presentation import ExampleProject
from reliability.engine.growth.service.calendar import moment_of, months_after, time_of
from reliability.engine.growth.service.document import SERVICE
from reliability.wording.language import gettext as _
from reliability.wording.service import lever_name

_MONTHS, _INCIDENTS_A_MONTH, _OUTAGE_SHARE = 18, 9, 0.12
# An outage lasts from 4 to 75 minutes, evenly in the logarithm.
_SHORTEST, _LONGEST = 4, 75
_SEED = 3


def simulated_project() -> ExampleProject:
    # Python promises the same numbers from `random()` in every version.
    draws, time, counts, outages = random.Random(_SEED), 0.0, [0] * _MONTHS, []
    while (time := time - math.log(1 - draws.random()) / _INCIDENTS_A_MONTH) < _MONTHS:
        counts[int(time)] += 1
        if draws.random() < _OUTAGE_SHARE:
            outages.append({"at": time, "minutes": round(_SHORTEST * (_LONGEST / _SHORTEST) ** draws.random())})
    today = timezone.localdate()
    start = months_after(datetime(today.year, today.month, 1), -_MONTHS).date()
    for outage in outages:
        noon = moment_of(outage["at"], start, "months").replace(hour=12, minute=0, second=0, microsecond=0)
        outage["at"] = time_of(noon, start, "months")
    log = {
        "kind": "growth",
        "phase": SERVICE,
        "simulated": True,
        "unit": "months",
        "start": start.isoformat(),
        "periods": [{"end": month, "failures": count} for month, count in enumerate(counts, 1)],
        "outages": outages,
        "requirement": {"availability": 0.998},
        "incident_cost": 400,
        "minute_cost": 90,
        "miss_cost": 5000,
        "currency": "€",
    }
    name = _("Booking service (simulated)")
    tested = log | {"service": {"testing_length": 2}, "cost": 15_000}
    return _("Example: a simulated running service"), {name: log, f"{name}: {lever_name('testing')}": tested}
