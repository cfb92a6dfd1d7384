"""Makes downloads in the process that `renderer.Renderer` starts, until its standard input ends.

Each job is a line of JSON. Each answer is a line of JSON, followed by as many bytes of the file as its "size" says.
"""

import json
import os
import shutil
import signal
import sys
import time
import traceback
from typing import Any, BinaryIO

import django
from django.apps import apps

from estimates.pages.downloads.job import DownloadJob
from reliability.atomic_file import is_disk_full

# Enough to put pages first, but not to starve a download on a busy machine.
_NICENESS = 5
_GRACE_SECONDS = 5


def main() -> None:
    # Whatever a library prints must not end up in a file.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    try:
        _serve(answers)
    finally:
        # The worker that would have removed it may have been killed.
        shutil.rmtree(sys.argv[2], ignore_errors=True)
    # Taking so many modules down in order would only keep the command waiting.
    os._exit(0)


def _serve(answers: BinaryIO) -> None:
    spent = 0.0
    while line := sys.stdin.buffer.readline():
        order = json.loads(line)
        _limit(order["timeout"])
        answer, content = _made(DownloadJob(**order["job"]))
        answer |= {"size": len(content), "seconds": time.process_time() - spent}
        spent += answer["seconds"]
        answers.write(json.dumps(answer).encode() + b"\n" + content)
        answers.flush()
        _limit(None)


def _limit(timeout: float | None) -> None:
    """Sets an alarm, which ends this process even if the worker that would have done so has died."""
    if sys.platform != "win32":
        signal.alarm(int(timeout) + _GRACE_SECONDS if timeout else 0)
        if timeout:
            os.nice(max(_NICENESS - os.nice(0), 0))


def _made(job: DownloadJob) -> tuple[dict[str, Any], bytes]:
    try:
        if not apps.ready:
            django.setup()
        from estimates.pages.downloads.render import make_here

        return {}, make_here(job)
    except Exception as error:
        return {"error": traceback.format_exc(), "is_disk_full": is_disk_full(error)}, b""
