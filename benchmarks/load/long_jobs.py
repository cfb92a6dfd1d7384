"""Measures what the longest jobs that a user may start do to another user's page, and to the worker's memory."""

import json
import random
import statistics
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.batches import table
from benchmarks.downloads import cases
from benchmarks.harness import cookies_of, timed
from benchmarks.impact import random_program
from benchmarks.load.seeding import Organisation
from benchmarks.server import Client, Server, megabytes
from coefficients_admin.selectors import current_edition
from estimates import services
from estimates.models import Project
from estimates.pages.sharing.services import create_share
from estimates.pages.transfer.exporting import export_project
from estimates.pages.transfer.schema import MAX_REVISIONS
from reliability.engine.limits import MAX_DOCUMENTS, MAX_FILE_BYTES

TARGET_MEGABYTES = 300
_LARGE_LINKS = 6
_DOWNLOADERS, _IDLE_PAGES, _PAUSE_SECONDS = 8, 10, 0.05

Jobs = dict[str, Callable[[], object]]


def measure(server: Server, organisation: Organisation) -> None:
    peaks = ", ".join(f"{megabytes(worker, peak=True):.0f}" for worker in server.workers)
    print(f"\nThe workers' peak memory so far: {peaks} MB (target: under {TARGET_MEGABYTES})")
    # With one left, every job and the other user's page meet in the same process.
    server.keep_one_worker()
    connect = partial(Client, server, {"Cookie": cookies_of(organisation.prolific)})
    open_page = partial(Client(server, {"Cookie": cookies_of(organisation.people[0])}).get, "/projects/")
    jobs = _large_reports(connect, organisation) | _downloads(connect, organisation.long_project)
    jobs |= _batch(connect()) | _imports(connect(), organisation)

    def wait_for_page() -> float:
        time.sleep(_PAUSE_SECONDS)
        return timed(open_page)

    print("Long jobs in one worker, another user's list of projects meanwhile, and the worker's memory")
    print(f"{'':32}{'job s':>7}{'idle ms':>9}{'busy ms':>9}{'ratio':>7}{'worst ms':>10}{'MB':>6}{'peak':>6}")
    for name, job in jobs.items():
        idle = statistics.median(wait_for_page() for _page in range(_IDLE_PAGES))
        with ThreadPoolExecutor(1) as pool:
            running, waits = pool.submit(timed, job), [wait_for_page()]
            while not running.done():
                waits.append(wait_for_page())
        busy = statistics.median(waits)
        # It may have been replaced since the last job.
        server.wait_for_workers(1)
        (worker,) = server.workers
        print(
            f"{name:32}{running.result():7.1f}{idle * 1000:9.1f}{busy * 1000:9.1f}{busy / idle:7.1f}"
            f"{max(waits) * 1000:10.0f}{megabytes(worker):6.0f}{megabytes(worker, peak=True):6.0f}"
        )


def _large_reports(connect: Callable[[], Client], organisation: Organisation) -> Jobs:
    owner, edition = organisation.prolific, current_edition()
    project = services.create_project(owner=owner, name="Large")
    estimates = [
        services.create_estimate(project=project, author=owner, document=cases()[name][0], edition=edition)
        for name in ("2,000 blocks", "1,000 components")
    ]

    links = [
        create_share(project=project, estimates=[estimate], author=owner).get_absolute_url()
        for _link in range(_LARGE_LINKS)
        for estimate in estimates
    ]

    def view_all() -> None:
        client = connect()
        for link in links:
            client.get(link)

    return {f"{len(links)} of the largest reports": view_all}


def _downloads(connect: Callable[[], Client], project: Project) -> Jobs:
    path, short = f"/projects/{project.pk}/compare/report.pdf", f"/estimates/{project.estimates.all()[0].pk}/report.pdf"

    def together() -> None:
        with ThreadPoolExecutor(_DOWNLOADERS) as pool:
            list(pool.map(lambda _place: connect().get(short, expected=(200, 429)), range(_DOWNLOADERS)))

    return {
        "A PDF of 50 programs": lambda: connect().get(path),
        f"{_DOWNLOADERS} PDFs asked for at once": together,
    }


def _batch(client: Client) -> Jobs:
    content, url = table(MAX_DOCUMENTS), ""

    def upload() -> None:
        nonlocal url
        url = client.upload("/batches/", "programs.csv", content).location

    def estimate() -> None:
        step = partial(client.post, f"{url}step/", {"intervals": "on"}, 200, Accept="application/json")
        while json.loads(step().text)["done"] < MAX_DOCUMENTS:
            pass

    def download(ending: str) -> None:
        client.get(f"{url}results.{ending}")

    return {
        "10,000 rows: upload": upload,
        "10,000 rows: estimating": estimate,
        **{f"10,000 rows: {ending.upper()}": partial(download, ending) for ending in ("csv", "xlsx", "json")},
    }


def _imports(client: Client, organisation: Organisation) -> Jobs:
    """Returns two imports: a file at the limit of size, and one with no results at the limit of revisions."""
    project = services.create_project(owner=organisation.prolific, name="Exported")
    organisation.add_estimate(project)
    file = json.loads(export_project(project))
    # Or the import would first ask what to do with a project that is here already.
    services.set_deleted(item=project, deleted=True, author=organisation.prolific)
    (estimate,) = file["estimates"]
    (revision,), chance = estimate["revisions"], random.Random(1)

    def written(revisions: list[dict[str, object]], name: str = "Largest") -> bytes:
        estimates = [estimate | {"id": f"{place:04}", "revisions": [one]} for place, one in enumerate(revisions)]
        return json.dumps(
            file | {"name": name, "estimates": estimates}, ensure_ascii=False, separators=(",", ":")
        ).encode()

    empty = len(written([]))
    largest = written([revision] * ((MAX_FILE_BYTES - empty) // (len(written([revision])) - empty + 1)))
    longest = written(
        [revision | {"document": random_program(chance), "result": None} for _revision in range(MAX_REVISIONS)],
        "Longest",
    )
    send = partial(client.upload, "/projects/import/", "project.relicast.json")
    return {"Import of 10 MB": partial(send, largest), "Import of 5,000 revisions": partial(send, longest)}
