"""Steps through a term, on the synthetic semester of `enrolment.py`."""

import csv
import io
from dataclasses import replace

from django.urls import reverse

from planning.domain.handouts.pay_rule import PayRule
from planning.services.after_adoption.census import Count, close_count
from planning.services.after_adoption.follow_up import reconsider, seen_token
from planning.services.editing.corrections import correct_sections
from planning.services.plans.adoptions import adoption_in_force


def keep(user, semester):
    semester.refresh_from_db()
    reconsider(semester=semester, keep=True, seen=seen_token(adoption_in_force(semester), semester), user=user)


def close(user, semester, rule=PayRule.NONE):
    return close_count(semester=semester, rule=rule, seen=Count(adoption_in_force(semester)).seen, user=user)


def correct(user, semester, name, **values):
    record = semester.records.get(name=name)
    correct_sections(semester=semester, changed={record.pk: replace(record.to_section(), **values)}, user=user)


def get(client, semester, route, **query):
    return client.get(reverse(route, args=[semester.pk]), query)


def table(response, *columns):
    rows = csv.DictReader(io.StringIO(response.content.decode("utf-8-sig")))
    return [tuple(row[column] for column in columns) for row in rows]
