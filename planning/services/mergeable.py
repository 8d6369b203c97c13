"""How many small classes fit into another section. Every edit asks, so no class is formed for it."""

from collections import defaultdict
from heapq import nlargest

from planning.domain.classes.forming import Standing
from planning.models import Semester


def count_mergeable(semester: Semester) -> int:
    single = semester.records.filter(class_size=None, standing__in=(Standing.PLANNED, Standing.FULL_SIZE))
    coded = single.exclude(code="").order_by()
    free = defaultdict(list)
    for pk, code, students, capacity in coded.exclude(capacity=None).values_list("pk", "code", "students", "capacity"):
        free[code].append(((capacity or 0) - students, pk))
    if not free:
        return 0
    roomiest = {code: nlargest(2, seats) for code, seats in free.items()}
    return sum(
        any(seats >= students and other != pk for seats, other in roomiest.get(code, ()))
        for pk, code, students in coded.filter(standing=Standing.PLANNED).values_list("pk", "code", "students")
    )
