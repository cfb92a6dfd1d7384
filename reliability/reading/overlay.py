"""Lays a table's row over a stored record, so that an update changes only what the row holds."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from reliability.engine.problems import Problem, Refusal

Built = TypeVar("Built")


def overlaid(stored: Mapping[str, Any], given: Mapping[str, Any], build: Callable[[dict[str, Any]], Built]) -> Built:
    """Builds a record from both sets of values, each by its column. Raises Refusal.

    A stored value stays unless the row gives another, or one that `build` refuses beside it: lines displace function
    points, for example.
    """
    values = {**stored, **given}
    while True:
        try:
            return build(values)
        except Refusal as refusal:
            displaced = {name for problem in refusal.problems for name in _rivals(problem, values)} - given.keys()
            if not displaced & values.keys():
                raise
            values = {name: value for name, value in values.items() if name not in displaced}


def _rivals(problem: Problem, values: Mapping[str, Any]) -> Iterator[str]:
    """Yields the columns that a problem says cannot stand together."""
    column = problem.field.removeprefix("program.")
    if problem.code in ("excludes_field", "size_mismatch"):
        yield column
    if problem.code == "excludes_field":
        # The engine names a field from inside its object.
        sibling = f"{column.partition('.')[0]}.{problem.params['other']}"
        yield sibling if sibling in values else problem.params["other"]
