"""Says which of the optional parts an edition has."""

from collections.abc import Callable

from reliability.engine.editions.bundled import bundled_editions
from reliability.engine.editions.edition import Edition
from reliability.engine.problems import Problem

DEFAULT_LANGUAGE = "other"


def has_languages(edition: Edition) -> bool:
    """Whether it can turn function points into lines."""
    return DEFAULT_LANGUAGE in edition.table("language")


def lacking(has: Callable[[Edition], bool], edition: Edition, field: str) -> list[Problem]:
    """The problem with a field that needs such a part, if the edition lacks it."""
    if has(edition):
        return []
    return [
        Problem("edition_lacks", {"name": edition.name, "other": next(filter(has, bundled_editions())).name}, field)
    ]
