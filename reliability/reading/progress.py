"""Declares the callbacks through which a reader reports its progress and its notes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from reliability.engine.problems import Problem
from reliability.engine.time_limit import check_time

# Takes how many items are done, and how many there are. It may raise Refusal to stop the work.
Progress = Callable[[int, int], None]


def no_progress(done: int, total: int) -> None:
    pass


# Called with each note on how a file was read.
Notify = Callable[[Problem], None]


def no_notice(note: Problem) -> None:
    pass


_watcher: ContextVar[Progress] = ContextVar("watcher", default=no_progress)


@contextmanager
def watching_files(progress: Progress) -> Iterator[None]:
    """Tells `progress` how many bytes of a table have been read, whichever import reads it."""
    token = _watcher.set(progress)
    try:
        yield
    finally:
        _watcher.reset(token)


def report_reading(done: int, total: int) -> None:
    check_time()
    _watcher.get()(done, total)
