"""Starts and stops the process that makes downloads, which has neither the database nor the secret key."""

import json
import shutil
import subprocess
import tempfile
import threading
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock

from estimates.pages.downloads.job import DownloadJob
from reliability.child_process import child_environment, command_to_call

# The second file is made once the first is locked, so that a new folder is not taken for an abandoned one.
_FOLDER_PREFIX, _LOCK, _LOCKED = "relicast-download-", "lock", "locked"
# The libraries keep the memory that they have used, so a process ends after one large job or many small ones.
_LARGE_JOB_BYTES, _MAX_JOBS = 100_000, 30


class Outcome(NamedTuple):
    content: bytes
    # Of the processor.
    seconds: float
    # It is a traceback, or how the process ended.
    error: str = ""
    is_disk_full: bool = False
    has_died: bool = False
    is_late: bool = False


class Renderer:
    """Holds one such process, with a temporary folder that is locked for as long as this one uses it and lives."""

    def __init__(self, font_cache: Path | None) -> None:
        remove_abandoned_folders()
        self._jobs_left = _MAX_JOBS
        with ExitStack() as held:
            folder = held.enter_context(tempfile.TemporaryDirectory(prefix=_FOLDER_PREFIX, ignore_cleanup_errors=True))
            held.enter_context(FileLock(Path(folder, _LOCK), thread_local=False))
            self.folder = Path(folder)
            (self.folder / _LOCKED).touch()
            self._log = held.enter_context(tempfile.TemporaryFile(dir=folder))
            # It gets a data folder of its own, and so knows neither the database nor the secret key.
            environment = child_environment() | {
                "RELICAST_DATA": folder,
                "TMPDIR": folder,
                "DJANGO_SETTINGS_MODULE": "reliability.settings",
                "MPLCONFIGDIR": str(font_cache or folder),
                "MPLBACKEND": "svg",
                "MPL_IGNORE_SYSTEM_FONTS": "1",
            }
            self.process = subprocess.Popen(
                [*command_to_call("estimates.pages.downloads.child", "main"), folder],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                cwd=folder,
                env=environment,
            )
            self._held = held.pop_all()

    @property
    def is_usable(self) -> bool:
        """Tells whether it can take another job. The system may have ended it, or cleared its folder, meanwhile."""
        return self._jobs_left > 0 and self.process.poll() is None and (self.folder / _LOCKED).exists()

    def make(self, job: DownloadJob, timeout: float | None) -> Outcome:
        order = json.dumps({"job": vars(job), "timeout": timeout}).encode() + b"\n"
        # Until a whole answer has come, it is not fit for another job.
        jobs_left, self._jobs_left = self._jobs_left - 1, 0
        late = threading.Event()

        def stop() -> None:
            late.set()
            self.process.kill()

        watchdog = threading.Timer(timeout or threading.TIMEOUT_MAX, stop)
        watchdog.start()
        try:
            outcome = self._exchange(order)
        finally:
            watchdog.cancel()
            watchdog.join()
        if late.is_set():
            return Outcome(b"", timeout or 0, is_late=True)
        if not outcome.error and len(order) < _LARGE_JOB_BYTES:
            self._jobs_left = jobs_left
        return outcome

    def _exchange(self, order: bytes) -> Outcome:
        orders, answers = self.process.stdin, self.process.stdout
        assert orders
        assert answers
        with suppress(BrokenPipeError):
            orders.write(order)
            orders.flush()
        if (line := answers.readline()).endswith(b"\n"):
            answer = json.loads(line)
            size = answer.pop("size")
            if len(content := answers.read(size)) == size:
                return Outcome(content, **answer)
        status = self.process.wait()
        self._log.seek(0)
        return Outcome(b"", 0, f"Exit status {status}: {self._log.read().decode(errors='replace')}", has_died=True)

    def close(self) -> None:
        self.process.kill()
        # Leaving this block closes its pipes and waits for it. A job may be left unsent in one.
        with self._held, suppress(BrokenPipeError), self.process:
            pass
        self.process.wait()


def remove_abandoned_folders() -> None:
    """Removes the folders of downloads that were killed together with whatever had started them."""
    for marker in Path(tempfile.gettempdir()).glob(f"{_FOLDER_PREFIX}*/{_LOCKED}"):
        # The lock of one that is in use is refused with a TimeoutError.
        with suppress(OSError):
            with FileLock(marker.with_name(_LOCK), blocking=False):
                marker.unlink(missing_ok=True)
            shutil.rmtree(marker.parent)
