"""Says which of the optional parts an edition has."""

from collections.abc import Callable

from reliability.engine.editions.bundled import bundled_editions
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem

DEFAULT_LANGUAGE = "other"


def has_languages(edition: Edition) -> bool:
    """Returns whether the edition can turn function points into lines."""
    return DEFAULT_LANGUAGE in edition.table("language")


def missing_part_problems(has: Callable[[Edition], bool], edition: Edition, field: str) -> list[Problem]:
    """Returns the problem with a field that needs an optional part, if the edition lacks that part."""
    if has(edition):
        return []
    return [
        Problem("edition_lacks", {"name": edition.name, "other": next(filter(has, bundled_editions())).name}, field)
    ]
