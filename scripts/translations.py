"""Keeps the Russian catalogues in step with the source: `python -m scripts.translations`.

It adds new messages, drops unused ones, compiles them, and exits with 1 while any is untranslated.
"""

import ast
import io
import re
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract
from babel.messages.pofile import write_po
from django.utils.translation.template import templatize

from scripts.build_hook import compile_catalogues, merged_catalogue

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "locale/ru/LC_MESSAGES"
# A message goes to the catalogue whose pattern is in its source's path. One that several parts use goes to main.po.
_PARTS = {
    "downloads": r"download|cli/report|reports/(print|workbook)/|kinds/\w+/(chapters|workbook|printing)",
    "api": "api[/_]",
    "exchange": "batch|transfer",
    "editions": "coefficients_admin|edition|/admin/|reading/table|wording/table",
    "growth": "growth|failure_logs|/log_",
    "evidence": "evidence|calibration|fitted_rows",
    "wizard": "wizard",
    "systems": "system",
    "architecture": "architecture|topolog",
}
_FIXED_DATE = datetime(2026, 1, 1, tzinfo=UTC)
_SOURCES = ("reliability/**/*.py", "coefficients_admin/**/*.py", "estimates/**/*.py", "templates/**/*.html")

# A message, singular or with its plural, and its context.
Found = tuple[str | tuple[str, ...], str | None]


def messages_in_source() -> Iterator[Message]:
    for path in sorted(path for pattern in _SOURCES for path in ROOT.glob(pattern)):
        code = path.read_text(encoding="utf-8")
        for text, context in _in_template(code) if path.suffix == ".html" else _in_python(code):
            yield Message(text, locations=[(path.relative_to(ROOT).as_posix(), 0)], context=context)


def _in_template(template: str) -> Iterator[Found]:
    # Django leaves a template's indentation in place, which Python's tokenizer would refuse.
    code = "\n".join(line.strip() for line in templatize(template).splitlines())
    for _line, text, _comments, context in extract("python", io.BytesIO(code.encode())):
        yield text, context


def _in_python(code: str) -> Iterator[Found]:
    """Finds the messages by the syntax tree, because Babel's extractor misses calls inside f-strings on Python 3.11."""
    calls = [node for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        texts = [str(argument.value) for argument in call.args if isinstance(argument, ast.Constant)]
        match getattr(call.func, "id", ""), texts:
            case "_" | "N_" | "gettext" | "gettext_lazy", [text]:
                yield text, None
            case "ngettext", [singular, plural]:
                yield (singular, plural), None
            case "pgettext", [context, text]:
                yield text, context


def updated_catalogue() -> Catalog:
    stored, catalogue = merged_catalogue(FOLDER), Catalog(locale="ru")
    for message in messages_in_source():
        known = stored.get(message.id, message.context)
        translation = known.string if known else ("",) * 3 if message.pluralizable else ""
        catalogue.add(message.id, translation, message.locations, context=message.context)
    return catalogue


def untranslated(catalogue: Catalog) -> list[Message]:
    def forms(message: Message) -> list[str]:
        return [message.string] if isinstance(message.string, str) else list(message.string or [""])

    return [message for message in catalogue if message.id and not all(forms(message))]


def save(catalogue: Catalog) -> None:
    parts: dict[str, Catalog] = {}
    for message in catalogue:
        if message.id:
            # Babel takes "50% of" for a format string.
            message.flags.clear()
            parts.setdefault(_part_of(message), _empty_catalogue())[message.id] = message
    for stale in FOLDER.glob("*.po"):
        stale.unlink()
    for name, part in parts.items():
        with (FOLDER / f"{name}.po").open("wb") as file:
            write_po(file, part, width=120, no_location=True, sort_output=True)
    compile_catalogues(ROOT)


def _part_of(message: Message) -> str:
    parts = {
        next((name for name, pattern in _PARTS.items() if re.search(pattern, path)), "main")
        for path, _line in message.locations
    }
    return parts.pop() if len(parts) == 1 else "main"


def _empty_catalogue() -> Catalog:
    people = dict.fromkeys(("msgid_bugs_address", "last_translator", "language_team"), "relicast")
    dates = dict.fromkeys(("creation_date", "revision_date"), _FIXED_DATE)
    details: dict[str, Any] = {"project": "relicast", "version": "1", "header_comment": "", **people, **dates}
    return Catalog(locale="ru", fuzzy=False, **details)


def main() -> int:
    catalogue = updated_catalogue()
    save(catalogue)
    missing = untranslated(catalogue)
    for message in missing:
        print(f"untranslated: {message.id!r}", file=sys.stderr)
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
