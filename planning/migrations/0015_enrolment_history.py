import django.db.models.deletion
import uuid
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('planning', '0014_earlier_corrections'),
    ]

    operations = [
        migrations.CreateModel(
            name='SetAside',
            fields=[
                ('decision', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='set_aside', serialize=False, to='planning.mergedecision')),
            ],
        ),
        migrations.CreateModel(
            name='CountedTerm',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(blank=True, max_length=255)),
                ('is_example', models.BooleanField(default=False)),
                ('final', models.BooleanField(null=True)),
                ('expected_total', models.PositiveIntegerField(null=True)),
                ('packed_sections', models.BinaryField(default=b'')),
                ('decided', models.JSONField(default=list)),
                ('revision', models.UUIDField(default=uuid.uuid4)),
                ('semester', models.OneToOneField(null=True, on_delete=django.db.models.deletion.CASCADE, related_name='counted_term', to='planning.semester')),
            ],
            options={
                'verbose_name': 'enrolment history',
                'verbose_name_plural': 'enrolment histories',
            },
        ),
        migrations.CreateModel(
            name='DayCounts',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('day', models.DateField()),
                ('total', models.PositiveBigIntegerField()),
                ('packed', models.BinaryField()),
                ('term', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='days', to='planning.countedterm')),
            ],
            options={
                'verbose_name': "day's enrolment",
                'verbose_name_plural': "days' enrolment",
                'ordering': ['day'],
                'constraints': [models.UniqueConstraint(fields=('term', 'day'), name='one_count_per_day')],
            },
        ),
    ]
