"""Builds the command that runs one of relicast's functions in a Python process of its own."""

import os
import sys
from pathlib import Path

_PACKAGES = Path(__file__).resolve().parents[1]
# Ours, and those by which libpq finds a database and its password.
_WITHHELD = ("RELICAST_", "DATABASE_URL", "PG")


def command_to_call(module: str, function: str) -> list[str]:
    """Arguments added to it start at `sys.argv[2]`."""
    # The import path is passed on, for a checkout that was never installed. -P keeps the working folder off it.
    start = f"import sys; sys.path.append(sys.argv[1]); from {module} import {function}; {function}()"
    return [sys.executable, "-P", "-c", start, str(_PACKAGES)]


def child_environment() -> dict[str, str]:
    """Returns this process's environment, less the database and the secrets."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith(_WITHHELD)}
    # numpy's threads would reserve memory for every core.
    return kept | {"OPENBLAS_NUM_THREADS": "1"}
