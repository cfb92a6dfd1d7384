"""Keeps users' text from changing the order in which ours is shown. Only what is shown changes, not what is stored."""

import re

LEFT_TO_RIGHT_MARK = "\u200e"

# Embeddings, overrides and isolates. relicast writes none, and Arabic and Hebrew read rightly without them.
_CONTROLS = "\u202a-\u202e\u2066-\u2069"
# The blocks that Unicode keeps for right-to-left scripts, and the invisible right-to-left mark.
_LETTERS = "\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
_EITHER = re.compile(f"[{_CONTROLS}{_LETTERS}]")
_CONTROL = re.compile(f"[{_CONTROLS}]")
# What joins the words of a phrase: spaces and plain punctuation, with at most one quote, which markup may escape.
_GAP = r"[ \xa0\u200c\u200d,.:!?/+–—_-]*"
_JOINT = rf"""{_GAP}(?:(?:["'&]|\\"|&quot;|&#x27;|&amp;){_GAP})?"""
_WORDS = rf"[{_LETTERS}]+(?:{_JOINT}[{_LETTERS}]+|[ \xa0-]?[0-9]+(?:[.,][0-9]+)*)*"
_PHRASE = re.compile(rf"{LEFT_TO_RIGHT_MARK}?({_WORDS}(?: ?\({_WORDS}\)(?:{_JOINT}{_WORDS})?)*){LEFT_TO_RIGHT_MARK}?")


def isolated(text: str) -> str:
    """Returns text without the characters that reverse writing, and with each right-to-left phrase fenced in.

    Unfenced, such a phrase would draw the figures after it to its left. Whole sentences may be given, and so may
    XML and JSON.
    """
    if not has_direction(text):
        return text
    return _PHRASE.sub(rf"{LEFT_TO_RIGHT_MARK}\1{LEFT_TO_RIGHT_MARK}", _CONTROL.sub("", text))


def isolated_alone(text: str) -> str:
    """Returns text that has no neighbours, such as a cell's, isolated. A lone phrase needs no marks, and gets none."""
    fenced = isolated(text)
    return phrase[1] if (phrase := has_direction(fenced) and _PHRASE.fullmatch(fenced)) else fenced


def has_direction(text: str) -> bool:
    return bool(_EITHER.search(text))
