from datetime import timedelta
from typing import Any

import planning.models.fields
from django.db import migrations, models


def copy_names(apps: Any, schema_editor: Any) -> None:
    """The history has the name that went with an adoption or a decision. Other records get today's."""
    changes = apps.get_model("planning", "Change").objects.order_by("pk")
    for person in apps.get_model("planning", "User").objects.all():
        today = f"{person.first_name} {person.last_name}".strip() or person.username
        apps.get_model("planning", "Run").objects.filter(started_by=person).update(started_by_name=today)
        for model, verb in (("Adoption", "adopted"), ("Reconsideration", "decided")):
            records = apps.get_model("planning", model).objects
            for pk, at in list(records.filter(**{f"{verb}_by": person}).values_list("pk", f"{verb}_at")):
                entry = changes.filter(user=person, at__range=(at, at + timedelta(minutes=1))).first()
                records.filter(pk=pk).update(**{f"{verb}_by_name": entry.user_name if entry else today})


class Migration(migrations.Migration):

    dependencies = [
        ('auth', '0012_alter_user_first_name_max_length'),
        ('planning', '0010_run_kind'),
    ]

    operations = [
        migrations.AddField(
            model_name='adoption',
            name='adopted_by_name',
            field=planning.models.fields.PersonNameField(default='', editable=False, of='adopted_by', verbose_name='adopted by'),
        ),
        migrations.AddField(
            model_name='reconsideration',
            name='decided_by_name',
            field=planning.models.fields.PersonNameField(default='', editable=False, of='decided_by'),
        ),
        migrations.AddField(
            model_name='run',
            name='started_by_name',
            field=planning.models.fields.PersonNameField(default='', editable=False, of='started_by', verbose_name='started by'),
        ),
        migrations.AddField(
            model_name='user',
            name='sign_on_issuer',
            field=models.TextField(default='', editable=False),
        ),
        migrations.AddField(
            model_name='user',
            name='sign_on_subject',
            field=models.TextField(default='', editable=False),
        ),
        migrations.AddConstraint(
            model_name='user',
            constraint=models.UniqueConstraint(condition=models.Q(('sign_on_subject', ''), _negated=True), fields=('sign_on_issuer', 'sign_on_subject'), name='one_account_for_a_subject'),
        ),
        migrations.RunPython(copy_names, migrations.RunPython.noop),
    ]
