"""Keeps the Russian catalogue in step with the source: `python -m scripts.translations`.

It adds new messages, drops unused ones, compiles the catalogue, and exits with 1 while any is untranslated.
"""

import ast
import io
import sys
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.extract import extract
from babel.messages.pofile import read_po, write_po
from django.utils.translation.template import templatize

from scripts.build_hook import compile_catalogues

ROOT = Path(__file__).resolve().parent.parent
CATALOGUE = ROOT / "locale/ru/LC_MESSAGES/django.po"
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
    """By the syntax tree, because Babel's extractor misses calls inside f-strings on Python 3.11."""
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
    with CATALOGUE.open("rb") as file:
        stored = read_po(file)
    catalogue = Catalog(locale="ru", project="relicast", header_comment="", fuzzy=False)
    catalogue.mime_headers = stored.mime_headers
    for message in messages_in_source():
        known = stored.get(message.id, message.context)
        translation = known.string if known and not known.fuzzy else ("",) * 3 if message.pluralizable else ""
        catalogue.add(message.id, translation, message.locations, context=message.context)
    for message in catalogue:
        # Babel takes "50% of" for a format string.
        if "%(" not in str(message.id):
            message.flags.discard("python-format")
    return catalogue


def untranslated(catalogue: Catalog) -> list[Message]:
    def forms(message: Message) -> list[str]:
        return [message.string] if isinstance(message.string, str) else list(message.string or [""])

    return [message for message in catalogue if message.id and not all(forms(message))]


def save(catalogue: Catalog) -> None:
    with CATALOGUE.open("wb") as file:
        write_po(file, catalogue, width=120, include_lineno=False)
    compile_catalogues(ROOT)


def main() -> int:
    catalogue = updated_catalogue()
    save(catalogue)
    missing = untranslated(catalogue)
    for message in missing:
        print(f"untranslated: {message.id!r}", file=sys.stderr)
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
