import django.core.validators
import django.db.models.deletion
import planning.models.fields
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('planning', '0001_initial'),
    ]

    operations = [
        migrations.AlterModelManagers(
            name='courserecord',
            managers=[
                ('all_sections', models.Manager()),
            ],
        ),
        migrations.AddField(
            model_name='courserecord',
            name='apart',
            field=models.BooleanField(default=False, editable=False, verbose_name='split off by hand'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='capacity',
            field=models.PositiveBigIntegerField(blank=True, help_text='The most students that it can take.', null=True, verbose_name='capacity'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='class_size',
            field=models.PositiveIntegerField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='code',
            field=models.TextField(blank=True, default='', help_text='The same for all sections of one course.', verbose_name='code'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='degree_from_teachers',
            field=models.BooleanField(default=False, verbose_name="take the degree from the teachers' list"),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='department',
            field=models.TextField(blank=True, default='', verbose_name='department'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='joined',
            field=models.TextField(default='', editable=False, verbose_name='joined by hand'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='keep',
            field=models.TextField(blank=True, default='', verbose_name='reason to keep'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='kind',
            field=models.TextField(blank=True, default='', help_text='Such as lecture, laboratory or seminar.', verbose_name='kind'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='meetings',
            field=models.JSONField(editable=False, null=True, verbose_name='meetings'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='part_of',
            field=models.BigIntegerField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='section_id',
            field=models.TextField(blank=True, default='', help_text='Such as a CRN. It finds the section in the next upload.', verbose_name='section ID'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='standing',
            field=models.CharField(default='planned', editable=False, max_length=20, verbose_name='standing'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='together',
            field=models.TextField(default='', editable=False, verbose_name='listed together'),
        ),
        migrations.AddField(
            model_name='courserecord',
            name='wage_from_teachers',
            field=models.BooleanField(default=False, verbose_name="take the wage from the teachers' list"),
        ),
        migrations.AlterField(
            model_name='courserecord',
            name='category',
            field=models.PositiveSmallIntegerField(blank=True, null=True, verbose_name='category'),
        ),
        migrations.AlterField(
            model_name='courserecord',
            name='degree',
            field=models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="teacher's degree"),
        ),
        migrations.AlterField(
            model_name='courserecord',
            name='fee',
            field=planning.models.fields.ExactDecimalField(blank=True, help_text='What one student pays for one unit.', null=True, verbose_name='fee'),
        ),
        migrations.AlterField(
            model_name='courserecord',
            name='semester',
            field=models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name='sections', related_query_name='courses', to='planning.semester', verbose_name='semester'),
        ),
        migrations.AlterField(
            model_name='courserecord',
            name='sessions',
            field=models.PositiveSmallIntegerField(blank=True, help_text='The fewest that this course may get.', null=True, validators=[django.core.validators.MaxValueValidator(200)], verbose_name='approved sessions'),
        ),
        migrations.AlterField(
            model_name='courserecord',
            name='students',
            field=models.PositiveIntegerField(verbose_name='students'),
        ),
        migrations.AlterField(
            model_name='courserecord',
            name='units',
            field=planning.models.fields.ExactDecimalField(blank=True, null=True, verbose_name='units'),
        ),
        migrations.AlterField(
            model_name='courserecord',
            name='wage',
            field=planning.models.fields.ExactDecimalField(blank=True, help_text='What the teacher is paid for one unit in one session.', null=True, verbose_name='wage'),
        ),
    ]
