from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("planning", "0008_merging"),
    ]

    operations = [
        migrations.AddField(
            model_name="change",
            name="wording",
            field=models.JSONField(default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="run",
            name="wording",
            field=models.JSONField(default=dict, editable=False),
        ),
        migrations.AddField(
            model_name="user",
            name="language",
            field=models.CharField(default="", editable=False, max_length=20),
        ),
    ]
