"""Runs a module in the checkout's own virtual environment, first bringing that up to date with the pins.

    python scripts/environment.py REQUIREMENTS MODULE [ARGUMENT ...]

It needs only the standard library, and the network only when something has to be installed.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install_if_changed(name: str, inputs: list[Path], pip_arguments: list[str]) -> None:
    stamp = ENVIRONMENT / f"{name}.installed"
    fingerprint = hashlib.sha256(b"".join([bytes(ROOT), *(path.read_bytes() for path in inputs)])).hexdigest()
    if stamp.exists() and stamp.read_text() == fingerprint:
        return
    print(f"Installing {name} into {ENVIRONMENT} ...", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.run([*pip, *pip_arguments], stdin=subprocess.DEVNULL, check=False).returncode:
        sys.exit(f"Could not install {name}. The first run needs a package index; see docs/installation.md.")
    stamp.write_text(fingerprint)


def main(requirements: str, *command: str) -> int:
    if not (PYTHON.exists() and any(PYTHON.parent.glob("pip*"))):
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    install_if_changed(requirements, [ROOT / requirements], ["-r", str(ROOT / requirements)])
    # Installing the project also compiles its translations.
    project_inputs = [ROOT / "pyproject.toml", *sorted(ROOT.glob("locale/*/LC_MESSAGES/*.po"))]
    install_if_changed("relicast", project_inputs, ["--no-deps", "--editable", str(ROOT)])

    arguments = [str(PYTHON), "-m", *command]
    if os.name != "nt":
        os.execv(PYTHON, arguments)
    return subprocess.run(arguments, check=False).returncode


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
