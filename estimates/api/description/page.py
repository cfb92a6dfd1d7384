"""The OpenAPI description as the docs page shows it. The page is plain HTML, so it reads without a script."""

import json
from typing import Any

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from estimates.api.description.components import SCHEMAS, Schema
from estimates.api.errors import JSON
from reliability.wording.language import gettext as _

_LINE_LENGTH = 72


def groups(description: Schema) -> list[dict[str, Any]]:
    operations = [
        _operation(description, path, method, operation)
        for path, methods in description["paths"].items()
        for method, operation in methods.items()
    ]
    return [
        {"name": tag["name"], "title": tag["description"]}
        | {"operations": [one for one in operations if tag["name"] in one["tags"]]}
        for tag in description["tags"]
    ]


def schemas(description: Schema) -> list[dict[str, Any]]:
    return [
        {"name": name, "fields": _fields(schema), "type": "" if "properties" in schema else _type(schema)}
        for name, schema in sorted(description["components"]["schemas"].items())
    ]


def _operation(description: Schema, path: str, method: str, operation: Schema) -> dict[str, Any]:
    body = operation.get("requestBody", {}).get("content", {}).get(JSON)
    samples = (
        [{"title": one["summary"], "text": _laid_out(one["value"])} for one in body["examples"].values()]
        if body
        else []
    )
    responses = []
    for status, given in operation["responses"].items():
        response = description["components"]["responses"][status] if "$ref" in given else given
        content = response.get("content", {}).get(JSON)
        responses.append(
            {"status": status, "about": response["description"], "type": content and _type(content["schema"])}
        )
    return operation | {
        "method": method.upper(),
        "path": path,
        "is_open": {} in operation["security"],
        "parameters": [_field(one["name"], one["schema"], one["required"]) for one in operation["parameters"]],
        "body": body and _type(body["schema"]),
        "examples": samples,
        "responses": responses,
    }


def _fields(schema: Schema) -> list[dict[str, Any]]:
    required = schema.get("required", ())
    return [_field(name, field, name in required) for name, field in schema.get("properties", {}).items()]


def _field(name: str, schema: Schema, is_required: bool) -> dict[str, Any]:
    notes = [one["description"] for one in (schema, *schema.get("anyOf", ())) if "description" in one]
    default = json.dumps(schema["default"]) if schema.get("default") not in (None, "", [], (), {}) else ""
    return {"name": name, "type": _type(schema), "is_required": is_required, "notes": notes, "default": default}


def _type(schema: Schema) -> SafeString:
    """In the notation of TypeScript, which needs no translating."""
    if "$ref" in schema:
        return format_html('<a href="#schema-{0}">{0}</a>', schema["$ref"].removeprefix(SCHEMAS))
    for keyword, sign in (("anyOf", " | "), ("allOf", " & ")):
        if keyword in schema:
            return format_html_join(sign, "{}", ((_type(one),) for one in schema[keyword]))
    if "enum" in schema or "const" in schema:
        return format_html("{}", " | ".join(map(json.dumps, schema.get("enum") or [schema["const"]])))
    if "prefixItems" in schema:
        return format_html("[{}]", format_html_join(", ", "{}", ((_type(one),) for one in schema["prefixItems"])))
    if "items" in schema:
        return format_html("[{}, …]", _type(schema["items"]))
    if "properties" in schema:
        return format_html("{{{}}}", ", ".join(schema["properties"]))
    if isinstance(values := schema.get("additionalProperties"), dict):
        return format_html("{{{}: {}}}", _("key"), _type(values))
    name = schema.get("format") or schema.get("type", "any")
    return format_html("{}{}", " | ".join(name) if isinstance(name, list) else name, _bounds(schema))


def _bounds(schema: Schema) -> str:
    low, high = (schema.get(end, schema.get("exclusive" + end.title())) for end in ("minimum", "maximum"))
    if low is None or high is None:
        return ""
    opening, closing = "[" if "minimum" in schema else "(", "]" if "maximum" in schema else ")"
    return f" {opening}{low:g}…{high:g}{closing}"


def _laid_out(value: Any, indent: str = "") -> str:
    """JSON with whatever fits on one line kept there."""
    flat, deeper = json.dumps(value, ensure_ascii=False), indent + "  "
    if len(indent + flat) <= _LINE_LENGTH or not isinstance(value, dict | list):
        return flat
    if isinstance(value, list):
        lines, (opening, closing) = [_laid_out(item, deeper) for item in value], ("[", "]")
    else:
        lines, (opening, closing) = [f'"{key}": {_laid_out(item, deeper)}' for key, item in value.items()], ("{", "}")
    return f"{opening}\n{deeper}" + f",\n{deeper}".join(lines) + f"\n{indent}{closing}"
