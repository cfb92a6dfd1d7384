"""Decodes a file as editors and spreadsheets save it."""

import codecs

from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.problems import Problem, Refusal

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def check_size(content: bytes) -> None:
    if len(content) > MAX_FILE_BYTES:
        raise Refusal(Problem("file_too_large", {"megabytes": MAX_FILE_BYTES // 2**20}))


def decode(content: bytes) -> str:
    """UTF-8 or UTF-16, with or without a byte-order mark, else Windows-1251."""
    check_size(content)
    for encoding in _encodings_to_try(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            # DOS tools end a file with Ctrl-Z.
            return text.lstrip("\ufeff").rstrip("\x1a")
    raise Refusal(Problem("not_text"))


def _encodings_to_try(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    if b"\0" in content:
        # Digits and punctuation have a zero high byte, whose side gives the byte order away.
        return ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1251"]
