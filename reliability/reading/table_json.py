"""Reads a JSON list of objects as a table, one object at a time."""

import json
import math
import re
from collections.abc import Iterator
from typing import IO, Any

from reliability.engine.limits import MAX_ROW_LENGTH
from reliability.engine.problems import Problem, Refusal
from reliability.reading.table_cells import Cell, shortened

_START = re.compile(r'[\s\[]*(\{\s*"|\[\s*\]\s*$)')
# Some APIs wrap their list in an object, beside its count or a description of the page.
_ENVELOPE = re.compile(
    r'\{(?:\s*"page"\s*:\s*\{[^{}]{0,1000}\})?[^{\[]{0,1000}'
    r'"(?:issues|items|bugs|incidents|values?|results?|data)"\s*:\s*\['
)
_ENVELOPE_END = re.compile(r"\](?:[^{}]{0,1000}\{[^{}]{0,4000}\}){0,3}[^{}]{0,1000}\}")
_BETWEEN = re.compile(r"[\s,]*")
_CHUNK = 2**18
_DEEPEST = 3
_DECODER = json.JSONDecoder(
    parse_int=str, parse_constant=str, parse_float=lambda text: value if math.isfinite(value := float(text)) else text
)


def is_json(start: str) -> bool:
    return bool(_START.match(start))


def json_records(text: IO[str]) -> Iterator[dict[str, Cell]]:
    """Yields each object's cells, by heading. The objects may come in several lists, or one a line."""
    held, at, count = "", 0, 0
    # What must close each list that is open.
    closers: list[re.Pattern[str]] = []
    while True:
        if len(held) - at < _CHUNK // 2:
            held, at = held[at:] + text.read(_CHUNK), 0
        if (gap := _BETWEEN.match(held, at)) and gap[0]:
            at = gap.end()
        elif at == len(held) and not closers:
            return
        elif held.startswith("[", at):
            closers.append(re.compile(r"\]"))
            at += 1
        elif closers and (found := closers[-1].match(held, at)):
            closers.pop()
            at = found.end()
        elif not closers and (found := _ENVELOPE.match(held, at)):
            closers.append(_ENVELOPE_END)
            at = found.end()
        else:
            count += 1
            record, held, at = _next_object(text, held, at, count)
            yield dict(_cells(record))
        if len(closers) > _DEEPEST:
            raise Refusal(Problem("not_a_json_table", {"number": count + 1}))


def _next_object(text: IO[str], held: str, at: int, number: int) -> tuple[dict[str, Any], str, int]:
    """Returns the object at `at`, the text that is held after reading enough for it, and where it ends there."""
    while held.startswith("{", at):
        try:
            record, end = _DECODER.raw_decode(held, at)
            return record, held, end
        except (ValueError, RecursionError):
            if len(held) - at > MAX_ROW_LENGTH or not (more := text.read(len(held))):
                break
            held, at = held[at:] + more, 0
    raise Refusal(Problem("not_a_json_table", {"number": number}))


def _cells(record: dict[str, Any], path: tuple[str, ...] = ()) -> Iterator[tuple[str, Cell]]:
    """Yields an object's values, those of an inner object under the likes of "user.login"."""
    for key, value in record.items():
        if isinstance(value, dict) and value and len(path) + 1 < _DEEPEST:
            yield from _cells(value, (*path, key))
        elif isinstance(value, list) and value and all(map(_is_field, value)) and not path:
            # YouTrack and Redmine list their custom fields.
            yield from ((f"{key}.{field['name']}", _joined(field["value"])) for field in value)
        else:
            yield ".".join((*path, key)), _joined(value)


def _is_field(item: Any) -> bool:
    return isinstance(item, dict) and "value" in item and isinstance(item.get("name"), str)


def _joined(value: Any) -> Cell:
    return shortened(", ".join(str(_cell(item)) for item in value)) if isinstance(value, list) else _cell(value)


def _cell(value: Any) -> Cell:
    if isinstance(value, dict):
        value = next((value[key] for key in ("name", "title", "login", "value") if key in value), "{}")
    if isinstance(value, str):
        # Half of an emoji, which no page could show, becomes "?".
        return shortened((value if value.isascii() else value.encode(errors="replace").decode()).strip())
    return str(value).upper() if isinstance(value, bool) else value if isinstance(value, float) else ""
