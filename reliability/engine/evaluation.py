"""Evaluates a JSON document to a typed result, or raises a `Refusal` with every problem."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any

from pydantic import SerializationInfo, SerializeAsAny, SerializerFunctionWrapHandler, model_serializer

from reliability.engine import limits
from reliability.engine.comparison import Standing, compare
from reliability.engine.cost import add_up, field_of, items_of
from reliability.engine.editions.edition import Edition
from reliability.engine.kinds import DEFAULT_KIND, KINDS
from reliability.engine.problems import Problem, Refusal, unknown
from reliability.engine.results import EditionName, Result
from reliability.engine.schema import Accepts, Document, FieldType, ListOf, OneOf

COMPARISON = "comparison"
# Points for each of these, in any kind of document.
_VALUE, _HOUR, _RANGE, _DOCUMENT = 0.1, 0.01, 1, 5


class _Alternative(FieldType):
    def read(self, value: dict[str, Any], edition: Edition) -> tuple[str, Document]:
        return read_one(value, edition)

    def json_schema(self) -> dict[str, Any]:
        return {"anyOf": [kind.document.model_json_schema() for kind in KINDS.values()]}


class ComparisonDocument(Document):
    kind: Annotated[str, Accepts(OneOf(COMPARISON))]
    alternatives: Annotated[
        tuple[tuple[str, Document], ...], Accepts(ListOf(Accepts(_Alternative()), limits.MAX_ALTERNATIVES, least=1))
    ]

    @classmethod
    def cross_check(cls, present: dict[str, Any]) -> list[Problem]:
        listed = items_of(present.get("alternatives"))
        kinds = [one.get("kind") or DEFAULT_KIND for one in listed if isinstance(one, dict)]
        is_mixed = any(kind != kinds[0] for kind in kinds) and all(kind in list(KINDS) for kind in kinds)
        return super().cross_check(present) + ([Problem("mixed_kinds", field="alternatives")] if is_mixed else [])


class ComparisonResult(Result):
    kind: str = COMPARISON
    alternatives: tuple[SerializeAsAny[Result], ...]
    standings: tuple[Standing, ...]

    @model_serializer(mode="wrap")
    def _merge_standings(self, serialize: SerializerFunctionWrapHandler, info: SerializationInfo) -> dict[str, Any]:
        fields: dict[str, Any] = serialize(self)
        for alternative, standing in zip(fields["alternatives"], fields.pop("standings"), strict=True):
            alternative.update(standing)
        return fields


def evaluate(document: Any, edition: Edition) -> Result:
    if _kind_of(document, [*KINDS, COMPARISON]) == COMPARISON:
        return _evaluate_comparison(ComparisonDocument.read(document, edition), edition)
    return evaluate_one(document, edition)


def evaluate_one(document: Any, edition: Edition) -> Result:
    """Evaluates what an estimate can hold, which is any kind of document but a comparison."""
    kind, checked = read_one(document, edition)
    result: Result = KINDS[kind].evaluate(checked, edition)
    return result


def read_one(document: Any, edition: Edition) -> tuple[str, Document]:
    """Returns a document's kind, and the document checked but not evaluated."""
    kind = _kind_of(document, KINDS)
    return kind, KINDS[kind].document.read(document, edition)


def cost_of(given: Any, limit: float) -> float:
    """Returns the points of a document or a list of them, which may be invalid in any way.

    Counting stops past the limit.
    """
    return add_up(_charges(given, limit), limit)


def _charges(given: Any, limit: float) -> Iterator[float]:
    values = [given]
    for value in values:
        members = value.values() if isinstance(value, dict) else items_of(value)
        yield len(members) * _VALUE + (_RANGE if isinstance(value, dict) and "low" in value else 0)
        values += members
    for document in given if isinstance(given, list) else [given]:
        yield from _document_charges(document, limit)
        for alternative in items_of(field_of(document, "alternatives")):
            yield from _document_charges(alternative, limit, comparison=document)


def _document_charges(document: Any, limit: float, comparison: Any = None) -> Iterator[float]:
    hours = items_of(field_of(document, "hours") or field_of(comparison, "hours"))
    yield _DOCUMENT + len(hours) * _HOUR
    if isinstance(document, dict) and (kind := KINDS.get(str(document.get("kind") or DEFAULT_KIND))):
        yield from kind.cost(document | {"hours": hours}, limit, comparison is not None)


def json_schema() -> dict[str, Any]:
    models: list[type[Document]] = [*(kind.document for kind in KINDS.values()), ComparisonDocument]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "relicast document",
        "anyOf": [model.model_json_schema() for model in models],
    }


def _kind_of(document: Any, allowed: Iterable[str]) -> str:
    if not isinstance(document, dict):
        raise Refusal(Problem("wrong_type", {"expected": ["object"]}))
    kind = DEFAULT_KIND if document.get("kind") is None else str(document["kind"])
    if kind not in allowed:
        raise Refusal(unknown("unknown_key", kind, allowed).under("kind"))
    return kind


def _evaluate_comparison(document: ComparisonDocument, edition: Edition) -> ComparisonResult:
    programs = sum(KINDS[kind].programs_in(alternative) for kind, alternative in document.alternatives)
    if programs > limits.MAX_PROGRAMS_COMPARED:
        raise Refusal(Problem("too_many_programs", {"limit": limits.MAX_PROGRAMS_COMPARED}, "alternatives"))
    results = []
    for kind, alternative in document.alternatives:
        # The comparison's own times and seed serve every alternative that states none.
        inherited = {name: getattr(document, name) for name in {"hours", "seed"} - alternative.model_fields_set}
        try:
            results.append(KINDS[kind].evaluate(alternative.model_copy(update=inherited), edition))
        except Refusal as refusal:
            raise Refusal(*(problem.under("alternatives", len(results)) for problem in refusal.problems)) from None
    comparison = compare(results, max_points=None)
    return ComparisonResult(
        name=document.name or None,
        edition=EditionName(id=edition.id, name=edition.name),
        warnings=comparison.warnings,
        alternatives=tuple(results),
        standings=comparison.standings,
    )
