"""Gives the benchmarks a throw-away installation, the bare view, and timing by turns."""

import atexit
import os
import platform
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable, Mapping
from typing import Any
from urllib.parse import urlsplit

from django.http import HttpRequest, HttpResponse
from django.template import engines

from reliability.cli.options import set_up_django

CSRF_TOKEN = "x" * 32


def install() -> None:
    """Installs with production settings on a new data folder.

    With DATABASE_URL, a scratch database is made beside that one.
    """
    folder = os.environ["RELICAST_DATA"] = tempfile.mkdtemp(prefix="relicast-benchmark-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for name in ("RELICAST_URL", "RELICAST_DEBUG", "RELICAST_LOG"):
        os.environ.pop(name, None)
    set_up_django()
    from django.db import connection

    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        connection.settings_dict["TEST"]["NAME"] = str(name)
    connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    atexit.register(connection.creation.destroy_test_db, name, verbosity=0)
    print(f"{connection.vendor}, {machine()}")


def database_setting(name: str = "") -> dict[str, str]:
    """Returns the setting that leads a server to a scratch database. SQLite's is in the data folder."""
    from django.db import connection

    if connection.vendor == "sqlite":
        return {}
    url = urlsplit(os.environ["DATABASE_URL"])
    return {"DATABASE_URL": url._replace(path="/" + (name or connection.settings_dict["NAME"])).geturl()}


def add_bare_view() -> None:
    from django.urls import path

    from estimates.models import Project
    from reliability.urls import urlpatterns

    template = engines["django"].from_string("<!doctype html><title>Bare</title><h1>{{ project.name }}</h1>")

    def bare(request: HttpRequest) -> HttpResponse:
        return HttpResponse(template.render({"project": Project.objects.first()}, request))

    urlpatterns.insert(0, path("bare/", bare))


def cookies_of(user: Any) -> str:
    """Signs them in."""
    from django.test import Client

    client = Client()
    client.force_login(user)
    return f"relicast_session={client.cookies['relicast_session'].value}; relicast_csrf={CSRF_TOKEN}"


def machine() -> str:
    return f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores"


def timed(job: Callable[[], object], clock: Callable[[], float] = time.perf_counter) -> float:
    started = clock()
    job()
    return clock() - started


def median_seconds(
    jobs: Mapping[str, Callable[[], object]], rounds: int, clock: Callable[[], float] = time.perf_counter
) -> dict[str, float]:
    """Returns each job's median time.

    The jobs take turns, so that a busy moment on the machine slows them all alike.
    """
    timings: dict[str, list[float]] = {name: [] for name in jobs}
    for _round in range(rounds):
        for name, job in jobs.items():
            # The first call after another job pays for cold caches, which would flatter the shortest job's rivals.
            job()
            timings[name].append(timed(job, clock))
    return {name: statistics.median(seconds) for name, seconds in timings.items()}
