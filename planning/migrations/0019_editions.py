from collections import Counter
from typing import Any

import django.db.models.deletion
import planning.models.fields
from django.conf import settings
from django.db import migrations, models


_LISTED = ("name", "section_id", "teacher", "department", "students", "standing", "class_size")


def number_the_adoptions(apps: Any, _schema_editor: Any) -> None:
    """Each becomes an edition, with its run's figures. The listing of its day is lost, so today's stands in."""
    editions, sections = apps.get_model("planning", "Edition"), apps.get_model("planning", "CourseRecord")
    numbers: Counter[int] = Counter()
    for adoption in apps.get_model("planning", "Adoption").objects.select_related("run").order_by("pk"):
        semester_id = adoption.run.semester_id
        numbers[semester_id] += 1
        listing = sections._base_manager.filter(semester=semester_id).order_by("pk").values_list(*_LISTED)
        editions.objects.create(
            semester_id=semester_id,
            adoption=adoption,
            number=numbers[semester_id],
            kind="adopted",
            semester_fingerprint=adoption.run.semester_fingerprint,
            frozen={"format": 1, "listing": list(map(list, listing)), "top_ups": []},
            profit=adoption.profit,
            currency=adoption.currency,
            note=adoption.note,
            made_by_id=adoption.adopted_by_id,
            made_by_name=adoption.adopted_by_name,
            made_at=adoption.adopted_at,
        )


class Migration(migrations.Migration):

    dependencies = [
        ("planning", "0018_review_list"),
    ]

    operations = [
        migrations.CreateModel(
            name='Edition',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField()),
                ('kind', models.CharField(choices=[('adopted', 'Adopted'), ('kept', 'Kept'), ('granted', 'Request granted'), ('census', 'Census')], max_length=10)),
                ('semester_fingerprint', models.CharField(max_length=64)),
                ('frozen', models.JSONField()),
                ('profit', planning.models.fields.ExactDecimalField()),
                ('currency', models.CharField(blank=True, max_length=12)),
                ('pay_rule', models.CharField(blank=True, max_length=10)),
                ('note', models.TextField(blank=True, verbose_name='note')),
                ('made_by_name', planning.models.fields.PersonNameField(default='', editable=False, of='made_by')),
                ('made_at', models.DateTimeField()),
                ('adoption', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='editions', to='planning.adoption')),
                ('made_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('semester', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='editions', to='planning.semester')),
            ],
            options={
                'verbose_name': 'edition',
                'verbose_name_plural': 'editions',
                'ordering': ['-number'],
            },
        ),
        migrations.CreateModel(
            name='Reopening',
            fields=[
                ('census', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='reopening', serialize=False, to='planning.edition')),
                ('reason', models.TextField(verbose_name='reason')),
                ('reopened_by_name', planning.models.fields.PersonNameField(default='', editable=False, of='reopened_by')),
                ('reopened_at', models.DateTimeField(auto_now_add=True)),
                ('reopened_by', models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
            options={
                'verbose_name': 'reopening of the count',
                'verbose_name_plural': 'reopenings of the count',
            },
        ),
        migrations.AddConstraint(
            model_name='edition',
            constraint=models.UniqueConstraint(fields=('semester', 'number'), name='one_edition_per_number'),
        ),
        migrations.RunPython(number_the_adoptions, migrations.RunPython.noop),
    ]
