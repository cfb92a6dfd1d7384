"""Reads a workbook in a process of its own.

calamine allocates whatever a file asks for, and aborts the whole process when it cannot. No check made beforehand can
foresee all that it will make of a damaged file, so it runs where that costs nothing.
"""

import pickle
import subprocess
import sys
from contextlib import suppress

from reliability.child_process import child_environment, command_to_call
from reliability.engine.problems import Problem, Refusal
from reliability.reading.text import check_size
from reliability.reading.workbook_cells import Sheets, cells_of

_MAX_MEGABYTES = 1024
# Of the processor, so that load makes no file fail. Windows has no such cap, and only the wait applies.
_MAX_SECONDS, _MAX_WAIT = 60, 300
_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_OFFICE))


def read_sheets(content: bytes) -> Sheets:
    """Returns the rows of each visible sheet."""
    check_size(content)
    too_costly = Refusal(Problem("workbook_too_costly", {"megabytes": _MAX_MEGABYTES, "seconds": _MAX_SECONDS}))
    command = command_to_call(__name__, "answer")
    variables = child_environment()
    try:
        finished = subprocess.run(command, input=content, capture_output=True, env=variables, timeout=_MAX_WAIT)
    except subprocess.TimeoutExpired:
        raise too_costly from None
    if finished.returncode == 1 and b"MemoryError" not in finished.stderr:
        # Python's own status, so the fault is ours or the installation's, and not the file's.
        raise RuntimeError(finished.stderr.decode(errors="replace"))
    if finished.returncode:
        raise too_costly
    answered: Sheets | Refusal = pickle.loads(finished.stdout)
    if isinstance(answered, Refusal):
        raise answered
    return answered


def answer() -> None:
    """Reads a workbook from standard input in the child process, and writes out its sheets or a refusal."""
    if sys.platform != "win32":
        import resource

        caps = {
            resource.RLIMIT_AS: _MAX_MEGABYTES * 2**20,
            resource.RLIMIT_CPU: _MAX_SECONDS,
            resource.RLIMIT_CORE: 0,
        }
        for name, cap in caps.items():
            # A lower cap may be in force already.
            with suppress(ValueError, OSError):
                resource.setrlimit(name, (cap, cap))
    try:
        answered: Sheets | Refusal = cells_of(sys.stdin.buffer.read())
    except Refusal as refusal:
        answered = refusal
    pickle.dump(answered, sys.stdout.buffer)
