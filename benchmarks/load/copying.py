"""Times one person's saves while others copy a project of 5,000 revisions, and checks that each copy is whole."""

import itertools
import statistics
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.harness import cookies_of, timed
from benchmarks.load.crowd import SAVE, Person
from benchmarks.load.seeding import Organisation
from benchmarks.server import Client, Failure, Server
from estimates import services
from estimates.models import Estimate, Project, Revision

_ESTIMATES, _REVISIONS_EACH = 100, 50
_COPIES_AT_ONCE = (1, 5)


def measure(server: Server, organisation: Organisation) -> None:
    owner, other = organisation.prolific, organisation.people[-1]
    project = services.store(project=services.new_project("Copied"), author=owner, revisions=_revisions(organisation))
    estimate = Estimate.objects.filter(project__memberships__user=other).latest("created_at").pk
    sizes = itertools.count(7_000_000)
    print(f"\nAnother person's saves while {_ESTIMATES * _REVISIONS_EACH:,} revisions are copied (target: under 1 s)")
    print(f"{'copies':>6}{'copying s':>11}{'saves':>7}{'median s':>10}{'worst s':>9}")
    for count in _COPIES_AT_ONCE:
        person = Person(server, other, [], [], sizes)
        clients = [Client(server, {"Cookie": cookies_of(owner)}) for _copy in range(count)]
        with ThreadPoolExecutor(count) as pool:
            copies = [pool.submit(timed, partial(_copy, client, project)) for client in clients]
            while not all(copy.done() for copy in copies):
                person.save(estimate)
        seconds, waits = max(copy.result() for copy in copies), person.waits[SAVE]
        print(f"{count:6}{seconds:11.1f}{len(waits):7}{statistics.median(waits):10.2f}{max(waits):9.2f}")
    copied = Revision.objects.filter(estimate__project__name__startswith="Copied (").count()
    if copied != sum(_COPIES_AT_ONCE) * _ESTIMATES * _REVISIONS_EACH:
        raise Failure(f"The copies hold {copied} revisions")


def _copy(client: Client, project: Project) -> None:
    client.post(f"{project.get_absolute_url()}copy/", {})


def _revisions(organisation: Organisation) -> Iterator[Revision]:
    fields = ("document", "result", "edition_id", "engine_version", "author_id")
    samples = list(Revision.objects.filter(estimate__project=organisation.long_project).values(*fields)[:_ESTIMATES])
    for sample in samples:
        estimate = Estimate(name="Sample")
        yield from (Revision(estimate=estimate, number=place + 1, **sample) for place in range(_REVISIONS_EACH))
