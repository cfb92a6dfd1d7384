"""Decodes a file as editors and spreadsheets save it."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, NamedTuple

import chardet

from reliability.engine.limits import MAX_FILE_BYTES
from reliability.engine.problems import Problem, Refusal
from reliability.reading.language import LANGUAGE

_UNICODE = ("ascii", "utf-8", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_SAMPLE = 2**14
# chardet tells the code pages apart better with some plain text around each word.
_ASCII_RUN = re.compile(rb"([\0-\x7f]{12})[\0-\x7f]+([\0-\x7f]{12})")
_CONTROL = re.compile(rb"[\0-\x08\x0e-\x1f]")


class Decoded(NamedTuple):
    text: str
    # Python's name for it.
    encoding: str


def encoding_of(file: IO[bytes]) -> str:
    file.seek(0)
    start = file.read(_SAMPLE)
    file.seek(0)
    # chardet judges by the start of what it is given, and only UTF-16 and binary files show what they are there.
    sample = start if b"\0" in start[:1000] else _telling_words(file)
    # It may take a single short Russian word for Windows-1252.
    legacy = ("cp1251",) if LANGUAGE.get() == "ru" else ("cp1251", "cp1252")
    found = chardet.detect(sample, compat_names=False, include_encodings=_UNICODE + legacy, no_match_encoding="cp1251")
    if not found["encoding"]:
        raise Refusal(Problem("not_text"))
    return "utf-8" if found["encoding"] == "ascii" else found["encoding"]


def _telling_words(file: IO[bytes]) -> bytes:
    """Returns the first words that are not plain ASCII, however far down they are."""
    # A text that began with "BM" or "MZ" would be taken for a picture or a program.
    words = b"\n"
    while len(words) < _SAMPLE and (chunk := file.read(_SAMPLE)):
        words += b"" if chunk.isascii() else _CONTROL.sub(b" ", _ASCII_RUN.sub(rb"\1 \2", chunk))
    return words.rstrip()


def decode(content: bytes) -> Decoded:
    if len(content) > MAX_FILE_BYTES:
        raise Refusal(Problem("file_too_large", {"megabytes": MAX_FILE_BYTES // 2**20}))
    encoding = encoding_of(io.BytesIO(content))
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        raise Refusal(Problem("not_text")) from None
    if "\0" in text:
        raise Refusal(Problem("not_text"))
    # DOS tools end a file with Ctrl-Z.
    return Decoded(text.lstrip("\ufeff").rstrip("\x1a"), encoding)


@contextmanager
def as_text(file: IO[bytes], encoding: str) -> Iterator[IO[str]]:
    """Reads a file as text from its start, and leaves it open. A broken character spoils only its own cell."""
    file.seek(0)
    text = io.TextIOWrapper(file, "utf-8-sig" if encoding == "utf-8" else encoding, "replace")
    try:
        yield text
    finally:
        if not file.closed:
            text.detach()
