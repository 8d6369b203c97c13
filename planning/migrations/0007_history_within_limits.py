from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('planning', '0006_exceptions_and_typed_plans'),
    ]

    operations = [
        migrations.AddField(
            model_name='change',
            name='department',
            field=models.TextField(default='', editable=False),
        ),
        migrations.AddField(
            model_name='change',
            name='free_of_pay',
            field=models.BooleanField(default=False, editable=False),
        ),
    ]
