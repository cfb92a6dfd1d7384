"""Has downloads made in another process, so that pages do not wait for the libraries' hold on the GIL.

That process is kept for the next file, since loading the libraries takes several times as long as making one.
"""

import atexit
import errno
import hashlib
import json
import logging
import os
import threading
import time
from pathlib import Path

from django.core.cache import cache

from estimates.accounts.turns import TURNS
from estimates.pages.downloads.job import DownloadJob
from estimates.pages.downloads.renderer import Renderer
from reliability.engine.problems import Problem, Refusal

TIMEOUT_SECONDS = 60
# A class that follows one link asks for the same file, so it is kept for a while.
_KEPT_SECONDS, _MAX_KEPT_BYTES = 600, 1_000_000


class _Spent(threading.local):
    seconds = 0.0


_in_children = _Spent()
_renderer: Renderer | None = None
_in_use = threading.Lock()


class TooSlowError(Exception):
    """Reports that a download was stopped at its time limit."""


def processor_seconds() -> float:
    """Returns the processor time of this thread and of the processes that made its downloads."""
    return time.thread_time() + _in_children.seconds


def make_in_turn(job: DownloadJob, font_cache: Path) -> bytes:
    """Returns a download from the cache, or makes it when the worker's other downloads allow. Raises Busy."""
    key = "download:" + hashlib.sha256(json.dumps(vars(job)).encode()).hexdigest()
    content: bytes | None = cache.get(key)
    if content is None:
        with TURNS.download():
            # It may have been made during the wait.
            if (content := cache.get(key)) is None:
                content = make(job, TIMEOUT_SECONDS, font_cache)
                if len(content) <= _MAX_KEPT_BYTES:
                    cache.set(key, content, _KEPT_SECONDS)
    return content


def make(job: DownloadJob, timeout: float | None = None, font_cache: Path | None = None) -> bytes:
    global _renderer
    with _in_use:
        _retire_if_spent()
        _renderer = _renderer or Renderer(font_cache)
        try:
            outcome = _renderer.make(job, timeout)
        finally:
            _retire_if_spent()
    _in_children.seconds += outcome.seconds
    if outcome.is_late:
        raise TooSlowError
    if not outcome.error:
        return outcome.content
    if outcome.is_disk_full:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    if outcome.has_died or not job.has_unconfirmed_results:
        raise RuntimeError(outcome.error)
    # The fault may yet be ours, and then this is its only trace.
    logging.getLogger("relicast").info("A download was refused for its unconfirmed result. %s", outcome.error)
    raise Refusal(Problem("unprintable_result"))


def _retire_if_spent() -> None:
    if _renderer and not _renderer.is_usable:
        retire()


@atexit.register
def retire() -> None:
    """Ends the process that makes downloads, if there is one. The next download starts another."""
    global _renderer
    ending, _renderer = _renderer, None
    if ending:
        ending.close()
