"""The bound on a request's work: its cost is counted first, and its time is checked between items."""

import json
from copy import copy
from types import SimpleNamespace

import pytest
from django.db import transaction
from django.urls import reverse

from estimates import services
from estimates.pages.transfer import importing
from estimates.pages.transfer.exporting import export_project
from reliability.engine import time_limit
from reliability.engine.comparison import Comparison, compare
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate, read_one
from reliability.engine.kinds import KINDS
from reliability.engine.problems import Refusal
from reliability.engine.results import Result
from reliability.engine.system import uncertainty
from reliability.reading.table_stream import read_grid
from tests.access.table import RULES
from tests.access.test_routes import METHODS, ROUTES, send
from tests.access.world import World

COMPONENT = {"name": "a", "PU": 1, "PF": 0.1, "TU": 1, "TA": 1, "TC": 1, "TE": 1}


def system_of(programs):
    lines = [{"low": 800 + place, "value": 1000 + place, "high": 2000 + place} for place in range(programs)]
    blocks = {f"p{place}": {"program": {"lines": one}} for place, one in enumerate(lines)}
    return {"kind": "system", "blocks": blocks, "structure": {"series": list(blocks)}}


def requests_to(world, name, parameters):
    rule = RULES[name]
    url = f"{world.url(name, parameters, rule.given)}?e={world.estimate.pk}&e={world.share.estimates.last().pk}"
    body = rule.body(world) if callable(rule.body) else rule.body
    return [(method, url, body) for method in METHODS if "owner" in getattr(rule, method)]


@pytest.mark.django_db
@pytest.mark.slow
def test_with_no_time_left_no_route_computes_or_crashes(monkeypatch):
    world, computed, stopped = World(), [], set()
    client = world.client("owner")
    monkeypatch.setattr("estimates.pages.downloads.process.make", lambda *job_and_limits: b"")

    for name, parameters, _pattern in ROUTES:
        with transaction.atomic(), monkeypatch.context() as patch:
            requests = requests_to(copy(world), name, parameters)
            patch.setattr(time_limit, "MAX_SECONDS", 0)
            for record in (Result, Comparison):
                patch.setattr(record, "__init__", lambda self, **fields: computed.append(type(self)))
            if any(b" 0 seconds" in send(client, *request)[0].getvalue() for request in requests):
                stopped.add(name)
            transaction.set_rollback(True)
        assert not computed, name

    assert {"comparison", "estimate", "api:evaluate", "api:compare-estimates"} <= stopped


@pytest.mark.parametrize(
    "document",
    [
        system_of(1),
        {"kind": "system", "blocks": {"a": {"mttf": 9}}, "structure": "a"},
        {"kind": "architecture", "components": [COMPONENT], "simulate": {"ticks": 100}},
    ],
)
def test_an_evaluation_is_stopped_from_inside(document):
    kind, checked = read_one(document, bundled_edition())

    with pytest.raises(Refusal, match="out_of_time"), time_limit.time_limit(0):
        KINDS[kind].evaluate(checked, bundled_edition())
    assert KINDS[kind].evaluate(checked, bundled_edition()).kind == kind


def test_a_limit_inside_another_does_not_extend_it():
    with pytest.raises(Refusal, match="'seconds': 0"), time_limit.time_limit(0), time_limit.time_limit(30):
        time_limit.check_time()


def test_a_page_leaves_out_the_chances_that_would_cost_too_much(owner_client, owner, project, monkeypatch):
    first = services.create_estimate(project=project, author=owner, document=system_of(30), edition=bundled_edition())
    services.copy_estimate(estimate=first, author=owner)
    address = reverse("comparison", args=[project.pk]) + "?kind=system"
    page = owner_client.get(address).text
    assert "50%" in page
    assert "is left out" not in page

    for _copy in range(6):
        services.copy_estimate(estimate=first, author=owner)
    monkeypatch.delattr(uncertainty, "draw")
    page = owner_client.get(address).text

    assert "These systems last equally long" in page
    assert "The chance of being best is left out" in page


def test_a_comparison_document_keeps_its_chances_however_large():
    result = evaluate({"kind": "comparison", "alternatives": [system_of(2)] * 50}, bundled_edition())

    assert [standing.chance_best for standing in result.standings] == pytest.approx([1 / 50] * 50)
    assert [warning.code for warning in compare(result.alternatives).warnings] == ["chance_best_left_out"]


def test_a_large_table_earns_the_time_to_read_it(monkeypatch):
    monkeypatch.setattr(time_limit, "MAX_SECONDS", 0)
    line = "a," + "x" * 60_000 + "\n"
    with pytest.raises(Refusal) as refused, time_limit.time_limit():
        read_grid(line)
    with time_limit.time_limit():
        with time_limit.time_limit():
            rows = read_grid(line * 100).rows
        time_limit.check_time()

    assert (refused.value.problems[0].code, len(rows)) == ("out_of_time", 100)


def test_a_long_project_file_earns_the_time_to_check_it(owner, project, monkeypatch):
    services.create_estimate(project=project, author=owner, document={"lines": 5}, edition=bundled_edition())
    file = json.loads(export_project(project))
    file["estimates"] = [file["estimates"][0] | {"id": str(place)} for place in range(100)]
    spent, check = [0.0], importing.checked_result

    def in_thirty_milliseconds(*arguments):
        spent[0] += 0.03
        return check(*arguments)

    monkeypatch.setattr(importing, "checked_result", in_thirty_milliseconds)
    monkeypatch.setattr(time_limit, "time", SimpleNamespace(thread_time=lambda: spent[0]))
    monkeypatch.setattr(time_limit, "MAX_SECONDS", 1)

    staged = importing.stage_project(json.dumps(file).encode(), owner)

    assert len(importing.staged_estimates(staged)) == 100
