"""A throw-away PostgreSQL on loopback. `python -m tests.postgres COMMAND...` runs a command with it as DATABASE_URL."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path


def binaries():
    """Debian keeps the server's programs off PATH."""
    found = [*sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), reverse=True), shutil.which("initdb")]
    return Path(found[0]).parent if found[0] else None


class Cluster:
    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.folder, self.url = folder, f"postgresql://relicast@127.0.0.1:{self.port}/postgres"
        # PostgreSQL refuses to run as root.
        self.user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self.user:
            shutil.chown(folder, self.user)
        self._run("initdb", "--username=relicast", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")

    def start(self):
        listening = f"-h 127.0.0.1 -p {self.port} -k {self.folder}"
        self._run("pg_ctl", "start", "--wait", f"--log={self.folder}/log", "-o", listening)

    def stop(self, mode="immediate"):
        """An immediate stop is a crash: the next start recovers from the write-ahead log."""
        if Path(self.folder, "data/postmaster.pid").exists():
            self._run("pg_ctl", "stop", f"--mode={mode}")

    def _run(self, name, *arguments):
        command = [binaries() / name, "-D", f"{self.folder}/data", *arguments]
        subprocess.run(command, user=self.user, cwd=self.folder, check=True, stdout=subprocess.DEVNULL)


@contextmanager
def temporary_cluster():
    with tempfile.TemporaryDirectory(prefix="relicast-postgres-") as folder:
        cluster = Cluster(folder)
        cluster.start()
        try:
            yield cluster
        finally:
            cluster.stop()


@contextmanager
def temporary_server():
    with temporary_cluster() as cluster:
        yield cluster.url


if __name__ == "__main__":
    with temporary_server() as url:
        status = subprocess.run(sys.argv[1:], env={**os.environ, "DATABASE_URL": url}, check=False).returncode
    sys.exit(status)
