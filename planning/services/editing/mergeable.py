"""How many small classes fit into another section. It runs after every edit, so it reads single columns only."""

from collections import defaultdict
from heapq import nlargest

from planning.domain.classes.forming import Standing
from planning.models import Semester


def count_mergeable(semester: Semester) -> int:
    single = semester.records.filter(class_size=None).exclude(code="").order_by()
    running = single.filter(standing__in=(Standing.PLANNED, Standing.FULL_SIZE))
    coded = running.values_list("pk", "code", "students", "capacity", "standing")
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
