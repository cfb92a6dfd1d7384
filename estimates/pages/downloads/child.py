"""Makes a download in the process that `process.make` starts, from a job on standard input to standard output."""

import errno
import json
import os
import shutil
import signal
import sys

import django

from estimates.pages.downloads.job import DownloadJob
from reliability.atomic_file import is_disk_full

# Enough to put pages first, but not to starve a download on a busy machine.
_NICENESS = 5
_GRACE_SECONDS = 5


def main() -> None:
    if (timeout := float(sys.argv[2])) and sys.platform != "win32":
        # The alarm ends it even if the worker that would have done so has died.
        signal.alarm(int(timeout) + _GRACE_SECONDS)
        os.nice(_NICENESS)
    status = 0
    try:
        sys.stdout.buffer.write(_made(DownloadJob(**json.load(sys.stdin.buffer))))
        sys.stdout.flush()
    except Exception as error:
        if not is_disk_full(error):
            raise
        status = errno.ENOSPC
    finally:
        # The worker that would have removed it may have been killed.
        shutil.rmtree(sys.argv[3], ignore_errors=True)
    # Taking so many modules down in order would only keep the reader waiting.
    os._exit(status)


def _made(job: DownloadJob) -> bytes:
    django.setup()
    from estimates.pages.downloads.render import make_here

    return make_here(job)
