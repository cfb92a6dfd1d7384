import uuid

import django.db.models.deletion
from django.apps.registry import Apps
from django.conf import settings
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor


def give_keys(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """Gives every draft a key of its own. One with no answers only marked a copy, which now opens as any estimate."""
    drafts = apps.get_model("estimates", "Draft").objects.using(schema_editor.connection.alias)
    drafts.filter(answers={}).delete()
    refused_tables = apps.get_model("reliability", "StagedImport").objects.filter(kind="sheet")
    for pk, user, target in list(drafts.values_list("pk", "user", "target")):
        drafts.filter(pk=pk).update(key=(key := uuid.uuid4()))
        refused_tables.filter(owner=user, target=target).update(target=str(key))
    # PostgreSQL alters no table while checks of its rows are pending.
    schema_editor.connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [
        ("coefficients_admin", "0003_private_editions"),
        ("estimates", "0010_rechecks"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RunPython(give_keys, migrations.RunPython.noop),
        migrations.CreateModel(
            name="TypedAnswers",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("answers", models.JSONField()),
            ],
        ),
        migrations.RemoveConstraint(
            model_name="draft",
            name="one_draft_a_user",
        ),
        migrations.RemoveConstraint(
            model_name="draft",
            name="one_draft_a_visitor",
        ),
        migrations.RemoveField(
            model_name="draft",
            name="is_trial",
        ),
        migrations.AddField(
            model_name="draft",
            name="has_changes",
            field=models.BooleanField(default=True),
        ),
        migrations.AddField(
            model_name="draft",
            name="history",
            field=models.JSONField(default=list),
        ),
        migrations.AddField(
            model_name="draft",
            name="kind",
            field=models.CharField(default="program", max_length=20),
        ),
        migrations.AddField(
            model_name="draft",
            name="saved_as",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="estimates.estimate"
            ),
        ),
        migrations.AddField(
            model_name="draft",
            name="start",
            field=models.CharField(blank=True, max_length=20),
        ),
        migrations.AddField(
            model_name="draft",
            name="version",
            field=models.PositiveIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="draft",
            name="writer",
            field=models.UUIDField(null=True, unique=True),
        ),
        migrations.AlterField(
            model_name="draft",
            name="key",
            field=models.UUIDField(default=uuid.uuid4, unique=True),
        ),
        migrations.AddIndex(
            model_name="draft",
            index=models.Index(fields=["target", "user", "visitor"], name="drafts_of_a_target"),
        ),
        migrations.AddField(
            model_name="typedanswers",
            name="revision",
            field=models.OneToOneField(
                on_delete=django.db.models.deletion.CASCADE, related_name="+", to="estimates.revision"
            ),
        ),
    ]
