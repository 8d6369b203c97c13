"""Seeded synthetic enrolment over time. No figure in it comes from a real institute."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from planning.domain.classes.sections import Section
from planning.domain.forecast.terms import ABSENT, PastTerm

# The share of its final enrolment that a term has in each of its last weeks.
WEEKLY_PROGRESS = (0.62, 0.7, 0.76, 0.81, 0.85, 0.88, 0.91, 0.94, 0.97, 0.99, 1.0)
WEEK_OF_THE_EXAMPLE = 5
_CAPACITIES = (15, 20, 30)
_LEAVING = 0.03
_CANCELLED = 0.2  # Of the sections that would end with one or two students.


def synthetic_term(name: str, final_day: date, seed: int, sections: int = 400) -> PastTerm:
    """Each section has its own demand, and its students enrol at random through the weeks."""
    random, weeks = np.random.default_rng(seed), len(WEEKLY_PROGRESS)
    capacities = random.choice(_CAPACITIES, sections)
    demand = random.gamma(2.2, capacities / 5.5)
    joining = random.poisson(np.outer(np.diff(WEEKLY_PROGRESS, prepend=0), demand))
    students = np.minimum(joining.cumsum(axis=0), capacities)
    students[-2:] = np.maximum(students[-2:] - random.binomial(students[-2], _LEAVING), 0)
    students[-3:, (students[-1] < 3) & (random.random(sections) < _CANCELLED)] = ABSENT
    return PastTerm(
        name,
        tuple(final_day - timedelta(weeks=weeks - 1 - week) for week in range(weeks)),
        np.arange(30_001, 30_001 + sections).astype("T"),
        np.array([f"SYN-{101 + number // 2}" for number in range(sections)], "T"),
        students.astype(np.int16),
        np.where(students == ABSENT, ABSENT, capacities).astype(np.int16),
    )


def final_days(today: date, count: int) -> list[date]:
    """Of the terms before one that is in the example's week today, half a year apart, oldest first."""
    final_day = today + timedelta(weeks=len(WEEKLY_PROGRESS) - 1 - WEEK_OF_THE_EXAMPLE)
    return [final_day - timedelta(weeks=26 * back) for back in range(count, 0, -1)]


def weeks_so_far(sections: Sequence[Section], today: date) -> Iterator[tuple[date, list[Section]]]:
    """The listing as it might have been in each week until today."""
    random = np.random.default_rng(len(sections))
    so_far = WEEKLY_PROGRESS[: WEEK_OF_THE_EXAMPLE + 1]
    joining = random.multinomial([section.students for section in sections], np.diff(so_far, prepend=0) / so_far[-1])
    for week, sizes in enumerate(joining.cumsum(axis=1).T.tolist()):
        listed = [replace(section, students=size) for section, size in zip(sections, sizes, strict=True)]
        yield today - timedelta(weeks=WEEK_OF_THE_EXAMPLE - week), listed
