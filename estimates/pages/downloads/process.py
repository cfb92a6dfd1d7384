"""Makes each download in a process of its own, so that the libraries' memory and their hold on the GIL end with it."""

import errno
import hashlib
import json
import logging
import os
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.core.cache import cache
from filelock import FileLock

from estimates.accounts.turns import TURNS
from estimates.pages.downloads.job import DownloadJob
from reliability.child_process import child_environment, command_to_call
from reliability.engine.problems import Problem, Refusal

TIMEOUT_SECONDS = 60
# The second file is made once the first is locked, so that a new folder is not taken for an abandoned one.
_FOLDER_PREFIX, _LOCK, _LOCKED = "relicast-download-", "lock", "locked"
# A class that follows one link asks for the same file, so it is kept for a while.
_KEPT_SECONDS, _MAX_KEPT_BYTES = 600, 1_000_000


class _Spent(threading.local):
    seconds = 0.0


_in_children = _Spent()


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
        with _turn():
            # It may have been made during the wait.
            if (content := cache.get(key)) is None:
                content = make(job, TIMEOUT_SECONDS, font_cache)
                if len(content) <= _MAX_KEPT_BYTES:
                    cache.set(key, content, _KEPT_SECONDS)
    return content


@contextmanager
def _turn() -> Iterator[None]:
    with TURNS.download():
        started = _children_seconds()
        try:
            yield
        finally:
            _in_children.seconds += _children_seconds() - started


def _children_seconds() -> float:
    """Returns the processor time of child processes. Windows does not tell it, so there the clock stands in."""
    times = os.times()
    return time.monotonic() if os.name == "nt" else times.children_user + times.children_system


@contextmanager
def _scratch_folder() -> Iterator[str]:
    """Gives a temporary folder, which is locked for as long as this process uses it and lives."""
    remove_abandoned_folders()
    with tempfile.TemporaryDirectory(prefix=_FOLDER_PREFIX) as folder, FileLock(Path(folder, _LOCK)):
        Path(folder, _LOCKED).touch()
        yield folder


def remove_abandoned_folders() -> None:
    """Removes the folders of downloads that were killed together with whatever had started them."""
    for marker in Path(tempfile.gettempdir()).glob(f"{_FOLDER_PREFIX}*/{_LOCKED}"):
        # The lock of one that is in use is refused with a TimeoutError.
        with suppress(OSError):
            with FileLock(marker.with_name(_LOCK), blocking=False):
                marker.unlink(missing_ok=True)
            shutil.rmtree(marker.parent)


def make(job: DownloadJob, timeout: float | None = None, font_cache: Path | None = None) -> bytes:
    with _scratch_folder() as folder:
        # It gets a data folder of its own, and so knows neither the database nor the secret key.
        environment = child_environment() | {
            "RELICAST_DATA": folder,
            "TMPDIR": folder,
            "DJANGO_SETTINGS_MODULE": "reliability.settings",
            "MPLCONFIGDIR": str(font_cache or folder),
            "MPLBACKEND": "svg",
            "MPL_IGNORE_SYSTEM_FONTS": "1",
        }
        try:
            finished = subprocess.run(
                [*command_to_call("estimates.pages.downloads.child", "main"), str(timeout or 0), folder],
                input=json.dumps(vars(job)).encode(),
                capture_output=True,
                cwd=folder,
                env=environment,
                timeout=timeout,
            )
        except subprocess.TimeoutExpired:
            raise TooSlowError from None
    if not finished.returncode:
        return finished.stdout
    if finished.returncode == errno.ENOSPC:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    cause = f"Exit status {finished.returncode}: {finished.stderr.decode(errors='replace')}"
    if finished.returncode < 0 or not job.has_unconfirmed_results:
        raise RuntimeError(cause)
    # The fault may yet be ours, and then this is its only trace.
    logging.getLogger("relicast").info("A download was refused for its unconfirmed result. %s", cause)
    raise Refusal(Problem("unprintable_result"))
