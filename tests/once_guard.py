"""Fails any test whose request creates a record without spending its form's key, so that no route can forget it."""

import re
from contextvars import ContextVar

from django.db import connection

from reliability.server.once import NO_KEY, FormKey

# A second one of these replaces the first, or is refused by its unique name or by the revision that it names.
_CANNOT_DOUBLE = re.compile(
    "django_|accounts_(tally|user)|auth_|reliability_|estimates_(draft|evidencetable|revision|recheck|event|membership)"
    "|coefficients_admin_(row|auditentry)"
)
# Signing in takes a visitor's one draft, and a program that calls the API means each call.
_EXEMPT_PATHS = ("/api/", "/account/sign-", "/invitation/")


def guard(get_response):
    def middleware(request):
        added, keys = [], []

        def watch(execute, sql, *arguments):
            table = re.match(r'INSERT (?:OR \w+ )?INTO "(\w+)"', sql)
            if table and not _CANNOT_DOUBLE.match(table[1]):
                added.append(table[1])
            return execute(sql, *arguments)

        _SPENT.set(keys)
        with connection.execute_wrapper(watch):
            response = get_response(request)
        if added and response.status_code < 400 and not request.path.startswith(_EXEMPT_PATHS):
            assert keys, f"{request.path} adds to {added[0]}, so its service must spend FormKey.of(request)"
        return response

    return middleware


def _spend(key, created=None, spend=FormKey.spend):
    if key is not NO_KEY:
        _SPENT.get([]).append(key)
    spend(key, created)


_SPENT = ContextVar("spent")
FormKey.spend = _spend
