"""The real settings on a throw-away data folder. DATABASE_URL still chooses the database."""

import atexit
import os
import shutil
import sys
import tempfile

for name in ("URL", "SIGN_UP", "PROXIES", "EMAIL_URL", "LOG", "STORAGE_MB"):
    os.environ.pop(f"RELICAST_{name}", None)
os.environ["RELICAST_DATA"] = tempfile.mkdtemp(prefix="relicast-tests-")
atexit.register(shutil.rmtree, os.environ["RELICAST_DATA"], ignore_errors=True)
# Without bytecode, each of the hundreds of processes that the tests start would compile relicast again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# The workers have a core each, and OpenBLAS's idle threads would spin on the others.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

from reliability.settings import *  # noqa: F403, E402
from reliability.settings import DATA_FOLDER, DATABASES, MIDDLEWARE  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, as in production: the browser tests' server and the race tests use several connections.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_FOLDER / "test.sqlite3")}
DATABASES["default"]["CONN_MAX_AGE"] = 0
MIDDLEWARE = [*MIDDLEWARE, "tests.once_guard.guard"]
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
STORAGES = {"staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}}
