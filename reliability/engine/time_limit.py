"""Limits processor time. Long loops call `check_time` between items, which does nothing without a limit."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from reliability.engine.problems import Problem, Refusal

MAX_SECONDS: float = 30
# The thread's processor time at which work must stop, and the limit that sets it.
_deadline: ContextVar[tuple[float, float] | None] = ContextVar("deadline", default=None)


class OutOfTime(Exception):
    """Stops work that is past the limit. It is no Refusal, or a loop would take it for bad input and go on."""

    def __init__(self, seconds: float) -> None:
        self.problem = Problem("out_of_time", {"seconds": round(seconds)})


@contextmanager
def time_limit(seconds: float | None = None) -> Iterator[None]:
    """Raises Refusal when the time is up. Waiting is not counted, and a limit inside another cannot extend it."""
    outer, allowed = _deadline.get(), MAX_SECONDS if seconds is None else seconds
    own = (time.thread_time() + allowed, allowed)
    token = None if outer and seconds is None else _deadline.set(min(own, outer or own))
    try:
        yield
    except OutOfTime as stopped:
        raise Refusal(stopped.problem) from None
    finally:
        if token:
            _deadline.reset(token)


def extend_time(seconds: float) -> None:
    """Adds to the limit in force, for work that grows with its input."""
    if deadline := _deadline.get():
        _deadline.set((deadline[0] + seconds, deadline[1] + seconds))


def check_time(done: int = 0, total: int = 0) -> None:
    """Raises OutOfTime. It also serves as a `Progress`."""
    if (deadline := _deadline.get()) and time.thread_time() >= deadline[0]:
        raise OutOfTime(deadline[1])
