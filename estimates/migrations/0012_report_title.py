from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("estimates", "0011_draft_for_each_tab"),
    ]

    operations = [
        migrations.AddField(
            model_name="estimate",
            name="report_title",
            field=models.TextField(blank=True, default=""),
        ),
    ]
