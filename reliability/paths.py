"""Says where relicast's own files are, and where it keeps an installation's data."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries locale/, static/ and templates/ inside the package; a checkout has them beside it.
ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent


def data_folder() -> Path:
    chosen = os.environ.get("RELICAST_DATA")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("relicast", appauthor=False)
