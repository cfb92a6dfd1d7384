"""Short ways to call the engine from tests."""

from dataclasses import replace

import pytest

from reliability.cli.summary import summary
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition
from reliability.engine.evaluation import evaluate
from reliability.engine.problems import Refusal


def result_of(document, edition=None):
    return evaluate(document, edition or bundled_edition())


def warnings_of(document):
    return [warning.code for warning in result_of(document).warnings]


def summary_of(document):
    """What the command prints, with each run of white space as one space."""
    return " ".join(summary(document, result_of(document)).split())


def problems_of(document, edition=None):
    with pytest.raises(Refusal) as refusal:
        result_of(document, edition)
    return {problem.field: problem for problem in refusal.value.problems}


def edition_with(table, key, /, **changes):
    """The bundled edition with one row changed."""
    rows = [replace(row, **changes) if (row.table, row.key) == (table, key) else row for row in bundled_edition().rows]
    return Edition("changed", rows)


def without_model_error():
    """The bundled edition, with bands that come from the ranges alone."""
    errors = ("density_error", "rate_error")
    return Edition("exact", (replace(row, value=0) if row.key in errors else row for row in bundled_edition().rows))
