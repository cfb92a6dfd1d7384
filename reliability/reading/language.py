"""Holds the user's language, which settles what a file leaves open. `wording/language.py` sets it."""

from contextvars import ContextVar

LANGUAGE = ContextVar("language", default="en")
