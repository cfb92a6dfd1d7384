"""Writes a file so that it appears whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_POSTGRESQL_DISK_FULL = "53100"


def is_disk_full(error: BaseException | None) -> bool:
    """Tells whether a full disk lies behind this error, as the system, SQLite, PostgreSQL or lxml reports one."""
    return error is not None and (
        (isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT))
        or getattr(error, "sqlite_errorname", "") == "SQLITE_FULL"
        or getattr(error, "sqlstate", "") == _POSTGRESQL_DISK_FULL
        or str(error) == "IO_ENOSPC"
        or is_disk_full(error.__context__)
    )


@contextmanager
def atomic_write(path: Path, private: bool = True) -> Iterator[Path]:
    """Gives a new file, which takes the name `path` once it is complete and on the disk.

    Only its owner can read a private one. Any other keeps the permissions of the file that it replaces.
    """
    partial = path.with_name(f".{path.name[:50]}.{secrets.token_hex(4)}.partial")
    descriptor = os.open(partial, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600 if private else 0o666)
    try:
        try:
            if not private and path.exists():
                shutil.copymode(path, partial)
            yield partial
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
    # Windows and some network file systems cannot flush a folder.
    with suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
