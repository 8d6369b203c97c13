"""Synthetic past terms, as values and as files."""

from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from unittest import mock

import numpy as np
from django.utils import timezone

from planning.domain.forecast.terms import ABSENT, PastTerm
from planning.example.forecast import synthetic_term

AUTUMNS = [date(year, 9, 15) for year in (2019, 2020, 2021, 2022)]


def term(final_day, paths, name="", capacity=30, weeks_apart=4, **more):
    """`paths` has each section's students, day by day. None is absent."""
    students = np.array([[ABSENT if size is None else size for size in path] for path in paths], np.int16).T
    days = tuple(final_day - timedelta(weeks=weeks_apart * back) for back in reversed(range(len(students))))
    ids = np.arange(1, len(paths) + 1).astype("T")
    capacities = np.where(students == ABSENT, ABSENT, capacity).astype(np.int16)
    return PastTerm(name or f"Term {final_day}", days, ids, "OLD-" + ids, students, capacities, **more)


def plain_term(final_day, name=""):
    """Sevens fill in 7 of 10 cases, twos are cancelled or stay, fours stay, and large sections grow."""
    paths = [(7, 12)] * 70 + [(7, 8)] * 30 + [(2, None)] * 40 + [(2, 2)] * 40 + [(4, 4)] * 80 + [(20, 25)] * 80
    return term(final_day, paths, name)


def synthetic_history(count=3, sections=200):
    return [synthetic_term(f"Autumn {day.year}", day, day.year, sections) for day in AUTUMNS[:count]]


def as_csv(past, between=","):
    rows = [("Date", "Section ID", "Code", "Capacity", "Students")]
    for at, day in enumerate(past.days):
        columns = zip(past.section_ids, past.codes, past.capacities[at], past.students[at], strict=True)
        rows += [(day, *cells) for cells in columns if cells[-1] != ABSENT]
    return "".join(between.join(map(str, row)) + "\n" for row in rows).encode()


def listing(sizes, capacity=30, codes=None):
    """Each class earns 300 a student, and a session costs it 30."""
    rows = ["Course,Section ID,Code,Capacity,Units,Students,TD,CC,Sessions,Fee,Wage"]
    for number, size in enumerate(sizes):
        code, sessions = codes[number] if codes else f"KIT-{number}", 4 if size < 3 else 6 if size < 6 else 8
        rows.append(f"{code}-{number},{100 + number},{code},{capacity},3,{size},1,1,{sessions},100,10")
    return "\n".join(rows).encode()


def days_ago(days):
    return timezone.localdate() - timedelta(days=days)


def last_year(back=1):
    """The final day of an earlier year's term that was, at this time of year, four weeks from its end."""
    return days_ago(365 * back - 28)


@contextmanager
def on_day(day):
    noon = timezone.make_aware(datetime.combine(day, time(12)))
    with mock.patch.object(timezone, "now", return_value=noon):
        yield
