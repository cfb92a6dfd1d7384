"""Shares a worker's threads among people, so that one person's long jobs never stall another's page."""

import math
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from http import HTTPStatus

from django.http import HttpResponse
from django.utils.translation import ngettext

from reliability.server import LONG_JOB_THREADS

MAX_WAIT_SECONDS: float = 60
RETRY_SECONDS = 5
# More than one, so that a person's pages still open during their own import.
_REQUESTS_AT_ONCE = 2
_RECHECK_SECONDS = 0.1


class Throttled(Exception):
    """Reports that somebody has used up an allowance, and must wait for so many seconds."""

    def __init__(self, seconds: float) -> None:
        self.seconds = max(1, math.ceil(seconds))

    @property
    def message(self) -> str:
        minutes = math.ceil(self.seconds / 60)
        return ngettext(
            "There have been too many requests from your address. Try again in {count} minute.",
            "There have been too many requests from your address. Try again in {count} minutes.",
            minutes,
        ).format(count=minutes)

    def mark(self, response: HttpResponse) -> HttpResponse:
        response.status_code, response["Retry-After"] = HTTPStatus.TOO_MANY_REQUESTS, self.seconds
        return response


class Busy(Throttled):
    """Reports that a job is turned away, since the worker has no thread to spare while it waits."""

    def __init__(self) -> None:
        super().__init__(RETRY_SECONDS)


@dataclass(eq=False)
class _Job:
    person: str
    is_download: bool
    # Once it has waited this many seconds behind the person's other requests, those count as long jobs.
    patience: float = 0
    arrived: float = field(default_factory=lambda: time.monotonic())
    is_running: bool = False


class Turns:
    """Runs two requests of each person at a time, and one download in all. The others wait, holding their threads.

    Long jobs may hold only some of the threads. Past that, whoever has the most loses the one that came last.
    """

    def __init__(self) -> None:
        self._changed = threading.Condition()
        # By thread, in the order of their turns.
        self.jobs: dict[int, _Job] = {}

    @contextmanager
    def request(self, person: str, patience: float = 1) -> Iterator[None]:
        """Waits for the person's turn, unless this thread has one already. Raises Busy."""
        if threading.get_ident() in self.jobs:
            yield
            return
        with self._turn(_Job(person, False, patience)):
            yield

    @contextmanager
    def download(self) -> Iterator[None]:
        """Gives up the request's turn, so that the person's pages go on, and waits for a download's. Raises Busy."""
        with self._changed:
            request = self.jobs.pop(threading.get_ident(), None)
        with self._turn(_Job(request.person if request else "", True)):
            yield

    @contextmanager
    def _turn(self, job: _Job) -> Iterator[None]:
        try:
            self._wait(job)
            yield
        finally:
            with self._changed:
                self.jobs.pop(threading.get_ident(), None)
                if job.is_running:
                    # Sends the person to the back of the queue, so that people's downloads alternate.
                    self.jobs = dict(sorted(self.jobs.items(), key=lambda held: held[1].person == job.person))
                self._changed.notify_all()

    def _wait(self, job: _Job) -> None:
        with self._changed:
            self.jobs[threading.get_ident()] = job
            self._changed.notify_all()
            while not self._may_run(job):
                if job is self._one_too_many() or time.monotonic() - job.arrived > MAX_WAIT_SECONDS:
                    raise Busy
                self._changed.wait(_RECHECK_SECONDS)
            job.is_running = True

    def _may_run(self, job: _Job) -> bool:
        rivals = [
            other
            for other in self.jobs.values()
            if other.is_download == job.is_download and (job.is_download or other.person == job.person)
        ]
        rivals.sort(key=lambda other: not other.is_running)
        return rivals.index(job) < (1 if job.is_download else _REQUESTS_AT_ONCE)

    def _one_too_many(self) -> _Job | None:
        now = time.monotonic()
        waiting = [job for job in self.jobs.values() if not job.is_running]
        slow = {job.person for job in waiting if not job.is_download and now - job.arrived > job.patience}
        held = Counter(job.person for job in self.jobs.values() if job.is_download or job.person in slow)
        if held.total() <= LONG_JOB_THREADS:
            return None
        long_jobs = [job for job in reversed(waiting) if job.is_download or job.person in slow]
        # A download goes before a request, since its page asks again by itself.
        return max(long_jobs, key=lambda job: (held[job.person], job.is_download, job.arrived), default=None)


TURNS = Turns()
