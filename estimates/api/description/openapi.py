"""Builds the OpenAPI description from django-ninja's and the engine's schemas, in the language in use."""

from functools import cache
from typing import Any

from estimates.api import cost, examples
from estimates.api.description import glossary
from estimates.api.description.components import Schema, components, ref
from estimates.api.errors import JSON
from estimates.api.v1 import api
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.kinds import KINDS
from reliability.engine.problems import Problem, Refusal
from reliability.outcomes import as_json, evaluate_to_json
from reliability.wording.language import current_language, gettext, use_language

_ENGINE_KEY_OF = "A key of "
# These hold users' JSON, whose keys are not the description's.
_LITERALS = ("value", "example", "default", "enum", "const")
_ID_OF = "$response.body#/id"
# What a new record's id is for: the parameter that takes it.
_LEADS_TO = {"create_project": "project_id", "create_estimate": "estimate_id", "create_share_link": "share_id"}


def description() -> Schema:
    return _description(current_language())


@cache
def _description(language: str) -> Schema:
    with use_language(language):
        whole: Schema = dict(api.get_openapi_schema())
        schemas = whole["components"]["schemas"]
        # django-ninja names the query parameters' model too, though nothing refers to it.
        del schemas["Paging"]
        schemas |= components()
        for name, fields in glossary.FIELDS.items():
            for field, about in fields.items():
                schemas[name]["properties"][field] = schemas[name]["properties"][field] | {"description": about}
        whole["components"]["responses"] = {str(status): _failure(status) for status in glossary.FAILURES}
        whole["info"]["description"] = glossary.ABOUT
        whole["tags"] = [{"name": name, "description": title} for name, title in glossary.GROUPS.items()]
        del whole["servers"]
        _complete({one["operationId"]: one for path in whole["paths"].values() for one in path.values()})
        finished: Schema = _finished(whole)
        return finished


def _complete(operations: dict[str, Schema]) -> None:
    for name, operation in operations.items():
        responses = operation["responses"]
        success = next(status for status in responses if status in glossary.SUCCESSES)
        responses[success]["description"] = glossary.SUCCESSES[success]
        if parameter := _LEADS_TO.get(name):
            responses[success]["links"] = {
                other: {"operationId": other, "parameters": {parameter: _ID_OF}}
                for other, one in operations.items()
                if any(taken["name"] == parameter for taken in one["parameters"])
            }
    kind = next(one for one in operations["compare_estimates"]["parameters"] if one["name"] == "kind")
    kind["schema"]["enum"] = list(KINDS)
    responses = operations["evaluate"]["responses"]
    responses[200]["content"][JSON]["example"] = evaluate_to_json(examples.DEFAULT_DOCUMENT, bundled_edition())[0]
    responses[422] = _failure(422, "Refusals")


def _failure(status: int, schema: str = "Errors") -> Schema:
    about, code = glossary.FAILURES[status]
    field = {"required": "lines", "stale_revision": "revision"}.get(code, "")
    example = as_json(Refusal(Problem(code, {"current": 2, "kilobytes": cost.WITH_TOKEN.kilobytes}, field)))
    headers = {"headers": {"Retry-After": {"schema": {"type": "integer"}}}} if code == "throttled" else {}
    return {"description": about, **headers, "content": {JSON: {"schema": ref(schema), "example": example}}}


def _finished(part: Any, are_names: bool = False) -> Any:
    """Translates, points to components, and drops pydantic's titles and its null defaults, which mean "absent"."""
    if isinstance(part, list):
        return [_finished(item) for item in part]
    if not isinstance(part, dict):
        return part
    if are_names:
        return {name: _finished(value) for name, value in part.items()}
    finished: Schema = {}
    for key, value in part.items():
        if key == "x-component":
            finished |= ref(value)
        elif key in ("summary", "description"):
            finished[key] = _translated(value)
        elif key in _LITERALS:
            finished |= {} if value is None else {key: value}
        elif key != "title" or "version" in part:
            finished[str(key)] = _finished(value, are_names=key == "properties")
    return finished


def _translated(text: str) -> str:
    if text.startswith(_ENGINE_KEY_OF):
        return gettext(glossary.KEY_OF).format(tables=text.removeprefix(_ENGINE_KEY_OF).replace(" or ", ", "))
    return gettext(glossary.ENGINE_WORDS.get(text, text))
