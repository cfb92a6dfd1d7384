"""Reads a JSON file of one document or a list of them."""

import json
from collections import Counter
from typing import Any

from reliability.engine.limits import MAX_DOCUMENTS
from reliability.engine.problems import Problem, Refusal, quoted
from reliability.reading.text import decode

_LONGEST_INTEGER = 20


def read_json(content: bytes) -> Any:
    text = decode(content).replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise Refusal(Problem("empty_file"))
    try:
        parsed = json.loads(text, object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        near = quoted(text[error.pos : error.pos + 20].partition("\n")[0])
        raise Refusal(Problem("not_json", {"line": error.lineno, "column": error.colno, "near": near})) from None
    except RecursionError:
        raise Refusal(Problem("nested_too_deep")) from None
    if isinstance(parsed, list) and len(parsed) > MAX_DOCUMENTS:
        raise Refusal(Problem("too_many", {"limit": MAX_DOCUMENTS}))
    return parsed


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        # JSON parsers keep the last of two answers without a word.
        repeated = [name for name, times in Counter(name for name, _ in pairs).items() if times > 1]
        raise Refusal(*(Problem("repeated_field", field=quoted(name)) for name in repeated))
    return fields


def _integer(digits: str) -> int | float:
    # Python refuses to convert very long integers; as a float, the field's limits refuse it by name.
    return int(digits) if len(digits) <= _LONGEST_INTEGER else float(digits)
