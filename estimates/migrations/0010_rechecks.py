"""Adds rechecks, and ties each share link to the revisions that it shows."""

from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def find_revisions(apps: Any, schema_editor: Any) -> None:
    """Matches each alternative of a link with the latest revision, saved before the link, that has its result."""
    shares, revisions = apps.get_model("estimates", "Share").objects, apps.get_model("estimates", "Revision").objects
    for pk in list(shares.values_list("pk", flat=True)):
        share = shares.get(pk=pk)
        shown = share.snapshot["alternatives"]
        share.revision_ids = [None] * len(shown)
        for estimate in share.estimates.all():
            free = [place for place, taken in enumerate(share.revision_ids) if taken is None]
            free.sort(key=lambda place: shown[place]["name"] != estimate.name)
            earlier = revisions.filter(estimate=estimate, created_at__lte=share.created_at).order_by("-number")
            for revision in earlier.iterator(chunk_size=5):
                if places := [place for place in free if _is_within(revision.result, shown[place]["result"])]:
                    share.revision_ids[places[0]] = revision.pk
                    _drop_linked_reasons(shown[places[0]]["document"], revision.document)
                    break
        share.save(update_fields=["revision_ids", "snapshot"])


def _is_within(saved: Any, shown: Any) -> bool:
    """Tells whether a link's result repeats a revision's. The link may have more fields, and other warnings."""
    if isinstance(saved, dict) and isinstance(shown, dict):
        return all(name == "warnings" or _is_within(value, shown.get(name)) for name, value in saved.items())
    if isinstance(saved, list) and isinstance(shown, list):
        return len(saved) == len(shown) and all(map(_is_within, saved, shown))
    return bool(saved == shown)


def _drop_linked_reasons(shared: dict[str, Any], saved: dict[str, Any]) -> None:
    """Removes the reasons of a system's linked programs, whose estimates the link's readers may not see."""
    for name, block in saved.get("blocks", {}).items():
        if block.get("link"):
            shared["blocks"][name]["program"].pop("reasons", None)


class Migration(migrations.Migration):
    dependencies = [
        ("estimates", "0009_meaning_of_counts"),
    ]

    operations = [
        migrations.AddField(
            model_name="share",
            name="revision_ids",
            field=models.JSONField(default=list),
        ),
        migrations.CreateModel(
            name="Recheck",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("engine_version", models.PositiveIntegerField()),
                ("moved", models.JSONField()),
                (
                    "revision",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="estimates.revision",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("revision", "engine_version"), name="one_recheck_an_engine")
                ],
            },
        ),
        migrations.RunPython(find_revisions, migrations.RunPython.noop),
    ]
