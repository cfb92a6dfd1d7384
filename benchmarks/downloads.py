"""Times downloads on a real server: `python -m benchmarks.downloads`. It needs Linux's /proc."""

import os
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from benchmarks.architecture import random_architecture
from benchmarks.harness import database_setting, install, median_seconds, timed
from benchmarks.pages import ANSWERS
from benchmarks.server import Client, Server, children, megabytes, serving

FORMATS = ("pdf", "docx", "xlsx")
TARGET, ROUNDS = 1.5, 15


def cases() -> dict[str, list[dict[str, Any]]]:
    blocks = {f"Block {place}": {"lambda": 1e-6 * (1 + place % 7), "mttr": 4} for place in range(2000)}
    pairs = [{"parallel": list(blocks)[place : place + 2]} for place in range(0, len(blocks), 2)]
    programs = {name: {"program": {"lines": 1000 + place}, "mttr": 1} for place, name in enumerate(blocks)}
    return {
        "one program": [ANSWERS],
        "50-way comparison": [ANSWERS | {"testing": 10 + place} for place in range(50)],
        "2,000 blocks": [{"kind": "system", "blocks": blocks, "structure": {"series": pairs}}],
        "2,000 programs": [{"kind": "system", "blocks": programs, "structure": {"series": pairs}}],
        "1,000 components": [random_architecture(1000, 3000)],
    }


def share_links(projects: dict[str, list[dict[str, Any]]]) -> Iterator[tuple[str, str]]:
    from coefficients_admin.selectors import current_edition
    from estimates import services
    from estimates.accounts.models import User
    from estimates.pages.sharing.services import create_share

    owner = User.objects.create_user("owner")
    for name, documents in projects.items():
        project = services.create_project(owner=owner, name=name)
        estimates = [
            services.create_estimate(project=project, author=owner, name="", document=one, edition=current_edition())
            for one in documents
        ]
        yield name, create_share(project=project, estimates=estimates, author=owner).get_absolute_url()


def time_download(server: Server, path: str) -> str:
    with ThreadPoolExecutor(1) as pool:
        pending, peak = pool.submit(timed, lambda: Client(server).get(path)), 0.0
        while not pending.done():
            makers = [child for worker in server.workers for child in children(worker)]
            peak = max([peak, *(megabytes(maker, peak=True) for maker in makers)])
            time.sleep(0.02)
    return f"{pending.result():5.1f} s {peak:4.0f} MB"


def against_rendering(server: Server, programs: dict[str, dict[str, Any]], links: dict[str, str], style: str) -> float:
    """Returns a PDF's time through the server over its rendering here. Each is of a new program, so no cache helps."""
    from estimates.pages.downloads.job import DownloadJob
    from estimates.pages.downloads.render import make_here
    from reliability.engine.editions.bundled import bundled_edition
    from reliability.engine.evaluation import evaluate

    paths = (f"{links[name]}report.pdf?style={style}" for name in programs)
    stored = [
        {"name": "Baseline", "document": one, "result": evaluate(one, bundled_edition()).to_json()}
        for one in programs.values()
    ]
    jobs = (
        DownloadJob("pdf", "en", [one], "2026-01-01", name, style=style)
        for name, one in zip(programs, stored, strict=True)
    )
    sides = {"served": lambda: Client(server).get(next(paths)), "rendered": lambda: make_here(next(jobs))}
    seconds = median_seconds(sides, ROUNDS)
    ratio = seconds["served"] / seconds["rendered"]
    print(f"A program's {style} PDF: {seconds['served']:.2f} s, {ratio:.2f} × its rendering (target {TARGET})")
    return ratio


def main() -> None:
    # The process that makes downloads has the same setting.
    os.environ["MPL_IGNORE_SYSTEM_FONTS"] = "1"
    install()
    programs = {f"Program {place}": ANSWERS | {"testing": 10 + place} for place in range(2 * ROUNDS)}
    links = dict(share_links(cases() | {name: [one] for name, one in programs.items()}))
    with serving(**database_setting()) as server:
        server.keep_one_worker()
        print("A worker's first PDF:", time_download(server, links["one program"] + "report.pdf?language=ru"))
        ratios = [against_rendering(server, programs, links, style) for style in ("plain", "gost")]
        print("Time, and the peak memory of the process that makes the file:", *FORMATS)
        for name in cases():
            print(f"{name:20}", *(time_download(server, f"{links[name]}report.{one}") for one in FORMATS), sep="   ")
    sys.exit(max(ratios) > TARGET)


if __name__ == "__main__":
    main()
