import django.db.models.deletion
import django.utils.timezone
import planning.models.fields
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('planning', '0017_policy'),
    ]

    operations = [
        migrations.AddField(
            model_name='institute',
            name='review_on',
            field=models.BooleanField(default=False, help_text="A department's planner then agrees to what is proposed or makes a request, and no longer edits classes. An approver, or a dean limited to some departments, decides the requests.", verbose_name='departments review their classes'),
        ),
        migrations.CreateModel(
            name='Agreement',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('identity', models.JSONField()),
                ('terms', models.TextField()),
                ('agreed_by_name', planning.models.fields.PersonNameField(default='', editable=False, of='agreed_by')),
                ('agreed_at', models.DateTimeField(auto_now_add=True)),
                ('agreed_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('semester', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='agreements', to='planning.semester')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='ClassRequest',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('wording', models.JSONField(default=dict, editable=False)),
                ('identity', models.JSONField()),
                ('host', models.JSONField(null=True)),
                ('title', models.TextField()),
                ('department', models.TextField()),
                ('kind', models.CharField(choices=[('keep', 'keep'), ('sessions', 'sessions'), ('merge', 'merge'), ('close', 'close')], max_length=10)),
                ('sessions', models.PositiveSmallIntegerField(null=True)),
                ('proposed', models.TextField()),
                ('asked', models.TextField()),
                ('reason', models.TextField()),
                ('requested_by_name', planning.models.fields.PersonNameField(default='', editable=False, of='requested_by')),
                ('requested_at', models.DateTimeField(auto_now_add=True)),
                ('state', models.CharField(choices=[('open', 'Awaiting a decision'), ('granted', 'Granted'), ('refused', 'Refused'), ('returned', 'Returned'), ('withdrawn', 'Withdrawn')], default='open', max_length=10)),
                ('note', models.TextField(default='')),
                ('terms', models.TextField(default='')),
                ('cost', planning.models.fields.ExactDecimalField(null=True)),
                ('currency', models.CharField(default='', max_length=12)),
                ('decided_by_name', models.TextField(default='')),
                ('decided_at', models.DateTimeField(null=True)),
                ('decided_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('requested_by', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('semester', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='requests', to='planning.semester')),
            ],
            options={
                'verbose_name': 'request',
                'verbose_name_plural': 'requests',
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='Letter',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('subject', models.TextField()),
                ('body', models.TextField()),
                ('created_at', models.DateTimeField(auto_now_add=True)),
                ('due_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('error', models.TextField(default='')),
                ('to', models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='+', to=settings.AUTH_USER_MODEL)),
            ],
        ),
        migrations.CreateModel(
            name='Review',
            fields=[
                ('semester', models.OneToOneField(on_delete=django.db.models.deletion.CASCADE, primary_key=True, related_name='review', serialize=False, to='planning.semester')),
                ('deadline', models.DateField(blank=True, null=True, verbose_name='last day to answer')),
                ('sessions', models.PositiveBigIntegerField(null=True)),
                ('run', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='planning.run')),
            ],
        ),
    ]
