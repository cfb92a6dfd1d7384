"""Keeps the language in use, and translates without Django. It shares one catalogue with the templates."""

import gettext as catalogues
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Protocol, TypeVar

from reliability.paths import ASSETS
from reliability.reading.language import LANGUAGE

LANGUAGES = {"en": "English", "ru": "Русский"}

Made = TypeVar("Made")


class Labelled(Protocol):
    @property
    def label_en(self) -> str: ...

    @property
    def label_ru(self) -> str: ...


def current_language() -> str:
    return LANGUAGE.get()


@contextmanager
def use_language(code: str) -> Iterator[None]:
    token = LANGUAGE.set(code)
    try:
        yield
    finally:
        LANGUAGE.reset(token)


def in_every_language(make: Callable[[], Made]) -> list[Made]:
    made = []
    for language in LANGUAGES:
        with use_language(language):
            made.append(make())
    return made


def decimal_mark(language: str | None = None) -> str:
    return "," if (language or LANGUAGE.get()) == "ru" else "."


def gettext(message: str) -> str:
    # The empty message is the catalogue's own header.
    return _catalogue(LANGUAGE.get()).gettext(message) if message else ""


def ngettext(singular: str, plural: str, amount: float) -> str:
    # A fraction takes the form of 2 in both languages: "1.5 hours", «1,5 часа».
    return _catalogue(LANGUAGE.get()).ngettext(singular, plural, int(amount) if amount == int(amount) else 2)


def pgettext(context: str, message: str) -> str:
    return _catalogue(LANGUAGE.get()).pgettext(context, message)


def gettext_noop(message: str) -> str:
    """Marks a message for the catalogue, to be translated when it is shown."""
    return message


def label(row: Labelled) -> str:
    return row.label_ru if LANGUAGE.get() == "ru" else row.label_en


@cache
def _catalogue(language: str) -> catalogues.NullTranslations:
    return catalogues.translation("django", ASSETS / "locale", [language], fallback=True)
