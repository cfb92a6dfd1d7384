#!/usr/bin/env python3
"""Runs django's command line, for a checkout."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path


def main() -> None:
    if find_spec("django_htmx") is None and Path(sys.prefix).resolve() != Path(__file__).resolve().with_name(".venv"):
        # Started outside the checkout's environment: set that up as scripts/start does, and run there.
        from scripts import environment

        os.environ["PYTHONPATH"] = str(environment.ROOT)
        sys.exit(environment.main("requirements.txt", "manage", *sys.argv[1:]))

    from django.core.management import execute_from_command_line

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reliability.settings")
    execute_from_command_line(["manage.py", *sys.argv[1:]])


if __name__ == "__main__":
    main()
