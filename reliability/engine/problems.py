"""Records why input was refused, as a code with parameters that is worded only on display."""

import dataclasses
import difflib
import heapq
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

MAX_PROBLEMS = 1_000
# Once a list of documents has had so many problems, each further document lists only a few.
_MAX_IN_A_LIST, _FEW_PROBLEMS = 10_000, 5
_most_problems = ContextVar("most_problems", default=MAX_PROBLEMS)

_LONGEST_QUOTE = 80
_MAX_COMPARED = 40


@dataclasses.dataclass(frozen=True)
class Problem:
    code: str
    params: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    field: str = ""

    def under(self, *path: str | int) -> "Problem":
        """Returns the same problem, seen from the object that holds its field."""
        return dataclasses.replace(self, field=".".join(str(part) for part in (*path, self.field) if part != ""))


class Refusal(ValueError):
    """Refuses input, with everything that is wrong with it, or as much as anyone would read."""

    def __init__(self, *problems: Problem) -> None:
        if are_too_many(problems):
            most = _most_problems.get()
            problems = (*problems[:most], Problem("more_problems", {"limit": most}))
        super().__init__(*problems)
        self.problems: tuple[Problem, ...] = problems


def are_too_many(problems: Sized) -> bool:
    """Tells whether there are more problems than a refusal lists, so that looking for more is of no use."""
    return len(problems) > _most_problems.get()


def first_problems(problems: Iterable[Problem]) -> list[Problem]:
    """Stops as soon as they are too many: a file may hold millions."""
    return list(itertools.islice(problems, _most_problems.get() + 1))


@contextmanager
def after_problems(listed: int) -> Iterator[None]:
    """Lowers the limit on problems for one document of a list, by those that the earlier ones had."""
    token = _most_problems.set(MAX_PROBLEMS if listed < _MAX_IN_A_LIST else _FEW_PROBLEMS)
    try:
        yield
    finally:
        _most_problems.reset(token)


@contextmanager
def problems_under(*path: str | int) -> Iterator[None]:
    """Readdresses whatever is refused inside, as seen from the object that holds `path`."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(*(problem.under(*path) for problem in refusal.problems)) from None


def excerpt(given: object) -> str:
    """Returns somebody's input cut short and made printable, for use in a message."""
    text = str(given)
    short = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
    return "".join(letter if letter.isprintable() else " " for letter in short)


def unknown(code: str, given: str, known: Iterable[str]) -> Problem:
    """Returns the problem of a name that is not among the known ones, with the nearest that is."""
    names = list(known)
    by_folded = {name.casefold(): name for name in names}
    typed = excerpt(given).strip().casefold()
    nearest = difflib.get_close_matches(typed, _likeliest(typed, list(by_folded)), n=1, cutoff=0.5)
    return Problem(code, {"given": excerpt(given), "nearest": by_folded[nearest[0]] if nearest else "", "known": names})


def _likeliest(typed: str, names: list[str]) -> list[str]:
    """Picks a few names by shared pairs of letters, since comparing with thousands takes seconds."""
    if len(names) <= _MAX_COMPARED:
        return names

    def pairs(text: str) -> set[tuple[str, str]]:
        return set(itertools.pairwise(f" {text[: 2 * _LONGEST_QUOTE]} "))

    wanted = pairs(typed)
    return heapq.nsmallest(_MAX_COMPARED, names, key=lambda name: len(pairs(name) ^ wanted))
