"""Reads and advances automatic ids. The audit trail names deleted drafts by id, so none may be given twice."""

from collections.abc import Mapping

from django.db import connection

_SEQUENCES = """
    SELECT owner.relname, counter.oid::regclass FROM pg_class counter
    JOIN pg_depend ON objid = counter.oid AND classid = 'pg_class'::regclass AND deptype IN ('a', 'i')
    JOIN pg_class owner ON owner.oid = refobjid
    WHERE counter.relkind = 'S' AND pg_table_is_visible(owner.oid)
        AND CASE counter.relkind WHEN 'S' THEN has_sequence_privilege(counter.oid, 'SELECT') END
"""


def last_ids() -> dict[str, int]:
    """Returns the last id that each table has given, for those that have given any."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(f"SELECT name, pg_sequence_last_value(id) FROM ({_SEQUENCES}) AS found (name, id)")
        elif cursor.execute("SELECT 1 FROM sqlite_master WHERE name = 'sqlite_sequence'").fetchone():
            cursor.execute("SELECT name, seq FROM sqlite_sequence")
        else:
            return {}
        return {table: last for table, last in cursor.fetchall() if last}


def advance(wanted: Mapping[str, int]) -> None:
    """Moves the tables' counters forward, never back, and passes over tables that are gone."""
    present = last_ids()
    with connection.cursor() as cursor:
        for table in wanted.keys() & connection.introspection.table_names(cursor):
            if wanted[table] <= present.get(table, 0):
                continue
            if connection.vendor == "postgresql":
                query = f"SELECT setval(id, %s) FROM ({_SEQUENCES}) AS found (name, id) WHERE name = %s"
                cursor.execute(query, [wanted[table], table])
            else:
                cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
                cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, wanted[table]])
