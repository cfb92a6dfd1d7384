"""Splits a report's text into runs of one style. Links become their words, since a file outlives its address."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from estimates.reports.axes import colour
from estimates.reports.blocks import Aside, ByMedium, Link, Marker, Status, Strong, Symbol, Text
from estimates.reports.print.style import current_style
from reliability.wording.direction import isolated
from reliability.wording.figures import NBSP
from reliability.wording.terms import status_name

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# Few fonts have all of these, so they are set as small ordinary letters.
_SCRIPTS = re.compile("([⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵐ]+)|([ᵢⱼ₀-₉]+)")


class Run(NamedTuple):
    text: str
    bold: bool = False
    quiet: bool = False
    # "sub", "super" or nothing.
    script: str = ""
    colour: str = ""


BREAK = Run("\n")


def clean(text: str) -> str:
    return isolated(_NOT_IN_XML.sub(" ", text))


def mid_sentence(words: str) -> str:
    """Lowers the first letter, unless it begins an abbreviation or is a symbol."""
    return words[0].lower() + words[1:] if words[1:2].islower() else words


def scripts(text: str) -> Iterator[tuple[str, str]]:
    """Yields each stretch of the text, and whether it is raised or lowered."""
    for place, part in enumerate(_SCRIPTS.split(text)):
        if part:
            script = ("", "super", "sub")[place % 3]
            yield unicodedata.normalize("NFKC", part) if script else part, script


def runs_of(text: Text) -> list[Run]:
    runs = [
        run._replace(text=part, script=script or run.script)
        for run in _runs(text)
        for part, script in scripts(clean(run.text))
    ]
    return runs[1:] if runs[:1] == [BREAK] else runs


def plain(text: Text) -> str:
    """Returns the text as one string, for a place that has only one style."""
    return clean("".join(("_" if run.script else "") + run.text for run in _runs(text))).strip()


def _runs(text: Text) -> list[Run]:
    match text:
        case str():
            return [Run(text)]
        case tuple():
            return [run for part in text for run in _runs(part)]
        case Symbol(notation):
            letter, _mark, subscript = notation.partition("_")
            return [Run(letter), Run(subscript, script="sub")] if subscript else [Run(letter)]
        case Aside(remark):
            runs = [run._replace(quiet=True) for run in _runs(remark) if run.text]
            # The standard's one size and colour leave only brackets to set a remark apart.
            if runs and current_style().is_formal:
                runs = [Run("("), *runs, Run(")")]
            return [BREAK, *runs] if runs else []
        case Status(status):
            return [Run(f"({status_name(status)})")]
        case Link(words):
            return [Run(words)]
        case Strong(words):
            return [Run(words, bold=True)]
        case Marker(number):
            return [Run(f"({number}){NBSP}", bold=True, colour=colour(number))]
        case ByMedium(_page, paper):
            return _runs(paper)
