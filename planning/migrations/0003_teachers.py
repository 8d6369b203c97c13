import planning.models.fields
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('planning', '0002_sections'),
    ]

    operations = [
        migrations.CreateModel(
            name='TeacherRecord',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=200, verbose_name='teacher')),
                ('degree', models.CharField(blank=True, max_length=200, verbose_name='degree')),
                ('wage', planning.models.fields.ExactDecimalField(blank=True, help_text='What the teacher is paid for one unit in one session.', null=True, verbose_name='wage')),
                ('least_units', planning.models.fields.ExactDecimalField(blank=True, help_text='The units that the teacher must keep in a semester.', null=True, verbose_name='least units')),
            ],
            options={
                'verbose_name': 'teacher',
                'verbose_name_plural': 'teachers',
                'ordering': ['name', 'pk'],
            },
        ),
        migrations.AddField(
            model_name="change",
            name="planners_only",
            field=models.BooleanField(default=False, editable=False),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='unlisted',
            field=models.TextField(default='', editable=False),
        ),
        migrations.AddField(
            model_name='semester',
            name='teacher_entries',
            field=models.JSONField(default=dict, editable=False),
        ),
    ]
