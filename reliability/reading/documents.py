"""Reads a JSON file of one document or a list of them."""

import json
from collections import Counter
from functools import partial
from itertools import chain
from typing import Any

from reliability.engine.limits import MAX_DOCUMENTS, MAX_NESTING
from reliability.engine.problems import Problem, Refusal, excerpt, first_problems
from reliability.reading.text import decode

_MAX_DIGITS = 20


def read_json(content: bytes) -> Any:
    text = decode(content).text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise Refusal(Problem("empty_file"))
    try:
        parsed = json.loads(text, object_pairs_hook=partial(_object, {}), parse_int=_integer)
    except json.JSONDecodeError as error:
        near = excerpt(text[error.pos : error.pos + 20].partition("\n")[0])
        raise Refusal(Problem("not_json", {"line": error.lineno, "column": error.colno, "near": near})) from None
    except RecursionError:
        raise _too_deep() from None
    if isinstance(parsed, list) and len(parsed) > MAX_DOCUMENTS:
        raise Refusal(Problem("too_many", {"limit": MAX_DOCUMENTS}))
    _check_nesting(parsed)
    return parsed


def _check_nesting(parsed: Any) -> None:
    """Refuses deep nesting, which would exhaust the stack later, when the value is compared or quoted."""
    level = [parsed] if isinstance(parsed, dict | list) else []
    for _depth in range(MAX_NESTING):
        if not level:
            return
        members = (part.values() if isinstance(part, dict) else part for part in level)
        level = [member for member in chain.from_iterable(members) if type(member) in (dict, list)]
    if level:
        raise _too_deep()


def _too_deep() -> Refusal:
    return Refusal(Problem("nested_too_deep", {"limit": MAX_NESTING}))


def _object(texts: dict[str, str], pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # Each distinct text is kept once: a project's results repeat the same labels and sources thousands of times.
    fields = {name: texts.setdefault(value, value) if type(value) is str else value for name, value in pairs}
    if len(fields) < len(pairs):
        # JSON parsers keep the last of two answers without a word.
        repeated = [name for name, times in Counter(name for name, _ in pairs).items() if times > 1]
        raise Refusal(*first_problems(Problem("repeated_field", field=excerpt(name)) for name in repeated))
    return fields


def _integer(digits: str) -> int | float:
    # Python refuses to convert very long integers; as a float, the field's limits refuse it by name.
    return int(digits) if len(digits) <= _MAX_DIGITS else float(digits)
