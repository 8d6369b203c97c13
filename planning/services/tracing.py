"""Finding the classes of an earlier run among today's, by their sections."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planning.domain.classes.forming import Standing
from planning.domain.courses import Course
from planning.domain.enrolment.moves import Unplanned
from planning.models.sections import SectionQuerySet
from planning.services.pairing import pair_up


class Trace(NamedTuple):
    """A section. A run knows its teacher only if it is a class by itself."""

    name: str
    section_id: str
    teacher: str
    students: int
    place: int | Unplanned  # Its class: a position among the courses, or one outside them.


def _traces(courses: Sequence[Course]) -> Iterator[Trace]:
    for position, course in enumerate(courses):
        teacher = "" if course.sections else course.teacher
        # The section that is paid for comes first, and so leads a class that was split.
        for part in sorted(course.earners, key=lambda part: (part.section_id or part.name) != course.key):
            yield Trace(part.name, part.section_id, teacher, part.students, position)


def outside_of(courses: Sequence[Course], records: SectionQuerySet) -> list[Trace]:
    """The stored sections that are in none of these courses."""
    inside = Counter((part.name, part.section_id, part.students) for course in courses for part in course.earners)
    rows = list(records.order_by("pk").values_list("pk", "part_of", "class_size", *Unplanned._fields))
    sections = {row[0]: Unplanned(*row[3:]) for row in rows}
    traces = []
    for pk, part_of, class_size, *_values in rows:
        section = sections[pk]
        key = section.name, section.section_id, section.students
        if section.standing == Standing.PLANNED and inside[key]:
            inside[key] -= 1
        elif class_size is None:
            traces.append(Trace(section.name, section.section_id, section.teacher, section.students, section))
        else:
            taught = sections[part_of or pk]._replace(students=class_size)
            traces.append(Trace(section.name, section.section_id, "", section.students, taught))
    return traces


def trace(then: Sequence[Course], now: Sequence[Course], outside: Sequence[Trace]) -> dict[int, int | Unplanned]:
    """From positions in `then` to where those classes are now. A class that is gone has no entry."""
    old, new = list(_traces(then)), [*_traces(now), *outside]
    pairs = _unchanged_without_id(old, new)
    taken = set(pairs.values())
    old_left = [at for at in range(len(old)) if at not in pairs]
    new_left = [at for at in range(len(new)) if at not in taken]
    rest = pair_up([old[at] for at in old_left], [new[at] for at in new_left], lambda section: section[:3])
    pairs |= {old_left[before]: new_left[after] for after, before in rest.items()}
    found: dict[int, int | Unplanned] = {}
    for before, after in sorted(pairs.items()):
        position, place = old[before].place, new[after].place
        assert isinstance(position, int)
        # A class lives on in the plan as long as any of its sections does.
        if position not in found or (isinstance(place, int) and not isinstance(found[position], int)):
            found[position] = place
    return found


def _unchanged_without_id(old: Sequence[Trace], new: Sequence[Trace]) -> dict[int, int]:
    """Sections of one name and teacher differ only in size, so those that kept theirs are paired first."""
    waiting: dict[object, list[int]] = {}
    for at, section in reversed(list(enumerate(new))):
        if not section.section_id:
            waiting.setdefault(section[:4], []).append(at)
    return {at: queue.pop() for at, section in enumerate(old) if (queue := waiting.get(section[:4]))}
