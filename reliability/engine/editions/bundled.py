"""Loads the editions that ship with relicast."""

import csv
from functools import cache
from importlib.resources import files

from reliability.engine.editions.edition import Edition, Row

# Each edition is the one before it with a file's rows added. Stored results carry its hash, so a file never changes.
_ADDITIONS = {"relicast 1": "coefficients.csv", "relicast 2": "coefficients-empirical.csv"}


@cache
def bundled_editions() -> tuple[Edition, ...]:
    """Returns the bundled editions, the oldest first."""
    rows: list[Row] = []
    editions = []
    for name, file in _ADDITIONS.items():
        text = files("reliability.engine.editions").joinpath("data", file).read_text(encoding="utf-8")
        _header, *records = csv.reader(text.splitlines())
        rows += (
            Row(table, key, float(value), status, source, en, ru)
            for table, key, value, status, source, en, ru in records
        )
        editions.append(Edition(name, rows))
    return tuple(editions)


def bundled_edition() -> Edition:
    """Returns the newest bundled edition."""
    return bundled_editions()[-1]
