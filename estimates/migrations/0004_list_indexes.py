from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("estimates", "0003_teams"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="estimate",
            index=models.Index(fields=["project", "deleted_at", "position"], name="estimates_in_order"),
        ),
        migrations.AddIndex(
            model_name="estimate",
            index=models.Index(fields=["project", "deleted_at", "search_name"], name="estimates_by_name"),
        ),
        migrations.AddIndex(
            model_name="membership",
            index=models.Index(fields=["user", "project", "role"], name="roles_of_a_user"),
        ),
    ]
