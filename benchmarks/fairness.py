"""Times /health and another user's page on one worker, during its replacement and under thirty heavy calls.

It runs on loopback, takes about a minute, and exits with 1 if a probe is not answered.
"""

import json
import signal
import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Any

from benchmarks.harness import cookies_of, database_setting, install, timed
from benchmarks.server import Client, Failure, Server, serving
from reliability.cli.serve import REQUESTS_A_WORKER

_CALLS, _MAX_SECONDS, _PAUSE_SECONDS = 30, 300, 0.05


def run() -> None:
    install()
    from benchmarks.downloads import cases
    from coefficients_admin.selectors import current_edition
    from estimates import services
    from estimates.accounts.models import User
    from estimates.api.tokens import issue_token

    busy, other = (User.objects.create_user(name) for name in ("busy", "other"))
    project, large = services.create_project(owner=busy, name="Large"), cases()["2,000 blocks"][0]
    estimate = services.create_estimate(project=project, author=busy, document=large, edition=current_edition())
    url = estimate.get_absolute_url()
    token, cookies = {"Authorization": f"Bearer {issue_token(user=busy, name='Load')}"}, {"Cookie": cookies_of(busy)}
    programs = json.dumps([{"lines": 1000 + place} for place in range(400)]).encode()

    with serving(**database_setting()) as server, ThreadPoolExecutor(_CALLS) as pool:
        server.keep_one_worker()
        print(f"{'':44}{'probes':>7}{'median ms':>11}{'worst ms':>10}  answers")
        _replacement(server, pool.submit(lambda: Client(server, cookies).get(url + "report.pdf").status))

        page = partial(Client(server, {"Cookie": cookies_of(other)}).get, "/projects/")
        page()
        heavy: dict[str, Callable[[int], int]] = {
            "API calls": lambda place: Client(server, token).call("/api/v1/evaluate", programs, (200, 429)).status,
            "reports": lambda place: Client(server, cookies).get(url, (200, 429)).status,
            "downloads": lambda place: (
                Client(server, cookies).get(f"/example/report.pdf?city={place}", (200, 429)).status
            ),
        }
        for name, call in heavy.items():
            _probe(f"Another's page, during {_CALLS} {name}", page, [pool.submit(call, n) for n in range(_CALLS)])


def _replacement(server: Server, download: Future[int]) -> None:
    (old,), health = server.workers, partial(Client(server).get, "/health")
    waits: list[float] = []
    while server.workers == [old] and len(waits) < 2 * REQUESTS_A_WORKER:
        waits.append(timed(health))
    if download.done():
        raise Failure("The long job ended before the worker was replaced")
    _probe("/health, during a worker's replacement", health, [download], waits)
    server.wait_for_workers(1)
    if server.workers == [old]:
        raise Failure("The worker was not replaced")


def _probe(name: str, ask: Callable[[], Any], jobs: Sequence[Future[int]], earlier: Sequence[float] = ()) -> None:
    waits = [*earlier, timed(ask)]
    while not all(job.done() for job in jobs):
        time.sleep(_PAUSE_SECONDS)
        waits.append(timed(ask))
    answers = ", ".join(f"{count} of {status}" for status, count in sorted(Counter(j.result() for j in jobs).items()))
    print(f"{name:44}{len(waits):7}{statistics.median(waits) * 1000:11.0f}{max(waits) * 1000:10.0f}  {answers}")


if __name__ == "__main__":
    # By an exception, so that the server stops and the data goes.
    signal.signal(signal.SIGALRM, lambda *_: sys.exit(f"Stopped after {_MAX_SECONDS} s"))
    signal.alarm(_MAX_SECONDS)
    try:
        run()
    except Failure as failure:
        sys.exit(f"Failed: {failure}")
