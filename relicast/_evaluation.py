"""Evaluates a document for the public Python call."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from reliability import outcomes
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.editions.edition import Edition
from reliability.engine.limits import MAX_NESTING
from reliability.engine.problems import Problem, Refusal, unknown
from reliability.wording.language import LANGUAGES, use_language

# A result as JSON. Its keys depend on its `kind`, and docs/documents.md lists them.
Result = dict[str, Any]


class Refused(ValueError):
    """Reports that the input cannot be used.

    `errors` has everything that is wrong, each with `field`, `code` and `message`.
    """

    __module__ = "relicast"

    def __init__(self, errors: list[dict[str, Any]]) -> None:
        super().__init__(errors)
        self.errors = errors

    def __str__(self) -> str:
        return "\n".join(": ".join(filter(None, (error["field"], error["message"]))) for error in self.errors)


def evaluate(
    document: Mapping[str, Any], *, edition: str | PathLike[str] | None = None, language: Literal["en", "ru"] = "en"
) -> Result:
    """Evaluates a document of any kind, and returns what `relicast estimate --json` prints for it.

    `edition` is the path of an exported edition, CSV or XLSX, to use in place of the bundled one. `language` is that
    of warnings and errors. Raises `Refused` for bad input, and `OSError` if the edition's file cannot be opened.
    """
    outcome: outcomes.Outcome
    with use_language(language if language in LANGUAGES else "en"):
        try:
            if language not in LANGUAGES:
                raise Refusal(unknown("unknown_key", language, LANGUAGES).under("language"))
            outcome = outcomes.outcome_of(_as_json(document), _edition(edition))
        except Refusal as refusal:
            outcome = refusal
        except RecursionError:
            outcome = Refusal(Problem("nested_too_deep", {"limit": MAX_NESTING}))
        answer = outcomes.as_json(outcome)
    if isinstance(outcome, Refusal):
        raise Refused(answer["errors"])
    return answer


def _edition(path: str | PathLike[str] | None) -> Edition:
    if path is None:
        return bundled_edition()
    with Path(path).open("rb") as file, outcomes.as_edition_errors("edition"):
        return outcomes.read_checked_edition(file, Path(path).stem)


def _as_json(value: Any) -> Any:
    """Converts a notebook's numpy and pandas values to JSON's.

    What has no JSON form is left for its field to refuse.
    """
    if isinstance(value, Mapping):
        return {str(key): _as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_as_json(item) for item in value]
    if isinstance(value, Decimal | Fraction):
        return float(value)
    return value.tolist() if hasattr(value, "tolist") else value
