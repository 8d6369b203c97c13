"""The example's synthetic history."""

from collections.abc import Sequence

from django.utils import timezone

from planning.domain.common.translation import gettext as _
from planning.example.forecast import WEEK_OF_THE_EXAMPLE, WEEKLY_PROGRESS, final_days, synthetic_term, weeks_so_far
from planning.models import CountedTerm, Semester, User
from planning.services.forecast.counts import keep_counts
from planning.services.forecast.past_terms import add_past_term

_PAST_TERMS = 4


def add_example_history(semesters: Sequence[Semester], user: User) -> None:
    today = timezone.localdate()
    remove_example_history()
    for number, final_day in enumerate(final_days(today, _PAST_TERMS), start=1):
        term = synthetic_term(_("Synthetic past term %(number)d") % {"number": number}, final_day, seed=number)
        add_past_term(term=term, user=user, is_example=True)
    for semester in semesters:
        sections = semester.load_sections()
        for day, listed in weeks_so_far(sections, today):
            keep_counts(semester, listed, day)
        # These semesters differ in size from the past terms and from each other, and their enrolment never ends.
        expected = round(sum(section.students for section in sections) / WEEKLY_PROGRESS[WEEK_OF_THE_EXAMPLE])
        CountedTerm.objects.filter(semester=semester).update(expected_total=expected, final=False)


def remove_example_history() -> None:
    CountedTerm.objects.filter(is_example=True, semester=None).delete()
