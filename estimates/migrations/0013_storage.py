"""Measures what is stored. Whoever holds much already gets that much extra, so that the upgrade stops nobody's work."""

from collections import Counter
from typing import Any

from django.db import migrations, models
from django.db.models.functions import Cast, Coalesce, Length

_ROW_BYTES, _MEGABYTE = 1000, 2**20
# Half of the default allowance.
_MUCH = 512 * _MEGABYTE


def _size(*columns: str) -> Any:
    return sum((Length(Cast(column, models.TextField())) for column in columns), models.Value(_ROW_BYTES))


def measure(apps: Any, schema_editor: Any) -> None:
    draft, estimate, past, revision, share = (
        apps.get_model("estimates", name).objects for name in ("Draft", "Estimate", "PastProject", "Revision", "Share")
    )
    revisions = revision.filter(estimate=models.OuterRef("pk")).values("estimate")
    sums = revisions.annotate(size=models.Sum(_size("document", "result"))).values("size")
    estimate.update(size=Coalesce(models.Subquery(sums), 0))
    share.filter(revoked_at=None).update(size=_size("snapshot"))
    past.update(size=_size("entry", "tags"))
    draft.update(size=_size("answers", "history"))

    held: Counter[int] = Counter(dict(past.values_list("owner").annotate(models.Sum("size"))))
    for rows in (estimate, share):
        owned = rows.filter(project__memberships__role="owner").values_list("project__memberships__user")
        held.update(dict(owned.annotate(models.Sum("size"))))
    for user, size in held.items():
        if size > _MUCH:
            apps.get_model("accounts", "User").objects.filter(pk=user).update(extra_megabytes=size // _MEGABYTE)


class Migration(migrations.Migration):
    dependencies = [("estimates", "0012_report_title"), ("accounts", "0003_password_times_and_storage")]

    operations = [
        *(
            migrations.AddField(name, "size", models.PositiveBigIntegerField(default=0))
            for name in ("draft", "estimate", "pastproject", "share")
        ),
        migrations.RunPython(measure, migrations.RunPython.noop),
    ]
