"""Reads and writes the backup file: JSON lines in gzip, whose checksum covers all of it.

The first line is a `Header`. Each `TableHeader` is followed by its rows, as arrays. The last line counts the rows.
"""

import base64
import datetime
import gzip
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO, Any, TypeVar

from django.core.serializers.json import DjangoJSONEncoder
from pydantic import AwareDatetime, BaseModel

from reliability.engine.problems import Problem, Refusal, excerpt

FORMAT = 1

_START = b'{"relicast_backup":'
_GZIP_START = b"\x1f\x8b"
_SQLITE_START = b"SQLite format 3"
# Neither database stores a longer value.
_MAX_LINE_BYTES = 2**30
_BATCH_BYTES = 2**20
_COMPRESSION = 3

Line = TypeVar("Line", bound=BaseModel)


class _Stamp(BaseModel):
    """Holds what the header of every later format must still have."""

    relicast_backup: int
    release: str


class Header(_Stamp):
    made_at: AwareDatetime
    migrations: list[tuple[str, str]]


class TableHeader(BaseModel):
    model: str
    fields: list[str]
    last_id: int | None


class _End(BaseModel):
    rows: int


class _Encoder(DjangoJSONEncoder):
    def default(self, o: Any) -> Any:
        # Django's own cuts times to milliseconds.
        if isinstance(o, datetime.datetime | datetime.time):
            return o.isoformat()
        return base64.b64encode(o).decode() if isinstance(o, bytes | memoryview) else super().default(o)


def write(stream: IO[bytes], header: Header, tables: Iterable[tuple[TableHeader, Iterable[Sequence[Any]]]]) -> int:
    """Returns the number of rows."""
    encode, count = _Encoder(separators=(",", ":")).encode, 0
    with gzip.GzipFile("", "wb", _COMPRESSION, stream, mtime=0) as packed:
        packed.write(f"{header.model_dump_json()}\n".encode())
        for table, rows in tables:
            packed.write(f"{table.model_dump_json()}\n".encode())
            for row in rows:
                packed.write(f"{encode(row)}\n".encode())
                count += 1
        packed.write(f"{_End(rows=count).model_dump_json()}\n".encode())
    return count


def damaged() -> Refusal:
    return Refusal(Problem("damaged_backup"))


def newer(release: str) -> Refusal:
    return Refusal(Problem("newer_backup", {"release": excerpt(release)}))


class Reader:
    """Reads once, from start to end. Only at the end is the file known to be whole."""

    _line: bytes

    def __init__(self, stream: IO[bytes]) -> None:
        start = stream.read(len(_SQLITE_START))
        if not start.startswith(_GZIP_START):
            codes = {b"": "empty_file", _SQLITE_START: "database_not_backup"}
            raise Refusal(Problem(codes.get(start, "not_a_backup")))
        self._unpacked: gzip.GzipFile = gzip.GzipFile(fileobj=_Rejoined(start, stream))  # type: ignore[call-overload]
        with _damage_refused():
            is_ours = self._unpacked.read(len(_START)) == _START
        if not is_ours:
            raise Refusal(Problem("not_a_backup"))
        self._line = _START + self._advance()
        if (stamp := self._parsed(_Stamp)).relicast_backup > FORMAT:
            raise newer(stamp.release)
        self.header = self._parsed(Header)
        self.rows = 0

    def tables(self) -> Iterator[tuple[TableHeader, Iterator[list[list[Any]]]]]:
        """Yields each table with its rows in batches, which must be taken before the next table is."""
        self._advance()
        while not self._line.startswith(b'{"rows":'):
            yield self._parsed(TableHeader), self._batches()
        if self._parsed(_End).rows != self.rows or self._advance():
            raise damaged()

    def check_the_rest(self) -> None:
        while self._advance():
            pass

    def _batches(self) -> Iterator[list[list[Any]]]:
        batch, size = [], 0
        while self._advance().startswith(b"["):
            with _damage_refused():
                batch.append(json.loads(self._line))
            self.rows += 1
            size += len(self._line)
            if size >= _BATCH_BYTES:
                yield batch
                batch, size = [], 0
        if batch:
            yield batch

    def _advance(self) -> bytes:
        with _damage_refused():
            self._line = self._unpacked.readline(_MAX_LINE_BYTES)
        return self._line

    def _parsed(self, shape: type[Line]) -> Line:
        with _damage_refused():
            return shape.model_validate_json(self._line)


class _Rejoined:
    """Gives a stream its first bytes back, since a pipe cannot be rewound."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        self._start, self._rest = start, rest

    def read(self, size: int) -> bytes:
        taken, self._start = self._start[:size], self._start[size:]
        return taken + self._rest.read(size - len(taken))


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except (EOFError, gzip.BadGzipFile, zlib.error, ValueError, RecursionError):
        raise damaged() from None
