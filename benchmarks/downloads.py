"""Times downloads on a real server, and pages meanwhile: `python -m benchmarks.downloads`. It needs Linux's /proc."""

import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

from benchmarks.architecture import random_architecture
from benchmarks.harness import machine
from benchmarks.pages import ANSWERS
from reliability.cli.options import set_up_django

FORMATS = ("pdf", "docx", "xlsx")
PAGE_SECONDS, CROWD = 4, 8


def cases() -> dict[str, list[dict[str, Any]]]:
    blocks = {f"Block {place}": {"lambda": 1e-6 * (1 + place % 7), "mttr": 4} for place in range(2000)}
    pairs = [{"parallel": list(blocks)[place : place + 2]} for place in range(0, len(blocks), 2)]
    return {
        "one program": [ANSWERS],
        "50-way comparison": [ANSWERS | {"testing": 10 + place} for place in range(50)],
        "2,000 blocks": [{"kind": "system", "blocks": blocks, "structure": {"series": pairs}}],
        "1,000 components": [random_architecture(1000, 3000)],
    }


def share_links() -> Iterator[tuple[str, str]]:
    from coefficients_admin.selectors import current_edition
    from estimates import services
    from estimates.accounts.models import User
    from estimates.sharing.services import create_share
    from reliability.startup import migrate

    migrate()
    owner = User.objects.create_user("owner")
    for name, documents in cases().items():
        project = services.create_project(owner=owner, name=name)
        estimates = [
            services.create_estimate(project=project, author=owner, name="", document=one, edition=current_edition())
            for one in documents
        ]
        yield name, create_share(project=project, estimates=estimates, author=owner).get_absolute_url()


def fetch(url: str) -> tuple[int, float]:
    """The status, and the seconds that it took."""
    started = time.perf_counter()
    try:
        with build_opener(ProxyHandler({})).open(Request(url), timeout=150) as response:
            response.read()
        return response.status, time.perf_counter() - started
    except HTTPError as error:
        return error.code, time.perf_counter() - started


def children(parent: int) -> list[int]:
    with suppress(OSError):
        return [
            int(one) for path in Path(f"/proc/{parent}/task").glob("*/children") for one in path.read_text().split()
        ]
    return []


def peak_megabytes(process: int) -> float:
    with suppress(OSError):
        if found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text()):
            return int(found[1]) / 1024
    return 0


def time_download(url: str, workers: list[int]) -> str:
    with ThreadPoolExecutor(1) as pool:
        pending, peak = pool.submit(fetch, url), 0.0
        while not pending.done():
            peak = max([peak, *(peak_megabytes(child) for worker in workers for child in children(worker))])
            time.sleep(0.02)
    status, seconds = pending.result()
    assert status == 200, (url, status)
    return f"{seconds:5.1f} s {peak:4.0f} MB"


def page_times(page: str, download: str, downloaders: int) -> list[float]:
    stop = threading.Event()

    def keep_downloading() -> None:
        while not stop.is_set():
            if fetch(download)[0] != 200:
                stop.wait(1)

    seconds, ends = [], time.monotonic() + PAGE_SECONDS
    with ThreadPoolExecutor(CROWD) as pool:
        for _downloader in range(downloaders):
            pool.submit(keep_downloading)
        try:
            while time.monotonic() < ends:
                seconds.append(fetch(page)[1])
        finally:
            stop.set()
    return seconds


def measure(address: str, server: int, links: dict[str, str]) -> None:
    page = address + links["one program"]
    for _warming in range(20):
        fetch(page)
    fetch(page + "report.pdf")
    workers = children(server)
    print(f"Largest worker, before: {max(map(peak_megabytes, workers)):.0f} MB")
    print("Time, and the peak memory of the process that makes the file:", *FORMATS)
    for name, link in links.items():
        print(f"{name:20}", *(time_download(f"{address}{link}report.{one}", workers) for one in FORMATS), sep="   ")
    times: dict[int, list[float]] = {0: [], 1: [], CROWD: []}
    for downloaders in [*times] * 2:
        times[downloaders] += page_times(page, page + "report.pdf", downloaders)
    for downloaders, seconds in times.items():
        median, tail = statistics.median(seconds), statistics.quantiles(seconds, n=20)[-1]
        ratio = median / statistics.median(times[0])
        print(
            f"A page beside {downloaders} downloading: median {median * 1e3:.1f} ms (×{ratio:.2f}), "
            f"95% {tail * 1e3:.1f} ms, worst {max(seconds) * 1e3:.0f} ms"
        )
    print(f"Largest worker, after: {max(map(peak_megabytes, workers)):.0f} MB")


def main() -> None:
    print(machine())
    with tempfile.TemporaryDirectory(prefix="relicast-benchmark-") as folder:
        os.environ["RELICAST_DATA"] = folder
        for name in ("DATABASE_URL", "RELICAST_URL"):
            os.environ.pop(name, None)
        set_up_django()
        links = dict(share_links())
        command = [sys.executable, "-m", "reliability", "serve", "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                measure(re.findall(r"http://[\d.:]+", server.stdout.readline())[0], server.pid, links)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
