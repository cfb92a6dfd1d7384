"""What the benchmarks share: a throw-away installation, and timing by turns."""

import atexit
import os
import platform
import shutil
import statistics
import tempfile
import time
from collections.abc import Callable, Mapping

from reliability.cli.options import set_up_django


def install() -> None:
    """Production settings on a new data folder. With DATABASE_URL, a scratch database is made beside that one."""
    folder = os.environ["RELICAST_DATA"] = tempfile.mkdtemp(prefix="relicast-benchmark-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    set_up_django()
    from django.db import connection

    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        connection.settings_dict["TEST"]["NAME"] = str(name)
    connection.creation.create_test_db(verbosity=0, autoclobber=True, serialize=False)
    atexit.register(connection.creation.destroy_test_db, name, verbosity=0)
    print(f"{connection.vendor}, {machine()}")


def machine() -> str:
    return f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores"


def median_seconds(jobs: Mapping[str, Callable[[], object]], rounds: int) -> dict[str, float]:
    """The jobs take turns, so that a busy moment on the machine slows them all alike."""
    timings: dict[str, list[float]] = {name: [] for name in jobs}
    for _round in range(rounds):
        for name, job in jobs.items():
            # The first call after another job pays for cold caches, which would flatter the shortest job's rivals.
            job()
            started = time.perf_counter()
            job()
            timings[name].append(time.perf_counter() - started)
    return {name: statistics.median(seconds) for name, seconds in timings.items()}
