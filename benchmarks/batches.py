"""Tables of programs by command and on the web: `python -m benchmarks.batches`."""

import contextlib
import io
import random
import statistics
import tempfile
import threading
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.harness import install, median_seconds
from reliability.cli import main
from reliability.engine.bundled import bundled_edition
from reliability.reading.program_columns import choices
from reliability.reading.table_writer import write_csv

SMALL, LARGE = 1_000, 10_000
KEYED = ("area", "organisation", "team", "complexity", "novelty", "tools", "reuse")


def table(size: int) -> bytes:
    """Eleven columns, and no two rows alike. Every row has a requirement, and every other one a range."""
    chance, keys = random.Random(0), [list(choices(bundled_edition(), column)) for column in KEYED]
    rows: list[list[str | float]] = [["name", "lines", *KEYED, "testing", "requirement.mttf"]]
    for number in range(size):
        Q = chance.randint(20, 100)
        testing = f"{Q // 2}..{Q}..{Q * 2}" if number % 2 else Q
        rows.append([f"Program {number}", chance.randint(1000, 900_000), *map(chance.choice, keys), testing, 24])
    return write_csv(rows)


def command(path: Path, *options: str) -> None:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main(["estimate", str(path), "--language", "en", *options]) == 0


def by_command(folder: Path) -> None:
    paths = {size: folder / f"{size}.csv" for size in (SMALL, LARGE)}
    for size, path in paths.items():
        path.write_bytes(table(size))
    seconds = median_seconds({str(size): partial(command, path, "--csv") for size, path in paths.items()}, 3)
    small, large = seconds.values()
    print(f"10,000 rows to CSV / 1,000: {large:.2f} s against {small:.2f} s, ratio {large / small:.1f} (target: 12)")
    for title, options in {"as JSON": ["--json"], "with intervals": ["--csv", "--intervals"]}.items():
        print(f"10,000 rows {title}: {timed(partial(command, paths[LARGE], *options)):.2f} s")


def timed(job: Callable[[], object]) -> float:
    started = time.perf_counter()
    job()
    return time.perf_counter() - started


def on_the_web() -> None:
    """Each stage runs in a thread of one process, as in a worker, while another user opens a page again and again."""
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.db import connection
    from django.test import Client

    from estimates.accounts.models import User
    from estimates.batches.models import Batch
    from reliability.static_files import collect_if_changed

    collect_if_changed()
    uploader, other = Client(SERVER_NAME="localhost"), Client(SERVER_NAME="localhost")
    for name, client in {"uploader": uploader, "other": other}.items():
        client.force_login(User.objects.create_user(name))

    def open_page() -> None:
        assert other.get("/projects/").status_code == 200

    def url() -> str:
        return Batch.objects.get().get_absolute_url()

    def estimate() -> None:
        while (progress := uploader.post(url() + "step/", HTTP_ACCEPT="application/json").json())["done"] < LARGE:
            assert progress["total"] == LARGE

    def download(ending: str) -> None:
        assert uploader.get(f"{url()}results.{ending}").status_code == 200

    def alone(job: Callable[[], Any]) -> None:
        job()
        connection.close()

    file = SimpleUploadedFile("programs.csv", table(LARGE))
    stages: dict[str, Callable[[], Any]] = {
        "upload": lambda: uploader.post("/batches/", {"file": file}),
        "estimating": estimate,
        "CSV": partial(download, "csv"),
        "XLSX": partial(download, "xlsx"),
    }
    idle = statistics.median(timed(open_page) for _round in range(50))
    print(f"Another user's page, on an idle worker: {idle * 1000:.1f} ms")
    for name, job in stages.items():
        worker, waits, started = threading.Thread(target=alone, args=[job]), [], time.perf_counter()
        worker.start()
        while worker.is_alive():
            waits.append(timed(open_page))
            worker.join(0.1)
        page = f"{statistics.median(waits) * 1000:.1f} ms, at worst {max(waits) * 1000:.0f}"
        print(f"10,000 rows, {name}: {time.perf_counter() - started:.1f} s; the page meanwhile: {page}")


if __name__ == "__main__":
    install()
    with tempfile.TemporaryDirectory() as scratch:
        by_command(Path(scratch))
    on_the_web()
