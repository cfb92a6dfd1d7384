"""Lets a finished project keep the meaning of its count of faults, and the method of its estimate."""

from typing import Any

from django.db import migrations, models


def copy_methods(apps: Any, schema_editor: Any) -> None:
    records = apps.get_model("estimates", "PastProject").objects.exclude(estimate=None)
    for record in records.select_related("estimate__current"):
        if method := record.estimate.current.document.get("method"):
            record.entry["program"].setdefault("method", str(method))
            record.save(update_fields=["entry"])


class Migration(migrations.Migration):
    dependencies = [("estimates", "0008_staged_uploads")]

    operations = [
        migrations.AddField("pastproject", "faults_field", models.CharField(blank=True, max_length=20)),
        migrations.RunPython(copy_methods, migrations.RunPython.noop),
    ]
