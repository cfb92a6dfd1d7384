"""Times a plan's pages, ranges, search and leave-one-out beside their yardsticks: `python -m benchmarks.planning`."""

import gzip
import itertools
import math
import time
import tracemalloc
from collections.abc import Callable
from uuid import uuid4

import numpy as np
from django.core.cache import cache

from benchmarks.harness import add_bare_view, cookies_of, install, median_seconds
from benchmarks.pages import ANSWERS, requester, state_of
from reliability.engine.editions.bundled import bundled_edition
from reliability.engine.evaluation import evaluate
from reliability.engine.program.document import PastProject
from reliability.engine.program.methods import METHOD_2021
from reliability.engine.program.search import Lever, search
from reliability.engine.program.track_record import scores, track_record

EDITION = bundled_edition()
GENERATOR = np.random.default_rng(0)
SIZE = {"area": "management", "function_points": 420}
PLAN = SIZE | {"method": "empirical", "critical_share": 0.05, "mttr": 0.5, "requirement": {"availability": 0.999}}
LAST_YEAR = {"program": SIZE, "failures": 26, "hours": 8760, "counts": "outages"}


def compare(title: str, ours: Callable[[], object], yardstick: Callable[[], object], target: str, rounds: int) -> None:
    seconds = median_seconds({"ours": ours, "yardstick": yardstick}, rounds, time.process_time)
    times = " against ".join(f"{value * 1000:.2f} ms" for value in seconds.values())
    print(f"{title}: {times}, ratio {seconds['ours'] / seconds['yardstick']:.2f} (target: {target})")


def pages() -> None:
    from estimates import services
    from estimates.accounts.models import User

    owner = User.objects.create_user("owner")
    request, project = requester(cookies_of(owner)), services.create_project(owner=owner, name="Plan")
    document = PLAN | {"history": [LAST_YEAR]}
    plan = services.create_estimate(
        project=project, author=owner, document=document, edition=EDITION
    ).get_absolute_url()
    state, minutes = state_of(request(f"{plan}edit/goal/?draft={uuid4()}")), itertools.count(10)

    def panel() -> bytes:
        return request("/panel/goal/", {"mttr": f"{next(minutes)} min"} | state)

    def first_view() -> bytes:
        cache.clear()
        return request(plan)

    assert b"live-verdict" in gzip.decompress(panel()), "the panel must be timed on valid answers"
    compare("The live panel with service data / the bare view", panel, lambda: request("/bare/"), "at most 6", 200)
    compare("A plan's first view / the bare view", first_view, lambda: request("/bare/"), "at most 12", 200)


def memory() -> None:
    def peak(incidents: float) -> int:
        first_month = evaluate(PLAN, EDITION).to_json()["monthly"]["failures"]
        document = PLAN | {"function_points": 420 * incidents / first_month / 100, "factors": {"worse": 100}}
        evaluate(document, EDITION)
        tracemalloc.start()
        evaluate(document, EDITION)
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    many, few = peak(1e6), peak(10)
    sizes = f"{many / 1000:.0f} KB against {few / 1000:.0f} KB"
    print(f"A million incidents a month / ten: {sizes}, ratio {many / few:.2f} (target: at most 1)")


def ranges() -> None:
    document = ANSWERS | {
        "testing": {"low": 20, "value": 50, "high": 125},
        "novelty": {"low": 0.6, "value": 0.8, "high": 1.2},
    }
    # A new seed each time, so that no draw comes from the cache.
    seeds = itertools.count()
    compare(
        "An estimate with two ranges / drawing and sorting 65,536 normals",
        lambda: evaluate(document | {"seed": next(seeds)}, EDITION),
        lambda: np.sort(GENERATOR.standard_normal(65_536)),
        "at most 3",
        200,
    )


def ways() -> None:
    def falling() -> list[float]:
        return [1.0, *sorted(GENERATOR.uniform(0.3, 1, 9).tolist(), reverse=True)]

    levers, testing, allowed = [Lever(falling(), falling()) for _lever in range(4)], falling(), 0.1
    options = [*(lever.rates for lever in levers), testing]
    compare(
        "The search over 100,000 combinations / a Python loop over their products",
        lambda: search(levers, testing, allowed),
        lambda: [a * b * c * d * e <= allowed for a, b, c, d, e in itertools.product(*options)],
        "at most 0.33",
        30,
    )


def leave_one_out() -> None:
    def scoring(count: int) -> Callable[[], object]:
        sizes = GENERATOR.integers(1000, 500_000, count).tolist()
        entries = [
            {"program": {"lines": lines}, "faults": math.ceil(lines * GENERATOR.lognormal(-5))} for lines in sizes
        ]
        return lambda: scores(
            track_record([PastProject.read(one, EDITION) for one in entries], EDITION, METHOD_2021).faults
        )

    compare("Leave-one-out over 1,000 projects / over 100", scoring(1000), scoring(100), "at most 15", 10)


if __name__ == "__main__":
    install()
    add_bare_view()
    pages()
    memory()
    ranges()
    ways()
    leave_one_out()
