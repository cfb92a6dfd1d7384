"""An installation from outside: its commands in their own processes, and its tables through the bare driver."""

import datetime
import json
import sqlite3
import subprocess
import sys
import uuid
from contextlib import closing

import psycopg

from tests.server.servers import ROOT, environment


class Site:
    def __init__(self, folder, **settings):
        self.folder, self.settings = folder, {"PYTHONPATH": str(ROOT), **settings}
        self.url, self.file = settings.get("DATABASE_URL"), folder / "data/relicast.sqlite3"
        self.file.parent.mkdir(parents=True, exist_ok=True)

    def python(self, *arguments, status=0, **options):
        variables = environment(self.folder, **self.settings)
        command = [sys.executable, *arguments]
        finished = subprocess.run(command, env=variables, cwd=self.folder, capture_output=True, timeout=300, **options)
        assert finished.returncode == status, finished.stderr.decode()
        assert b"Traceback" not in finished.stderr
        return finished

    def run(self, *arguments, **options):
        """All that `relicast` printed."""
        finished = self.python("-m", "reliability", *arguments, **options)
        return (finished.stdout + finished.stderr).decode()

    def connect(self):
        if self.url:
            return psycopg.connect(self.url, autocommit=True)
        return sqlite3.connect(self.file, timeout=60, isolation_level=None)

    def query(self, sql):
        with closing(self.connect()) as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else None

    def contents(self, *left_out):
        """Every row of every table, in a form that is the same on both databases."""
        listing = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        if self.url:
            listing = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
        tables = {}
        with closing(self.connect()) as connection:
            for (table,) in connection.execute(listing).fetchall():
                if table not in left_out:
                    cursor = connection.execute(f'SELECT * FROM "{table}"')
                    names = [column[0] for column in cursor.description]
                    rows = (dict(zip(names, map(_plain, row), strict=True)) for row in cursor)
                    tables[table] = sorted(json.dumps(row, sort_keys=True) for row in rows)
        return tables


def _plain(value):
    match value:
        case bool():
            return int(value)
        case bytes():
            return value.hex()
        case uuid.UUID():
            return value.hex
        case datetime.datetime():
            return str(value.astimezone(datetime.UTC).replace(tzinfo=None))
        case dict() | list():
            return _plain(json.dumps(value))
        case str() if value == "null" or value.startswith(("{", "[")):
            # PostgreSQL's JSON has one type of number, and no minus zero.
            return json.loads(value, parse_int=float, parse_float=lambda text: float(text) + 0.0)
    return value
