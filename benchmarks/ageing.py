"""Sets the law by which a delivery's incidents fade against real releases: `python -m benchmarks.ageing FILE`.

FILE has the columns product, release, month (from 1) and bugs, which are the fixes of that release's faults.
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from reliability.engine.year.ageing import from_delivery
from reliability.engine.year.counts import Array

MONTHS = 36
SHOWN = np.array([1, 3, 6, 24, 36])
HALF_LIVES = np.geomspace(0.1, 100, 400)


def best_half_life(bugs: Array) -> float:
    """Returns the half-life under which one release's months are likeliest."""
    shares = (np.diff(from_delivery(np.arange(MONTHS + 1), one)) / from_delivery(MONTHS, one) for one in HALF_LIVES)
    return float(HALF_LIVES[np.argmax([bugs @ np.log(share) for share in shares])])


def show(title: str, so_far: Array) -> None:
    print(f"{title:28}", *(f"{share:6.2f}" for share in so_far[SHOWN - 1] / so_far[11]))


def main(path: str) -> None:
    releases: dict[tuple[str, str], dict[int, float]] = defaultdict(dict)
    for row in csv.DictReader(Path(path).read_text(encoding="utf-8").splitlines()):
        releases[row["product"], row["release"]][int(row["month"])] = float(row["bugs"])
    products = defaultdict(list)
    for (product, _release), bugs in releases.items():
        if MONTHS in bugs:
            products[product].append([bugs.get(month, 0) for month in range(1, MONTHS + 1)])

    print(f"{'Share of the first year by':28}", *(f"{month:6}" for month in SHOWN))
    show("The law", from_delivery(np.arange(1, MONTHS + 1)))
    for product, rows in products.items():
        show(f"{product}, {len(rows)} releases", np.sum(rows, axis=0).cumsum())
    fitted = [best_half_life(np.array(row)) for rows in products.values() for row in rows]
    low, middle, high = np.quantile(fitted, (0.1, 0.5, 0.9))
    print(f"Single releases' half-lives: {middle:.1f} at the median, and {low:.1f} to {high:.1f} for eight in ten")


if __name__ == "__main__":
    main(sys.argv[1])
