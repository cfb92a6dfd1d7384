"""Measures what twice the test time did to public logs' failure rates: `python -m benchmarks.longer_testing FILE`.

FILE has the columns log, kind (`times` or `counts`), time (cumulative) and failures.
"""

import csv
import re
import statistics
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

# Those that record testing, and not service.
_TEST_LOGS = re.compile(r"musa-sys(\d|17|27|40)|tohma|ntds|lyu-.*")


def fall(rows: list[dict[str, str]]) -> float:
    """Returns the rate from 3/8 to 1/2 of a log over that in its last quarter, adding half a failure to each count."""
    times = np.array([0, *(float(row["time"]) for row in rows)])
    totals = np.cumsum([0, *(float(row["failures"]) for row in rows)])
    marks = times[-1] * np.array([3 / 8, 1 / 2, 3 / 4, 1])
    # A period's failures are spread evenly over it.
    is_counted = rows[0]["kind"] == "counts"
    seen = np.interp(marks, times, totals) if is_counted else totals[np.searchsorted(times, marks, "right") - 1]
    return float(2 * (seen[1] - seen[0] + 0.5) / (seen[3] - seen[2] + 0.5))


def main(path: str) -> None:
    logs = defaultdict(list)
    for row in csv.DictReader(Path(path).read_text(encoding="utf-8").splitlines()):
        logs[row["log"]].append(row)
    falls = [fall(rows) for name, rows in logs.items() if _TEST_LOGS.fullmatch(name)]
    print(
        f"{len(falls)} logs: ÷{statistics.median(falls):.1f} at the median, no fall in {sum(one <= 1 for one in falls)}"
    )


if __name__ == "__main__":
    main(sys.argv[1])
