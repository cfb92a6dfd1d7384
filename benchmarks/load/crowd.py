"""Has fifty people save, compare and open links at once with no pause, and then checks what they were told."""

import itertools
import random
import re
import statistics
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from uuid import UUID, uuid4

from django.db.models import Count, F, Max

from benchmarks.harness import cookies_of, timed
from benchmarks.load.seeding import Organisation
from benchmarks.server import Client, Failure, Server
from estimates import services
from estimates.accounts.models import User
from estimates.models import Estimate, Membership, Revision, Role

PEOPLE, SECONDS = 50, 20
SAVE = "The Save button alone"
_COMMON_ESTIMATES = 5
_CONFLICT = "This estimate was saved again while you were editing"


@dataclass(frozen=True)
class Save:
    estimate: UUID
    # One more than that of the revision which the person saw, or a save has overwritten another unseen.
    number: int
    author: int
    # No two saves have the same size.
    lines: int


class Person:
    def __init__(self, server: Server, user: User, common: list[UUID], links: list[str], sizes: Iterator[int]) -> None:
        self._client, self._user = Client(server, {"Cookie": cookies_of(user)}), user
        self._common, self._links, self._sizes = common, links, sizes
        self._own = list(Estimate.objects.filter(project__memberships__user=user).values_list("project", "pk"))
        self._chance = random.Random(user.pk)
        self.acknowledged: list[Save] = []
        self.conflicts = 0
        self.waits: dict[str, list[float]] = defaultdict(list)

    def work(self, until: float) -> None:
        choose, get = self._chance.choice, self._client.get
        jobs = {
            "Edit, save and see the report": lambda: self.save(choose(self._own)[1]),
            "The same, on a common estimate": lambda: self.save(choose(self._common)),
            "Compare ten": lambda: get(f"/projects/{choose(self._own)[0]}/compare/"),
            "Open a link": lambda: get(choose(self._links)),
        }
        while time.monotonic() < until:
            name = choose(list(jobs))
            self.waits[name].append(timed(jobs[name]))

    def save(self, estimate: UUID) -> None:
        report, lines = f"/estimates/{estimate}/", next(self._sizes)
        draft = f"?draft={uuid4()}"
        step, check = f"{report}edit/program/{draft}", f"{report}edit/check/{draft}"
        seen = _hidden_number(self._client.get(step).text, "base")
        answers = {"signed_in": 1, "base": seen, "lines": lines, "lines~low": "", "lines~high": ""}
        self._client.post(step, answers, 204, **{"HX-Request": "true"})
        started = time.perf_counter()
        shown = self._client.post(step, answers | {"go": "report"}).location
        self.waits[SAVE].append(time.perf_counter() - started)
        if shown == check:
            self.conflicts += 1
            if _CONFLICT not in (page := self._client.get(check).text):
                raise Failure(f"{check} does not tell of the conflict")
            seen = _hidden_number(page, "latest")
            shown = self._client.post(check, {"signed_in": 1, "go": "replace", "latest": seen}).location
        if shown == check:
            self.conflicts += 1
            self._client.post(check, {"signed_in": 1, "go": "discard"})
        elif shown == report:
            self.acknowledged.append(Save(estimate, seen + 1, self._user.pk, lines))
            self._client.get(report)
        else:
            raise Failure(f"A save of {estimate} led to {shown}")


def _hidden_number(page: str, name: str) -> int:
    if not (found := re.search(rf'name="{name}" value="(\d+)"', page)):
        raise Failure(f"The wizard's page has no “{name}”")
    return int(found[1])


def measure(server: Server, organisation: Organisation, links: list[str]) -> None:
    project = services.create_project(owner=organisation.prolific, name="Common")
    common = [organisation.add_estimate(project).pk for _estimate in range(_COMMON_ESTIMATES)]
    users, sizes = organisation.people[:PEOPLE], itertools.count(5_000_000)
    people = [Person(server, user, common, links, sizes) for user in users]
    Membership.objects.bulk_create(Membership(project=project, user=user, role=Role.EDITOR) for user in users)
    last_before = Revision.objects.latest("pk").pk

    until = time.monotonic() + SECONDS
    with ThreadPoolExecutor(PEOPLE) as pool:
        list(pool.map(lambda person: person.work(until), people))

    acknowledged = [save for person in people for save in person.acknowledged]
    conflicts = sum(person.conflicts for person in people)
    check_stored(acknowledged, last_before)
    if not acknowledged or not conflicts:
        raise Failure("There was no save or no conflict, so the run shows nothing")
    print(f"\n{PEOPLE} people for {SECONDS} s: {len(acknowledged)} saves, all stored; {conflicts} conflicts; no error")
    print(f"{'':32}{'times':>7}{'median s':>10}{'worst s':>9}{'ratio':>7}")
    for name in sorted({name for person in people for name in person.waits}):
        waits = [wait for person in people for wait in person.waits[name]]
        median, worst = statistics.median(waits), max(waits)
        print(f"{name:32}{len(waits):7}{median:10.2f}{worst:9.2f}{worst / median:7.1f}")
    print("The target is a worst save of at most twice the median.")


def check_stored(acknowledged: list[Save], last_before: int) -> None:
    """Checks that the revisions after `last_before` are the acknowledged saves, and each estimate's last is shown."""
    new = Revision.objects.filter(pk__gt=last_before)
    rows = new.values_list("estimate", "number", "author", "document")
    stored, told = Counter(Save(*row[:3], row[3]["lines"]) for row in rows), Counter(acknowledged)
    if stored != told:
        raise Failure(f"Acknowledged but not stored: {list(told - stored)}. Stored unasked: {list(stored - told)}.")
    saved = Estimate.objects.filter(pk__in=new.values("estimate"))
    counted = saved.annotate(last=Max("revisions__number"), count=Count("revisions"))
    if torn := list(counted.exclude(last=F("current__number"), count=F("last")).values_list("pk", flat=True)):
        raise Failure(f"These estimates have a gap in their history, or do not show its end: {torn}")
