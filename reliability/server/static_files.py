"""Finds plotly.js in the installed package, and collects static files when they have changed."""

import hashlib
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.core.files.storage import FileSystemStorage
from django.core.management import call_command
from filelock import FileLock
from whitenoise.storage import CompressedManifestStaticFilesStorage

PLOTLY_SCRIPT = "plotly.min.js"


class PlotlyFinder(finders.BaseFinder):
    """Offers that one file: its folder also holds sample data and notebook widgets."""

    def __init__(self) -> None:
        package = find_spec("plotly")
        assert package is not None
        self.storage = FileSystemStorage(Path(str(package.origin)).parent / "package_data")

    def check(self, **kwargs: Any) -> list[Any]:
        return []

    def find(self, path: str, find_all: bool = False, **kwargs: Any) -> Any:
        if path != PLOTLY_SCRIPT:
            return []
        return [self.storage.path(path)] if find_all else self.storage.path(path)

    def list(self, ignore_patterns: Any) -> Iterator[tuple[str, FileSystemStorage]]:
        yield PLOTLY_SCRIPT, self.storage


class Storage(CompressedManifestStaticFilesStorage):  # type: ignore[misc]
    """Remembers the addresses of static files, since every page names several and they stay the same once collected."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.url = cache(super().url)


def collect_if_changed() -> None:
    """Collects the static files if they have changed.

    Collected files have hashed names and gzip twins, so browsers cache them for good.
    """
    fingerprint = hashlib.sha256()
    for finder in finders.get_finders():
        for name, storage in sorted(finder.list([]), key=lambda found: found[0]):
            fingerprint.update(name.encode() + Path(storage.path(name)).read_bytes())
    stamp = settings.STATIC_ROOT / "collected"
    with FileLock(settings.DATA_FOLDER / "static.lock"):
        if not stamp.exists() or stamp.read_text() != fingerprint.hexdigest():
            call_command("collectstatic", interactive=False, clear=True, verbosity=0)
            stamp.write_text(fingerprint.hexdigest())
