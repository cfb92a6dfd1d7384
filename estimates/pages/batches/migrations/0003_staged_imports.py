"""Moves each uploaded table of programs into a staged import with the same id, so that its address stays."""

import zlib
from typing import Any

from django.db import migrations


def move_batches(apps: Any, schema_editor: Any) -> None:
    for batch in apps.get_model("batches", "Batch").objects.all():
        staged = apps.get_model("reliability", "StagedImport").objects.create(
            id=batch.pk,
            owner_id=batch.owner_id,
            kind="programs",
            target=str(batch.project_id or ""),
            name=batch.name,
            created_at=batch.created_at,
            options={
                "edition": batch.edition_id,
                "with_intervals": batch.with_intervals,
                "ignored": batch.ignored_columns,
                "notes": batch.notes,
            },
        )
        for part in batch.parts.order_by("pk").iterator(chunk_size=10):
            staged.parts.create(
                group="errors" if part.is_bad else "rows",
                size=part.size,
                content=zlib.compress(part.rows.encode()),
                computed=zlib.compress(part.results.encode()) if part.results else None,
                flagged=part.not_met,
            )


class Migration(migrations.Migration):
    dependencies = [("batches", "0002_notes"), ("reliability", "0003_staged_imports")]

    operations = [
        migrations.RunPython(move_batches, migrations.RunPython.noop),
        migrations.DeleteModel("Part"),
        migrations.DeleteModel("Batch"),
    ]
