from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_throttles_and_invitations"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="extra_megabytes",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="user",
            name="password_changed_at",
            field=models.DateTimeField(editable=False, null=True),
        ),
    ]
