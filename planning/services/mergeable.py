"""How many small classes fit into another section. Every edit asks, so no class is formed for it."""

from collections import defaultdict
from heapq import nlargest

from django.db.models import QuerySet

from cvpweb.kept_queries import KeptQuery
from planning.domain.classes.forming import Standing
from planning.models import CourseRecord, Semester


@KeptQuery
def _coded_single_sections(semester: int) -> QuerySet[CourseRecord, tuple[int, str, int, int | None, str]]:
    single = CourseRecord.all_sections.filter(semester=semester, class_size=None).exclude(code="").order_by()
    running = single.filter(standing__in=(Standing.PLANNED, Standing.FULL_SIZE))
    return running.values_list("pk", "code", "students", "capacity", "standing")


def count_mergeable(semester: Semester) -> int:
    coded = _coded_single_sections(semester.pk)
    free = defaultdict(list)
    for pk, code, students, capacity, _standing in coded:
        if capacity is not None:
            free[code].append((capacity - students, pk))
    roomiest = {code: nlargest(2, seats) for code, seats in free.items()}
    return sum(
        any(seats >= students and other != pk for seats, other in roomiest.get(code, ()))
        for pk, code, students, _capacity, standing in coded
        if standing == Standing.PLANNED
    )
