from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("planning", "0004_follow_up"),
    ]

    operations = [
        migrations.AddField(
            model_name="user",
            name="departments",
            field=models.JSONField(blank=True, default=list, verbose_name="departments"),
        ),
        migrations.AddField(
            model_name="user",
            name="sees_pay",
            field=models.BooleanField(
                default=True,
                help_text="Without it, wages and profit are shown only as totals, never for one class or teacher.",
                verbose_name="sees teachers' pay",
            ),
        ),
    ]
