"""Renders text and formulas as HTML and MathML."""

from collections.abc import Iterable
from functools import lru_cache

from django.urls import reverse
from django.utils.html import conditional_escape, escape, format_html
from django.utils.safestring import SafeString

from estimates.reports.axes import SERIES
from estimates.reports.blocks import (
    Aside,
    ByMedium,
    Link,
    Marker,
    Status,
    Strong,
    Symbol,
    Text,
)
from estimates.reports.notation import Fraction, Phrase, Power, Product, Sign, Term
from reliability.wording.glossary import split_at_terms
from reliability.wording.language import current_language
from reliability.wording.terms import status_name


def join_html(parts: Iterable[str], separator: str = "") -> SafeString:
    """Joins fragments, and escapes any that is plain text."""
    return SafeString(conditional_escape(separator).join(map(conditional_escape, parts)))


def text_html(text: Text) -> SafeString:
    match text:
        case str():
            return escape(text)
        case tuple():
            return join_html(map(text_html, text))
        case Symbol(notation):
            return symbol_html(notation)
        case Aside(remark):
            return format_html('<span class="aside">{}</span>', text_html(remark))
        case Status(status):
            return format_html('<span class="badge badge-{}">{}</span>', status, status_name(status))
        case Link(words, url, route):
            return format_html('<a href="{}{}">{}</a>', _address(*route) if route else "", url, words)
        case Strong(words):
            return format_html("<strong>{}</strong>", words)
        case ByMedium(page):
            return text_html(page)
        case Marker(number):
            return format_html('<span class="marker series-{}">{}</span>', (number - 1) % len(SERIES) + 1, number)


@lru_cache(maxsize=64)
def _address(route: str, *arguments: str) -> str:
    return reverse(route, args=arguments)


def terms_html(text: Text) -> SafeString:
    """Renders text with its terms linked to the glossary. A user's name in it must stand in quotes."""
    if isinstance(text, tuple):
        return join_html(map(terms_html, text))
    return _linked(text, current_language()) if isinstance(text, str) else text_html(text)


@lru_cache(maxsize=1024)
def _linked(text: str, language: str) -> SafeString:
    link = '<a class="term" href="{}#{}">{}</a>'
    pieces = split_at_terms(text, language)
    return join_html(format_html(link, reverse("help"), key, words) if key else words for words, key in pieces)


@lru_cache(maxsize=256)
def symbol_html(notation: str) -> SafeString:
    letter, _mark, subscript = notation.partition("_")
    return format_html(
        '<span class="symbol">{}{}</span>', letter, subscript and format_html("<sub>{}</sub>", subscript)
    )


@lru_cache(maxsize=256)
def _symbol_mathml(notation: str) -> SafeString:
    letter, _mark, subscript = notation.partition("_")
    base = format_html('<mi mathvariant="normal">{}</mi>', letter)
    return format_html("<msub>{}<mtext>{}</mtext></msub>", base, subscript) if subscript else base


def mathml(term: Term) -> SafeString:
    match term:
        case str():
            return format_html("<mn>{}</mn>", term)
        case Symbol(notation):
            return _symbol_mathml(notation)
        case Product(factors):
            return format_html("<mrow>{}</mrow>", join_html(map(mathml, factors), SafeString("<mo>·</mo>")))
        case Phrase(parts):
            return format_html("<mrow>{}</mrow>", join_html(map(mathml, parts)))
        case Fraction(above, below):
            return format_html("<mfrac>{}{}</mfrac>", mathml(above), mathml(below))
        case Power(base, exponent):
            return format_html("<msup>{}{}</msup>", mathml(base), mathml(exponent))
        case Sign(text):
            return format_html('<mo form="infix">{}</mo>', text)
