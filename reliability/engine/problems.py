"""Why input was refused: a code with parameters, worded only on display."""

import dataclasses
import difflib
import heapq
import itertools
from collections.abc import Iterable, Mapping
from typing import Any

_LONGEST_QUOTE = 80
_MOST_COMPARED = 40


@dataclasses.dataclass(frozen=True)
class Problem:
    code: str
    params: Mapping[str, Any] = dataclasses.field(default_factory=dict)
    field: str = ""

    def under(self, *path: str | int) -> "Problem":
        """The same problem, seen from the object that holds its field."""
        return dataclasses.replace(self, field=".".join(str(part) for part in (*path, self.field) if part != ""))


class Refusal(ValueError):
    """Input that cannot be used, with everything that is wrong with it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems


def quoted(given: object) -> str:
    """Somebody's input, cut short and made printable, for use in a message."""
    text = str(given)
    short = text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
    return "".join(letter if letter.isprintable() else " " for letter in short)


def unknown(code: str, given: str, known: Iterable[str]) -> Problem:
    """A name that is not among the known ones, with the nearest that is."""
    names = list(known)
    by_folded = {name.casefold(): name for name in names}
    typed = quoted(given).strip().casefold()
    nearest = difflib.get_close_matches(typed, _likeliest(typed, list(by_folded)), n=1, cutoff=0.5)
    return Problem(code, {"given": quoted(given), "nearest": by_folded[nearest[0]] if nearest else "", "known": names})


def _likeliest(typed: str, names: list[str]) -> list[str]:
    """Comparing a long name with thousands like it takes seconds, so shared pairs of letters pick a few first."""
    if len(names) <= _MOST_COMPARED:
        return names

    def pairs(text: str) -> set[tuple[str, str]]:
        return set(itertools.pairwise(f" {text[: 2 * _LONGEST_QUOTE]} "))

    wanted = pairs(typed)
    return heapq.nsmallest(_MOST_COMPARED, names, key=lambda name: len(pairs(name) ^ wanted))
