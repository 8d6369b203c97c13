from typing import Any

from django.db import migrations, models


def set_kinds(apps: Any, schema_editor: Any) -> None:
    runs = apps.get_model("planning", "Run").objects
    runs.exclude(variant="").update(kind="scenario")
    for kind in ("rules", "merging"):
        runs.filter(variant__startswith=f"{kind}:").update(kind=kind)


class Migration(migrations.Migration):
    dependencies = [("planning", "0009_languages")]

    operations = [
        migrations.AddField(
            model_name="run",
            name="kind",
            field=models.CharField(
                choices=[("plans", "Plans"), ("recount", "Recount"), ("scenario", "Scenario"), ("rules", "Rules"), ("merging", "Merging")],
                default="plans",
                editable=False,
                max_length=10,
            ),
        ),
        migrations.RunPython(set_kinds, migrations.RunPython.noop),
    ]
