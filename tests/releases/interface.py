"""Records what other programs and bookmarks rely on: the API, the addresses, and the warnings' codes."""

import re

from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from reliability.wording.warnings import MESSAGES

# A parameter gets the first of these that its pattern takes.
_SAMPLES = ("accounts", "7", "00000000-0000-4000-8000-000000000001", "pdf")
_ID = "[0-9a-f-]{36}"
# The addresses that the manual shows, or that people bookmark or are sent. Every other route may change.
_HELD = (
    "/((projects|help|editions|accuracy|log)/)?",
    r"/editions/\w+/",
    rf"/(projects/{_ID}/(compare/)?|estimates/{_ID}/(results/\d+/)?)(report\.pdf)?",
    r"/(s/\w+|example)/(\d+/)?(report\.pdf)?",
    r"/(invitation|account/setup|account/reset/\w+)/\w+/",
    "/api/v1/.*",
)


def is_held(address):
    return any(re.fullmatch(pattern, address) for pattern in _HELD)


def record_openapi():
    return Client().get("/api/v1/openapi.json").json()


def record_routes():
    """Returns a sample of each address that people hold."""
    addresses = {reverse(name, args=arguments) for name, arguments in _named(get_resolver().url_patterns)}
    return [{"address": address} for address in sorted(addresses) if is_held(address)]


def _named(patterns, namespace="", inherited=()):
    for entry in patterns:
        groups = re.findall(r"\(\?P<\w+>([^)]*)\)", entry.pattern.regex.pattern)
        arguments = [*inherited, *(next(one for one in _SAMPLES if re.fullmatch(group, one)) for group in groups)]
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            yield from _named(entry.url_patterns, inner, arguments)
        elif entry.name:
            yield namespace + entry.name, arguments


def record_warnings():
    """Returns each warning's code, with the parameters that its words take."""
    return {code: sorted(re.findall(r"{(\w+)}", text)) for code, text in sorted(MESSAGES.items())}
