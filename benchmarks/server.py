"""Runs a real server on loopback, and a client for it. Memory and processor time come from Linux's /proc.

Run as a module, it is the `relicast` command with the bare view added.
"""

import gzip
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

from benchmarks.harness import CSRF_TOKEN, add_bare_view
from reliability.cli import main
from reliability.cli.options import set_up_django

_WORKERS, _PATIENCE_SECONDS = 2, 90


class Failure(Exception):
    """Reports that the server did not do what it should."""


@dataclass(frozen=True)
class Server:
    process: int
    port: int

    @property
    def workers(self) -> list[int]:
        return children(self.process)

    def processor_seconds(self) -> float:
        """Returns the processor time of the workers, those that were replaced included, but not a database server's."""
        ticks = 0
        for process in (self.process, *self.workers):
            # User and system time, then the same for the children that have ended.
            with suppress(OSError):
                ticks += sum(map(int, Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[11:15]))
        return ticks / os.sysconf("SC_CLK_TCK")

    def keep_one_worker(self) -> None:
        os.kill(self.process, signal.SIGTTOU)
        self.wait_for_workers(1)

    def wait_for_workers(self, count: int) -> None:
        ends = time.monotonic() + _PATIENCE_SECONDS
        while len(self.workers) != count:
            if time.monotonic() > ends:
                raise Failure(f"The server does not have {count} workers")
            time.sleep(0.1)


@contextmanager
def serving(**environment: str) -> Iterator[Server]:
    """Runs a server. It logs nothing but errors, so a log with anything in it is a failure."""
    command = [sys.executable, "-m", "benchmarks.server", "serve", "--port", "0", "--workers", str(_WORKERS)]
    with (
        tempfile.TemporaryFile("w+") as log,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True, env=os.environ | environment) as run,
    ):
        try:
            assert run.stdout
            if not (port := re.search(r"http://127\.0\.0\.1:(\d+)", run.stdout.readline())):
                raise Failure("The server did not start")
            server = Server(run.pid, int(port[1]))
            server.wait_for_workers(_WORKERS)
            yield server
        finally:
            run.terminate()
            run.wait()
            log.seek(0)
            print(logged := log.read(), end="", file=sys.stderr)
    if logged:
        raise Failure("The server logged errors")


def children(parent: int) -> list[int]:
    with suppress(OSError):
        return [
            int(one) for path in Path(f"/proc/{parent}/task").glob("*/children") for one in path.read_text().split()
        ]
    return []


def megabytes(process: int, peak: bool = False) -> float:
    """Returns a process's resident memory, shared pages included. It is 0 for a process that has ended."""
    with suppress(OSError):
        if found := re.search(rf"{'VmHWM' if peak else 'VmRSS'}:\s*(\d+)", Path(f"/proc/{process}/status").read_text()):
            return int(found[1]) / 1024
    return 0


@dataclass(frozen=True)
class Answer:
    status: int
    location: str
    content: bytes
    is_compressed: bool

    @property
    def text(self) -> str:
        return (gzip.decompress(self.content) if self.is_compressed else self.content).decode()


class Client:
    """Sends one person's requests. It follows no redirect, and raises Failure at any status but the expected ones."""

    def __init__(self, server: Server, headers: Mapping[str, str] | None = None) -> None:
        self._connection = HTTPConnection("127.0.0.1", server.port, timeout=_PATIENCE_SECONDS)
        self._headers = {"Accept-Encoding": "gzip", **(headers or {})}

    def get(self, path: str, expected: tuple[int, ...] = (200,)) -> Answer:
        return self._ask(path, None, {}, expected)

    def post(self, path: str, fields: Mapping[str, object], expected: int = 302, **headers: str) -> Answer:
        headers |= {"Content-Type": "application/x-www-form-urlencoded", "X-CSRFToken": CSRF_TOKEN}
        return self._ask(path, urlencode(fields).encode(), headers, (expected,))

    def call(self, path: str, body: bytes, expected: tuple[int, ...]) -> Answer:
        return self._ask(path, body, {"Content-Type": "application/json"}, expected)

    def upload(self, path: str, name: str, content: bytes) -> Answer:
        head = f'--part\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        headers = {"Content-Type": "multipart/form-data; boundary=part", "X-CSRFToken": CSRF_TOKEN}
        return self._ask(path, head.encode() + content + b"\r\n--part--\r\n", headers, (302,))

    def _ask(self, path: str, body: bytes | None, headers: dict[str, str], expected: tuple[int, ...]) -> Answer:
        self._connection.request("GET" if body is None else "POST", path, body, self._headers | headers)
        response = self._connection.getresponse()
        is_compressed = response.getheader("Content-Encoding") == "gzip"
        answer = Answer(response.status, response.getheader("Location", ""), response.read(), is_compressed)
        if answer.status not in expected:
            raise Failure(f"{path}: status {answer.status}")
        return answer


if __name__ == "__main__":
    set_up_django()
    add_bare_view()
    sys.exit(main())
