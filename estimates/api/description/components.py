"""Describes the engine's documents and results, and the calls' bodies, as OpenAPI's named schemas."""

import json
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from estimates.api import bodies
from reliability.engine import limits
from reliability.engine.comparison import Standing
from reliability.engine.evaluation import COMPARISON, ComparisonDocument
from reliability.engine.kinds import KINDS

Schema = dict[str, Any]

SCHEMAS = "#/components/schemas/"
_TEXT = {"type": "string"}


def ref(name: str) -> Schema:
    return {"$ref": SCHEMAS + name}


def components() -> dict[str, Schema]:
    sent = (bodies.Naming, bodies.NewEstimate, bodies.NewRevision, bodies.NewShareLink)
    errors = {
        "Errors": _object(errors=_list_of(ref("Error")) | {"minItems": 1}),
        "Error": _object(field=_TEXT, code=_TEXT, message=_TEXT),
        "Refusals": _any_of(ref("Errors"), _list_of(_any_of(ref("Errors"), ref("Result")))),
    }
    return _documents() | _results() | {model.__name__: model.model_json_schema() for model in sent} | errors


def _documents() -> dict[str, Schema]:
    found: dict[str, Schema] = {}
    for kind in KINDS.values():
        # Through JSON, or an object would differ from its own copy by a tuple for a list.
        _name_objects(json.loads(json.dumps(kind.document.model_json_schema())), kind.document.__name__, found)
    comparison = ComparisonDocument.model_json_schema()
    comparison["properties"]["alternatives"]["items"] = ref("EstimateDocument")
    return found | {
        "Comparison": comparison,
        "EstimateDocument": _any_of(*(ref(kind.document.__name__) for kind in KINDS.values())),
        "Document": _any_of(ref("EstimateDocument"), ref("Comparison")),
        "Documents": _any_of(ref("Document"), _list_of(ref("Document")) | {"maxItems": limits.MAX_DOCUMENTS}),
    }


def _name_objects(part: Any, owner: str, found: dict[str, Schema]) -> Any:
    """Gives each object one named schema, so that clients get one type.

    The engine writes each out wherever it occurs.
    """
    if isinstance(part, list):
        return [_name_objects(item, owner, found) for item in part]
    if not isinstance(part, dict):
        return part
    schema = {key: _name_objects(value, owner, found) for key, value in part.items()}
    if "properties" not in schema or "title" not in schema:
        return schema
    # Its docstring is for the engine's readers.
    schema.pop("description", None)
    known = next((name for name, other in found.items() if other == schema), None)
    name = known or (schema["title"] if owner in schema["title"] else owner + schema["title"])
    found[name] = schema
    return ref(name)


def _results() -> dict[str, Schema]:
    kinds = {result: name for name, kind in KINDS.items() for result in kind.results}
    models: list[type[BaseModel]] = [*kinds, Standing]
    _refs, whole = models_json_schema([(model, "serialization") for model in models], ref_template=SCHEMAS + "{model}")
    found: dict[str, Schema] = whole["$defs"]
    # A document's part may have the same name as a result's.
    names = {name: name if name.endswith("Result") else name + "Result" for name in found}
    found = {names[name]: _renamed(schema, names) for name, schema in found.items()}
    for schema in found.values():
        schema.pop("description", None)
    for model, name in kinds.items():
        result = found[model.__name__]
        result["properties"]["kind"] = {"type": "string", "const": name}
        result["required"] += ["kind", "warnings"]
    alternative = {"allOf": [ref("EstimateResult"), ref("StandingResult")]}
    comparison = _object(
        kind={"type": "string", "const": COMPARISON},
        edition=ref("EditionNameResult"),
        warnings=_list_of(ref("NoticeResult")),
        alternatives=_list_of(alternative),
    )
    comparison["properties"]["name"] = _TEXT
    return found | {
        "NoticeResult": _object(code=_TEXT, message=_TEXT, params={"type": "object"}),
        "ComparisonResult": comparison,
        "EstimateResult": _any_of(*(ref(model.__name__) for model in kinds)),
        "Result": _any_of(ref("EstimateResult"), ref("ComparisonResult")),
        "Results": _any_of(ref("Result"), _list_of(ref("Result"))),
    }


def _renamed(part: Any, names: dict[str, str]) -> Any:
    if isinstance(part, list):
        return [_renamed(item, names) for item in part]
    if not isinstance(part, dict):
        return part
    if "$ref" in part:
        return part | ref(names[part["$ref"].removeprefix(SCHEMAS)])
    return {key: _renamed(value, names) for key, value in part.items()}


def _object(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _list_of(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _any_of(*options: Schema) -> Schema:
    return {"anyOf": list(options)}
