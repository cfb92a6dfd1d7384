"""Times `relicast backup` and `restore` on 100,000 estimates: `python -m benchmarks.backup [ESTIMATES]`.

With DATABASE_URL, the backup also goes into a scratch database beside that one, and out again.
"""

import multiprocessing
import os
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

from benchmarks.harness import machine
from reliability.cli.options import set_up_django

# Far more than gzip looks back over, so repeating them flatters nothing.
DISTINCT_RESULTS = 200
SCRATCH = "relicast_backup_benchmark"


def fill(folder: Path, count: int) -> None:
    os.environ["RELICAST_DATA"] = str(folder)
    set_up_django()
    from django.db import transaction

    from benchmarks.impact import store
    from benchmarks.pages import ANSWERS
    from estimates.accounts.models import User
    from reliability.database.startup import migrate
    from reliability.engine.editions.bundled import bundled_edition
    from reliability.engine.evaluation import evaluate_one

    migrate()
    distinct = [ANSWERS | {"lines": 10_000 + 997 * place} for place in range(DISTINCT_RESULTS)]
    results = [evaluate_one(document, bundled_edition()).to_json() for document in distinct]
    with transaction.atomic():
        store(list(islice(cycle(distinct), count)), results, User.objects.create_user("owner"))


def measure(title: str, folder: Path, *arguments: str | Path, **settings: str) -> None:
    started = time.perf_counter()
    command = [sys.executable, "-m", "reliability", *arguments]
    variables = {**os.environ, "RELICAST_DATA": str(folder), **settings}
    with subprocess.Popen(command, env=variables, stdout=subprocess.DEVNULL) as process:
        _pid, status, usage = os.wait4(process.pid, 0)
    assert status == 0, title
    seconds, own = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
    print(f"{title:26}{seconds:9.0f}{own:9.0f}{usage.ru_maxrss / 1024:9.0f}", flush=True)


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 100_000
    url = os.environ.pop("DATABASE_URL", "")
    with tempfile.TemporaryDirectory(prefix="relicast-benchmark-") as name:
        folder = Path(name)
        first, file = folder / "first", folder / "backup.gz"
        # In a process of its own, because a child's peak memory starts from its parent's.
        filling = multiprocessing.Process(target=fill, args=(first, count))
        filling.start()
        filling.join()
        print(f"{count} estimates, {machine()}\n{'':26}{'seconds':>9}{'CPU':>9}{'peak MB':>9}")
        measure("backup from SQLite", first, "backup", file)
        measure("restore into SQLite", folder / "second", "restore", file)
        if url:
            scratch = urlsplit(url)._replace(path=SCRATCH).geturl()
            with psycopg.connect(url, autocommit=True) as server:
                server.execute(f"CREATE DATABASE {SCRATCH}")
                try:
                    measure("restore into PostgreSQL", first, "restore", file, DATABASE_URL=scratch)
                    measure("backup from PostgreSQL", first, "backup", folder / "again.gz", DATABASE_URL=scratch)
                finally:
                    server.execute(f"DROP DATABASE {SCRATCH}")
        sizes = [path.stat().st_size / 1e6 for path in (first / "relicast.sqlite3", file)]
        print("The SQLite database has {:.0f} MB, and the backup {:.0f} MB.".format(*sizes))


if __name__ == "__main__":
    main()
