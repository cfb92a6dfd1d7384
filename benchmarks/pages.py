"""Times pages beside a bare Django view: `python -m benchmarks.pages`.

Requests go straight to the WSGI application, through all its middleware, with no server or socket.
"""

import gzip
import io
import itertools
import re
from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode
from uuid import uuid4
from wsgiref.util import setup_testing_defaults

from django.core.cache import cache

from benchmarks.harness import CSRF_TOKEN, add_bare_view, cookies_of, install, median_seconds

ROUNDS = 200
TARGETS = {"live panel": 5, "report": 12, "ten-way comparison": 20, "report, first view": 12}
ANSWERS = {
    "area": "telecom",
    "lines": 120_000,
    "organisation": "embedded",
    "team": {"junior": 2, "middle": 3, "senior": 1},
    "complexity": ["interactive", "complex-data", "cryptography", "portability"],
    "novelty": "B-os",
    "tools": "high-level/wan",
    "reuse": "20-40",
}


def requester(cookies: str) -> Callable[..., bytes]:
    from reliability.wsgi import application

    def request(path: str, posted: dict[str, str] | None = None) -> bytes:
        body = urlencode(posted or {}).encode()
        environ: dict[str, Any] = {
            "PATH_INFO": path.partition("?")[0],
            "QUERY_STRING": path.partition("?")[2],
            "HTTP_COOKIE": cookies,
            "HTTP_ACCEPT_ENCODING": "gzip",
            "wsgi.input": io.BytesIO(body),
        }
        if posted:
            environ |= {"REQUEST_METHOD": "POST", "HTTP_HX_REQUEST": "true", "HTTP_X_CSRFTOKEN": CSRF_TOKEN}
            environ |= {"CONTENT_TYPE": "application/x-www-form-urlencoded", "CONTENT_LENGTH": str(len(body))}
        setup_testing_defaults(environ)

        def expect_success(status: str, headers: object, exc_info: object = None) -> Any:
            assert status.startswith("20"), (path, status)

        response = application(environ, expect_success)
        try:
            return b"".join(response)
        finally:
            response.close()

    return request


def state_of(page: bytes) -> dict[str, str]:
    """Returns the draft that a wizard's page sends to its live panel."""
    found = re.search(r'data-state="([^"]+)"', gzip.decompress(page).decode())
    assert found
    return {"signed_state": found[1]}


def main() -> None:
    install()
    add_bare_view()
    from django.db import connection

    from estimates import services
    from estimates.accounts.models import User
    from reliability.engine.editions.bundled import bundled_edition

    owner = User.objects.create_user("owner")
    request = requester(cookies_of(owner))

    def project_of(size: int) -> tuple[str, str]:
        project = services.create_project(owner=owner, name="Benchmark")
        for place in range(size):
            document = ANSWERS | ({"team": "senior", "testing": 50 + 5 * place} if place else {})
            services.create_estimate(project=project, author=owner, document=document, edition=bundled_edition())
        return project.get_absolute_url() + "compare/", project.estimates.all()[0].get_absolute_url()

    (ten, report), (fifty, _) = project_of(10), project_of(50)
    sizes = itertools.count(100)

    draft = f"?draft={uuid4()}"

    published = state_of(request(report + "edit/program/" + draft))

    def typed() -> dict[str, str]:
        return {"area": "telecom", "lines": f"{next(sizes)}k"}

    def first_view(path: str) -> bytes:
        cache.clear()
        return request(path)

    jobs: dict[str, Callable[[], bytes]] = {
        "bare view": lambda: request("/bare/"),
        "live panel": lambda: request("/panel/program/", typed() | published),
        "autosave": lambda: request(report + "edit/program/" + draft, typed()),
        "report": lambda: request(report),
        "ten-way comparison": lambda: request(ten),
        "report, first view": lambda: first_view(report),
        "analysis, first view": lambda: first_view(report + "?tab=analysis"),
        "ten-way, first view": lambda: first_view(ten),
        "fifty-way, first view": lambda: first_view(fifty),
    }

    def count_queries(job: Callable[[], object]) -> int:
        queries = []

        def record(execute: Callable[..., Any], *arguments: Any) -> Any:
            queries.append(arguments[0])
            return execute(*arguments)

        with connection.execute_wrapper(record):
            job()
        return len(queries)

    assert b"90% band" in gzip.decompress(jobs["live panel"]()), "the panel must be timed on valid answers"
    seconds = median_seconds(jobs, ROUNDS)
    print(f"{'':22}{'ms':>7}{'× bare':>8}{'target':>8}{'queries':>9}")
    for name, job in jobs.items():
        ratio = seconds[name] / seconds["bare view"]
        print(f"{name:22}{seconds[name] * 1000:7.2f}{ratio:8.1f}{TARGETS.get(name, ''):>8}{count_queries(job):9}")

    page = request(report + "edit/design/" + draft)
    assets = set(re.findall(r'"(/static/[^"]+)"', gzip.decompress(page).decode()))
    weight = len(page) + sum(len(request(path)) for path in assets)
    print(f"The largest wizard page with its assets: {weight / 1000:.0f} KB compressed (target: under 100)")


if __name__ == "__main__":
    main()
