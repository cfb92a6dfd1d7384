"""Defines the glossary's terms, and finds them in a sentence."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from reliability.wording.language import gettext_noop as N_


@dataclass(frozen=True)
class Term:
    name: str
    definition: str
    # The words that stand for it, as a pattern for each language.
    en: str
    ru: str


TERMS = {
    "fault": Term(
        N_("Fault, or bug"),
        N_(
            "A mistake in the program. It is there whether or not anybody has met it. Testing finds most faults, and "
            "the rest escape into service."
        ),
        "faults?|bugs?",
        r"ошиб(?:ок|к\w+)",
    ),
    "lambda": Term(
        N_("λ, the failure rate"),
        N_(
            "How many failures to expect in an hour. The papers count every showing of a fault in an hour of running. "
            "The empirical method counts reported incidents in a calendar hour of the first month, so the two cannot "
            "be compared. The mean time to failure is 1 / λ, and P(t) = exp(−λt) is the chance of t hours without one."
        ),
        "λ|failure rate",
        r"λ|интенсивност\w+ отказов",
    ),
    "failure": Term(
        N_("Failure, or incident"),
        N_(
            "A fault showing itself: a wrong result, an error message or a crash. One fault can cause many failures. "
            "An incident is a failure that somebody reports."
        ),
        "failures?|incidents?",
        r"отказ(?:а|ы|ов|ами)?|инцидент\w*",
    ),
    "outage": Term(
        N_("Outage"),
        N_(
            "A failure that stops the service. Only you know which of your failures do. Downtime is the time that "
            "outages last, counted in the month in which each began."
        ),
        "outages?|downtime",
        r"останов(?:ок|к\w+)|просто[йя]",
    ),
    "availability": Term(
        N_("Availability"),
        N_(
            "The share of time in which the service runs. A month misses a goal of 99.9% if its outages last over 44 "
            "minutes. The long-run coefficient of the papers is an average over many months: it can be above the "
            "goal while single months miss it."
        ),
        "availability",
        r"(?:готов|доступ)ност\w+",
    ),
    "average": Term(
        N_("Typical, average and bad"),
        N_(
            "The typical figure is the median: half of all outcomes are worse. The average is the mean. Rare bad "
            "outcomes pull it up, so it is the one to budget on and to add up. A bad year is the worse end of the "
            "band: 1 in 20 is worse still."
        ),
        "averages?",
        r"среднее|среднему",
    ),
    "q": Term(
        N_("Q, the effectiveness of testing"),
        N_(
            "How many times testing cuts the faults and the failure rate. With Q = 10, one fault in ten escapes. Each "
            "method has a usual Q of its own. Testing twice as long as usual about doubles it."
        ),
        "(?-i:Q)",
        "(?-i:Q)",
    ),
    "band": Term(
        N_("Band"),
        N_(
            "The range that should hold the true figure nine times in ten. It allows for the ranges in your answers, "
            "for the model's measured error and, in a count, for chance. Plan for its worse end too: the top for "
            "incidents, downtime and λ, and the bottom for availability and the time to failure."
        ),
        r"90% bands?",
        r"(?:90\s?%-\w+ )?интервал\w*",
    ),
}


def split_at_terms(text: str, language: str) -> Iterator[tuple[str, str]]:
    """Splits a text into pieces, each with the key of the term that it is, or with "".

    A term counts once, and never within quotes, where users' names stand.
    """
    seen, start = set(), 0
    for found in _pattern(language).finditer(text):
        if (key := found.lastgroup) and key not in seen:
            seen.add(key)
            yield text[start : found.start()], ""
            yield found[0], key
            start = found.end()
    yield text[start:], ""


@cache
def _pattern(language: str) -> re.Pattern[str]:
    terms = "|".join(f"(?P<{key}>{getattr(term, language)})" for key, term in TERMS.items())
    return re.compile(rf"“[^”]*”|«[^»]*»|(?<!\w)(?:{terms})(?!\w)", re.IGNORECASE)
