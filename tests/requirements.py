"""Programs that some tests need. Without one they skip, unless RELICAST_NO_SKIPS is set."""

import os
import shutil

import pytest


def missing(reason):
    if os.environ.get("RELICAST_NO_SKIPS"):
        pytest.fail(reason)
    pytest.skip(reason)


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or missing(f"needs {names[0]} on PATH")
