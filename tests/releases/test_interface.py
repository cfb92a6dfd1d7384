"""What a release offered to programs and bookmarks is still there. More may be added."""

from copy import deepcopy
from functools import reduce
from operator import getitem

import pytest
from django.urls import is_valid_path

from tests.releases.compatibility import breaks
from tests.releases.interface import is_held, record_openapi
from tests.releases.keep import kept

DESCRIPTIONS, ROUTES = kept("openapi"), kept("routes")
LIST = "paths /api/v1/projects get"
GONE = object()
# A document comes back as it was stored, and one that is sized in function points has no lines.
ACCEPTED = {
    f"components schemas {name}: no longer promises lines" for name in ("Program", "PlainProgram", "SystemProgram")
}


@pytest.mark.parametrize("release", DESCRIPTIONS)
def test_the_api_takes_and_gives_all_that_it_did(release, db):
    assert set(breaks(DESCRIPTIONS[release], record_openapi())) - ACCEPTED == set()


@pytest.mark.parametrize("release", ROUTES)
def test_every_address_that_people_hold_still_has_a_route(release):
    held = {route["address"] for route in ROUTES[release] if is_held(route["address"])}

    assert {"/s/accounts/", "/s/accounts/7/report.pdf", "/invitation/accounts/", "/api/v1/evaluate"} <= held
    assert [address for address in held if not is_valid_path(address)] == []


@pytest.mark.parametrize("probe", ["/health", "/ready"])
def test_the_probes_keep_their_addresses(probe, client, db):
    assert client.get(probe).status_code == 200


def adding(item):
    return lambda old: [*(old or ()), item]


def query(is_required):
    return {"name": "sort", "in": "query", "required": is_required, "schema": {"type": "string"}}


@pytest.mark.parametrize(
    ("place", "change", "is_break"),
    [
        (LIST, GONE, True),
        (f"{LIST} operationId", "projects", True),
        (f"{LIST} responses 401", GONE, True),
        (f"{LIST} parameters", lambda old: old[1:], True),
        (f"{LIST} parameters", adding(query(True)), True),
        (f"{LIST} parameters 0 required", True, True),
        (f"{LIST} parameters 0 schema maximum", 2, True),
        ("paths /api/v1/evaluate post security", lambda old: [one for one in old if one], True),
        ("components schemas Program", GONE, True),
        ("components schemas Program properties team", GONE, True),
        ("components schemas Program properties method enum", lambda old: old[1:], True),
        ("components schemas Program properties lines anyOf", lambda old: old[1:], True),
        ("components schemas Program properties name maxLength", 1, True),
        ("components schemas Program required", adding("team"), True),
        ("components schemas ProgramResult required", lambda old: old[1:], True),
        (f"{LIST} summary", "In other words", False),
        (f"{LIST} responses 418", {"description": "New"}, False),
        (f"{LIST} parameters", adding(query(False)), False),
        ("components schemas Program properties colour", {"type": "string"}, False),
        ("components schemas Program properties method enum", adding("2030"), False),
        ("components schemas Program properties lines anyOf", adding({"type": "string"}), False),
        ("components schemas ProgramResult required", adding("colour"), False),
    ],
)
def test_the_comparison_tells_a_break_from_an_addition(place, change, is_break):
    changed = deepcopy(DESCRIPTIONS["0.1.0"])
    *steps, last = place.split()
    parent = reduce(lambda part, step: getitem(part, int(step) if isinstance(part, list) else step), steps, changed)
    if change is GONE:
        del parent[last]
    else:
        parent[last] = change(parent.get(last)) if callable(change) else change

    assert bool(breaks(DESCRIPTIONS["0.1.0"], changed)) == is_break
