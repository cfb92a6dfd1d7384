"""Measures shared reports' requests per second, taking turns with the bare view on the same server."""

import itertools
import statistics
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from django.db import transaction

from benchmarks.harness import cookies_of
from benchmarks.load.seeding import Organisation
from benchmarks.server import Client, Server
from estimates.pages.sharing.services import create_share

TARGET, ROUNDS, CONNECTIONS = 0.25, 5, 8
POPULAR = 100
_BARE_A_ROUND, _POPULAR_A_ROUND, _UNSEEN_A_ROUND = 1200, 400, 160


@transaction.atomic
def share_links(organisation: Organisation) -> list[str]:
    """Creates links to separate estimates: the popular ones, then those that are opened only once."""
    project, count = organisation.long_project, POPULAR + ROUNDS * _UNSEEN_A_ROUND
    return [
        create_share(project=project, estimates=[estimate], author=organisation.prolific).get_absolute_url()
        for estimate in project.estimates.select_related("current")[:count]
    ]


def measure(server: Server, organisation: Organisation, links: list[str]) -> None:
    popular, unseen = links[:POPULAR], iter(links[POPULAR:])
    repeated, signed_in = popular * (_POPULAR_A_ROUND // POPULAR), {"Cookie": cookies_of(organisation.people[0])}
    # Whichever worker a connection has reached, it sees every popular link.
    _open_all(server, [link for link in popular for _connection in range(CONNECTIONS)], {})
    turns: dict[str, list[tuple[float, float]]] = {}
    for _round in range(ROUNDS):
        for name, paths, headers in [
            ("Bare view", ["/bare/"] * _BARE_A_ROUND, {}),
            (f"{POPULAR} links, opened again", repeated, {}),
            ("The same, signed in", repeated, signed_in),
            ("Links never opened before", list(itertools.islice(unseen, _UNSEEN_A_ROUND)), {}),
        ]:
            turns.setdefault(name, []).append(_open_all(server, paths, headers))

    print(f"\nShared reports on {CONNECTIONS} connections (target: {TARGET:.0%} of the bare view)")
    print(f"{'':32}{'a second':>9}{'of bare':>9}{'worker ms':>11}{'bare/this':>11}")
    bare = turns["Bare view"]
    for name, rounds in turns.items():
        rate, cost = statistics.median(one[0] for one in rounds), statistics.mean(one[1] for one in rounds)
        share = statistics.median(ours[0] / theirs[0] for ours, theirs in zip(rounds, bare, strict=True))
        by_cost = statistics.mean(one[1] for one in bare) / cost
        print(f"{name:32}{rate:9.0f}{share:9.0%}{cost * 1000:11.2f}{by_cost:11.0%}")


def _open_all(server: Server, paths: Sequence[str], headers: dict[str, str]) -> tuple[float, float]:
    """Requests a second, and the workers' processor time for each, which the client's own work cannot flatter."""

    def open_part(place: int) -> None:
        client = Client(server, headers)
        for path in paths[place::CONNECTIONS]:
            client.get(path)

    started, spent = time.perf_counter(), server.processor_seconds()
    with ThreadPoolExecutor(CONNECTIONS) as pool:
        list(pool.map(open_part, range(CONNECTIONS)))
    return len(paths) / (time.perf_counter() - started), (server.processor_seconds() - spent) / len(paths)
