"""Says why a backup was not made or not restored."""

from reliability.wording.language import gettext_noop as N_

MESSAGES = {
    "nothing_to_back_up": N_("There is no relicast database at “{database}”. Check RELICAST_DATA and DATABASE_URL."),
    "not_ours_to_replace": N_("“{path}” exists and is not a backup, so it is left alone. Choose another name."),
    "backup_not_written": N_("The backup could not be written to “{path}”: {cause}."),
    "backup_to_terminal": N_("A backup is not text. Give a file's name, or redirect the output."),
    "not_a_backup": N_("This is not a relicast backup. Give a file just as “relicast backup” wrote it, still packed."),
    "database_not_backup": N_(
        "This is a SQLite database, not a backup. Put it in an empty folder as relicast.sqlite3, "
        "and run “relicast backup” with RELICAST_DATA set to that folder."
    ),
    "damaged_backup": N_("The backup is cut short or damaged. Copy it again, or take another one."),
    "newer_backup": N_("The backup is from a newer relicast ({release}). Upgrade, then restore it."),
    "backup_does_not_fit": N_("This database refuses a record of the backup ({table}): {cause}"),
    "database_holds_data": N_(
        "The database “{database}” already holds data. To put the backup in place of all of it, add --replace."
    ),
    "database_ruined": N_(
        "The database “{database}” is damaged. Move it to another folder with its -wal and -shm files, and try again."
    ),
    "server_is_running": N_("relicast is running on this database. Stop every server and command that uses it first."),
}
