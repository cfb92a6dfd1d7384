"""What Docker and git would take from a clone. Docker itself is not run."""

import re
import shutil
import subprocess
import sys
import zipfile

import pytest
import yaml

from reliability.cli.serve import STOP_SECONDS
from reliability.server.environment import SETTINGS
from tests.server.servers import ROOT

PRIVATE = [
    "relicast.backup.gz",
    "monday.gz",
    "estimates/relicast.backup.gz",
    "trial/relicast.sqlite3",
    "trial/static/app.css",
    "rehearsal/secret-key",
    "rehearsal/relicast.sqlite3-wal",
    "reliability/trial/secret-key",
    "reliability/trial/copies/2026-before-restore.sqlite3",
    ".env",
]


def is_sent_to_docker(path):
    """Applies Docker's rule: the last pattern that matches the path, or a folder above it, decides."""
    is_sent = True
    for line in (ROOT / ".dockerignore").read_text().splitlines():
        pattern = re.escape(line.removeprefix("!")).replace(r"\*\*/", "(.+/)?").replace(r"\*", "[^/]*")
        if re.fullmatch(f"{pattern}(/.*)?", path):
            is_sent = line.startswith("!")
    return is_sent


@pytest.mark.parametrize("path", [*PRIVATE, "notes.txt", "exports/Autopilot.relicast.json"])
def test_the_image_gets_nothing_that_was_left_in_the_clone(path):
    assert not is_sent_to_docker(path)


def test_git_ignores_backups_and_trial_folders_but_not_the_releases_files(tmp_path):
    shutil.copy(ROOT / ".gitignore", tmp_path)
    subprocess.run(["git", "init", "--quiet"], cwd=tmp_path, check=True)
    command = ["git", "check-ignore", *PRIVATE, "tests/releases/9.9.9.backup.gz"]

    assert subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout.split() == PRIVATE


@pytest.mark.slow
def test_what_docker_is_sent_builds_the_whole_wheel(tmp_path):
    def packed(source, output):
        subprocess.run(
            [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", output], cwd=source, check=True
        )
        return sorted(zipfile.ZipFile(next(output.glob("*.whl"))).namelist())

    context = tmp_path / "context"
    for path in (file for top in ROOT.glob("[!.]*") for file in (top, *top.rglob("*")) if file.is_file()):
        if is_sent_to_docker(name := path.relative_to(ROOT).as_posix()):
            (context / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, context / name)

    assert (context / "requirements.txt").exists()
    assert packed(context, tmp_path / "sent") == packed(ROOT, tmp_path / "whole")


def test_compose_waits_for_the_server_to_finish_and_passes_its_settings_on():
    app = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]["app"]

    assert int(app.get("stop_grace_period", "10s").removesuffix("s")) > STOP_SECONDS
    assert {name for name in SETTINGS if f"RELICAST_{name}" not in app["environment"]} == {"DATA", "DEBUG"}
