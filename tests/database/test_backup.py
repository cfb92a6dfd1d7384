"""`relicast backup` and `restore` as commands, and upgrades. Databases are compared through their bare drivers."""

import gzip
import shutil
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing

import pytest

from tests.server.faults import wait_for
from tests.server.servers import ROOT, environment
from tests.server.sites import Site

pytestmark = pytest.mark.slow

NOT_CARRIED = ("django_session", "django_migrations", "reliability_stagedimport", "reliability_stagedpart")
AWKWARD_JSON = (
    '{"z": 0.30000000000000004, "a": [5e-324, 1.7976931348623157e+308, 1.0, null], "é": "\\"\\\\\\n\\ud83d\\ude80"}'
)
AWKWARD = [
    f"UPDATE estimates_draft SET answers = '{AWKWARD_JSON}' WHERE user_id IS NULL",
    "UPDATE estimates_pastproject SET entry = 'null', created_at = '0999-12-31 23:59:59.000001'",
    "UPDATE accounts_tally SET amount = 0.1 + 0.2",
    "UPDATE accounts_user SET last_name = 'a''%s' || char(9, 10, 13, 8232, 92) || 'N ' WHERE is_superuser",
]
LATER_MIGRATIONS = {
    "9001_rename": 'migrations.RenameField("event", "new_name", "title")',
    "9002_rewrite": "migrations.RunSQL(\"UPDATE estimates_event SET title = 'was ' || title, author_id = 1\")",
    "9003_require": 'migrations.AddField("event", "weight", models.IntegerField(default=7))',
    "9004_add": 'migrations.CreateModel("Note", [("id", models.BigAutoField(primary_key=True))])',
}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A SQLite installation with every kind of record, and its backup."""
    site = Site(tmp_path_factory.mktemp("source"))
    site.python("-c", "from tests.releases.keep import install; install()")
    for statement in AWKWARD:
        site.query(statement)
    site.backup = site.folder / "backup.gz"
    site.run("backup", site.backup)
    return site


def copy_of(source, folder):
    site = Site(folder)
    shutil.copy(source.file, site.file)
    return site


def later_release(site, **more):
    """The same installation, run by a release that has more migrations."""
    package = site.folder / "later_migrations"
    shutil.copytree(ROOT / "estimates/migrations", package, dirs_exist_ok=True)
    previous = max(path.stem for path in package.glob("0*.py"))
    for name, operation in (LATER_MIGRATIONS | more).items():
        (package / f"{name}.py").write_text(
            "from django.db import migrations, models\n"
            "class Migration(migrations.Migration):\n"
            f"    dependencies, operations = [('estimates', '{previous}')], [{operation}]\n"
        )
        previous = name
    (site.folder / "later.py").write_text(
        "from reliability.settings import *\nMIGRATION_MODULES = {'estimates': 'later_migrations'}\n"
    )
    return Site(site.folder, **site.settings, DJANGO_SETTINGS_MODULE="later")


def next_edition_id(site):
    site.query(
        "INSERT INTO coefficients_admin_edition (name, note, created_at, is_private) "
        "VALUES ('', '', '2030-01-01', false)"
    )
    return site.query("SELECT MAX(id) FROM coefficients_admin_edition")[0][0]


def deleted_draft_id(site):
    return site.query("SELECT MAX(edition_number) FROM coefficients_admin_auditentry WHERE action = 'deleted'")[0][0]


def test_sqlite_to_sqlite_is_the_same_to_the_byte(source, tmp_path):
    target = Site(tmp_path)
    piped = source.python("-m", "reliability", "backup", "-").stdout

    assert "is restored" in target.run("restore", "-", input=piped)
    for table in source.contents(*NOT_CARRIED):
        everything = f"SELECT * FROM {table} ORDER BY 1"
        assert repr(target.query(everything)) == repr(source.query(everything))
    assert next_edition_id(target) == deleted_draft_id(source) + 1


def test_to_postgresql_on_it_and_back(source, tmp_path, postgresql):
    on_postgresql, back = Site(tmp_path / "there", **postgresql), Site(tmp_path / "back")
    expected, file = source.contents(*NOT_CARRIED), tmp_path / "from PostgreSQL.gz"
    on_postgresql.query("CREATE TABLE somebody_elses (id serial)")

    on_postgresql.run("restore", source.backup)
    assert on_postgresql.contents(*NOT_CARRIED) == expected | {"somebody_elses": []}

    on_postgresql.run("backup", file)
    on_postgresql.query("DELETE FROM estimates_event")
    on_postgresql.run("restore", "--replace", file)
    assert on_postgresql.contents(*NOT_CARRIED) == expected | {"somebody_elses": []}

    back.run("restore", file)
    assert back.contents(*NOT_CARRIED) == expected
    assert next_edition_id(on_postgresql) == next_edition_id(back) == deleted_draft_id(source) + 1


def test_a_backup_is_private_and_signs_nobody_in(source):
    content = gzip.decompress(source.backup.read_bytes()).decode()
    secrets = [key for (key,) in source.query("SELECT session_key FROM django_session")]

    assert stat.S_IMODE(source.backup.stat().st_mode) == 0o600
    assert secrets
    assert [one for one in (*secrets, (source.file.parent / "secret-key").read_text()) if one in content] == []


def test_a_later_release_restores_it_and_an_earlier_one_refuses_what_is_later(source, tmp_path, database):
    site = Site(tmp_path, **database)
    later = later_release(site)

    later.run("restore", source.backup)
    assert later.query("SELECT title, weight FROM estimates_event ORDER BY id") == source.query(
        "SELECT 'was ' || new_name, 7 FROM estimates_event ORDER BY id"
    )

    later.run("backup", "later.gz")
    upgraded = site.contents()
    assert "from a newer relicast" in site.run("restore", "--replace", "later.gz", status=2)
    assert "Install that release again" in site.run("serve", "--port", "0", status=1)
    assert site.contents() == upgraded

    site.run("restore", "--replace", source.backup)
    assert site.contents(*NOT_CARRIED) == source.contents(*NOT_CARRIED)


def test_a_restore_that_is_killed_changes_nothing(source, tmp_path, database):
    site = Site(tmp_path, **database)
    site.run("restore", source.backup)
    site.query("UPDATE estimates_project SET name = 'Newer work'")
    before = site.contents()
    # By then the old tables are dropped and the new ones filled.
    stall = "migrations.RunPython(lambda *_: (open('stalled', 'w').close(), __import__('time').sleep(300)))"
    variables = environment(tmp_path, **later_release(site, **{"9005_stall": stall}).settings)

    command = [sys.executable, "-m", "reliability", "restore", "--replace", source.backup]
    with subprocess.Popen(command, cwd=tmp_path, env=variables) as restoring:
        try:
            wait_for((tmp_path / "stalled").exists)
        finally:
            restoring.kill()

    assert site.contents() == before


def test_sqlite_is_copied_before_an_upgrade_and_only_then(source, tmp_path):
    site, start = copy_of(source, tmp_path), ("edition", "export", "edition.csv")
    copies = tmp_path / "data/copies"
    site.run(*start)
    assert not copies.exists()

    # An open connection keeps its commit in the write-ahead log, as a crash would.
    with closing(site.connect()) as running:
        running.execute("UPDATE estimates_project SET name = 'Only in the log'")
        assert b"Only in the log" not in site.python("-c", "print(open('data/relicast.sqlite3', 'rb').read())").stdout
        before = site.contents()

        failing = later_release(site, **{"9005_fail": "migrations.RunSQL('SELECT nonsense')"})
        assert "nonsense" in failing.run(*start, status=1)
        assert (site.contents(), list(copies.iterdir())) == (before, [])

        (tmp_path / "later_migrations/9005_fail.py").unlink()
        printed = later_release(site).run(*start)

    (copy,) = copies.iterdir()
    assert str(copy) in printed
    assert stat.S_IMODE(copy.stat().st_mode) == 0o600
    assert "estimates_note" in site.contents()
    site.file = copy
    assert site.contents() == before


def test_a_backup_writes_over_nothing_but_a_backup(source, tmp_path):
    site = copy_of(source, tmp_path)
    assert "is left alone" in site.run("backup", site.file, status=2)
    assert "no such file or folder" in site.run("backup", "nowhere/backup.gz", status=2)

    earlier = shutil.copy(source.backup, tmp_path / "nightly.gz")
    assert "There is no relicast database" in Site(tmp_path / "mistyped").run("backup", earlier, status=2)
    assert earlier.read_bytes() == source.backup.read_bytes()
    assert list(tmp_path.glob(".*")) == []

    site.run("backup", earlier)
    assert earlier.read_bytes() != source.backup.read_bytes()


def test_a_replaced_sqlite_database_is_kept(source, tmp_path):
    site = copy_of(source, tmp_path)
    site.query("UPDATE estimates_project SET name = 'Newer work'")

    assert "добавьте --replace" in site.run("restore", source.backup, "--language", "ru", status=2)
    printed = site.run("restore", "--replace", source.backup)

    (copy,) = (tmp_path / "data/copies").iterdir()
    assert str(copy) in printed
    with closing(sqlite3.connect(copy)) as kept:
        assert kept.execute("SELECT DISTINCT name FROM estimates_project").fetchall() == [("Newer work",)]


def test_a_ruined_sqlite_file_is_told_how_to_make_way(source, tmp_path):
    site = Site(tmp_path)
    site.file.write_bytes(b"ruined" * 1000)

    assert "Move it" in site.run("restore", "--replace", source.backup, status=2)
    site.file.rename(tmp_path / "ruined")
    site.run("restore", source.backup)
