"""Keeps a request's long work bounded, and out of the way of other people's pages."""

import time

from reliability.engine.problems import Problem, Refusal

MOST_SECONDS = 30
# Work goes on for this long before other threads get a turn.
_TURN = 0.0005


class Pace:
    """A `Progress` to call between items. It counts the thread's own processor time, so load makes no file fail."""

    def __init__(self, most_seconds: float | None = None) -> None:
        self.most_seconds = MOST_SECONDS if most_seconds is None else most_seconds
        self._started, self._rested = time.thread_time(), time.monotonic()

    def __call__(self, done: int = 0, total: int = 0) -> None:
        if time.monotonic() - self._rested < _TURN:
            return
        # A thread that is back from the database would otherwise wait 5 ms for the interpreter after each query.
        time.sleep(1e-6)
        self._rested = time.monotonic()
        if time.thread_time() - self._started > self.most_seconds:
            raise Refusal(Problem("too_much_work", {"seconds": self.most_seconds}))
