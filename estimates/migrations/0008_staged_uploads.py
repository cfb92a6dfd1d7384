"""Moves the uploads that drafts held into staged imports: a failure log's file, and a sheet's refused table."""

import csv
import io
import json
import uuid
import zlib
from typing import Any

from django.db import migrations


def _as_text(held: dict[str, Any]) -> str:
    """Returns the chosen sheet of a held upload as a table that can be read anew."""
    sheet = next((one for one in held["sheets"] if one["name"] == held["answers"].get("sheet")), held["sheets"][0])
    rows, text = zip(*([one["heading"], *one["cells"]] for one in sheet["columns"]), strict=False), io.StringIO()
    csv.writer(text, delimiter="\t").writerows(rows)
    return text.getvalue()


def move_uploads(apps: Any, schema_editor: Any) -> None:
    def stage(group: str, items: list[Any], **fields: Any) -> None:
        staged = apps.get_model("reliability", "StagedImport").objects.create(**fields)
        for item in items:
            staged.parts.create(group=group, size=1, content=zlib.compress(json.dumps([item]).encode()))

    drafts = apps.get_model("estimates", "Draft").objects.exclude(user=None)
    logs = apps.get_model("estimates", "Estimate").objects.filter(kind="growth").values_list("pk", flat=True)
    # A log's upload was a draft whose target was made up from the log's id.
    log_of = {str(uuid.uuid5(pk, "upload")): str(pk) for pk in logs}
    for draft in drafts.filter(answers__has_keys=["sheets", "key", "where"]):
        if draft.target in log_of:
            held = draft.answers
            fields = {"id": held["key"], "owner_id": draft.user_id, "target": log_of[draft.target]}
            stage("text", [_as_text(held)], kind="log", **fields)
        draft.delete()
    for draft in drafts.filter(answers__has_key="refused"):
        stage("table", [draft.answers.pop("refused")], owner_id=draft.user_id, kind="sheet", target=draft.target)
        draft.save()


class Migration(migrations.Migration):
    dependencies = [("estimates", "0007_title_page"), ("reliability", "0003_staged_imports")]

    operations = [migrations.RunPython(move_uploads, migrations.RunPython.noop)]
