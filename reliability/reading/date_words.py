"""Puts the words of a date into English, with the names of months and weekdays that Babel knows."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

# Most dates need only the first group. Croatian is left out: its "listopad" is October, and the Polish one November.
_LANGUAGES = (
    ("en", "ru"),
    (
        *("de", "fr", "es", "it", "pt", "nl", "pl", "cs", "sk", "uk", "be", "bg", "hu", "ro", "el", "tr"),
        *("sv", "da", "nb", "fi", "et", "is", "ja", "ko", "zh"),
    ),
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_JOINING = "г год года р в о ч at of st nd rd th de del a à às las la le um uhr om kl klo r o alle ore den"
# What Babel lacks: the words between a date's parts, and the older names that Jira takes from Java.
_OWN = dict.fromkeys(_JOINING.split(), " ") | {"дп": " am ", "пп": " pm ", "mrz": "mar"}
_KEPT = ("t", "z", "w", "utc", "gmt")
_SHORTEST_MONTH = 3
_WORD = re.compile(r"[^\W\d_]+(?:-feira)?")
_SPELLINGS = [
    (re.compile(pattern), spelling)
    for pattern, spelling in {
        # As in "p. m.".
        r"(?<![^\W\d])([^\W\d])\. ?([mhμ])\b\.?": r"\1\2",
        r"(\d\d?) ?[月월]": lambda found: f" {_MONTHS[int(found[1]) - 1]} " if 0 < int(found[1]) <= 12 else found[0],
        r"(?<=\d) ?[年년日일]": " ",
        # As in 14h07, and in the Finnish 15.1.2024 14.07.
        r"(?<=\d)h(?=\d\d)": ":",
        r"(\d{4},? (?:klo? |kl\. )?\d\d?)\.(\d\d)(?:\.(\d\d))?$": lambda found: ":".join(filter(None, found.groups())),
    }.items()
]


def in_english(text: str) -> str:
    """Returns a date in small letters, without its weekday. A word that is not known stays as it is."""
    text = " ".join(unicodedata.normalize("NFKC", text).lower().replace("−", "-").split())
    if not _WORD.search(text) and "." not in text:
        return text
    for pattern, spelling in _SPELLINGS:
        text = pattern.sub(spelling, text)  # type: ignore[call-overload]
    text = _WORD.sub(lambda word: _meaning(word[0]), text)
    # The Spanish, French and Italian Tuesday is spelt as March is.
    if text.startswith("mar") and any(month in text[3:] for month in (*_MONTHS, "/")) and text[3:4] != "/":
        text = text[3:]
    return " ".join(text.strip(" .,").replace(" .", " ").split())


def _meaning(word: str) -> str:
    if word in _KEPT:
        return word
    found = (words[word] for words in map(_words, _LANGUAGES) if word in words)
    return _OWN.get(word) or next(found, word)


@cache
def _words(languages: Sequence[str]) -> dict[str, str]:
    """Returns the English for each name that has one meaning in these languages."""
    from babel.dates import get_day_names, get_month_names, get_period_names

    weekdays: dict[str, str] = {}
    halves: dict[str, str] = {}
    months: dict[str, set[str]] = defaultdict(set)
    starts: dict[str, set[str]] = defaultdict(set)
    for language in languages:
        periods = get_period_names("abbreviated", "format", language)
        halves |= {_plain(periods[half]): f" {half} " for half in ("am", "pm")}
        for width in ("abbreviated", "wide"):
            for context in ("format", "stand-alone"):
                weekdays |= dict.fromkeys(map(_plain, get_day_names(width, context, language).values()), " ")
                for number, written in get_month_names(width, context, language).items():
                    months[name := _plain(written)].add(_MONTHS[number - 1])
                    # Trackers cut names shorter or longer than Babel does.
                    for length in range(_SHORTEST_MONTH, len(name)):
                        starts[name[:length]].add(_MONTHS[number - 1])
    return _unique(starts) | weekdays | halves | _unique(months)


def _plain(name: str) -> str:
    return re.sub(r"[.\s]", "", name.lower())


def _unique(meanings: dict[str, set[str]]) -> dict[str, str]:
    return {name: min(found) for name, found in meanings.items() if len(found) == 1}
