from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("reliability", "0003_staged_imports")]

    # Such a file waited only for a page that was still open.
    operations = [migrations.DeleteModel("HeldUpload")]
