"""From an example semester's classes to a synthetic listing that forms the same classes, with the same money."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, product
from random import Random

from planning.domain.classes.sections import Meeting, Section, section_of
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import gettext_noop
from planning.domain.model.inputs import Inputs

DEPARTMENTS = (
    gettext_noop("Accounting"),
    gettext_noop("Architecture"),
    gettext_noop("Computing"),
    gettext_noop("Electrical engineering"),
    gettext_noop("Management"),
)
_DAYS = (
    # Translators: the five working days of the example's timetable. Where the week begins on Saturday, begin with that.
    gettext_noop("Mon"),
    gettext_noop("Tue"),
    gettext_noop("Wed"),
    gettext_noop("Thu"),
    gettext_noop("Fri"),
)
_SLOTS = tuple(product(_DAYS, ("08:00-10:00", "10:00-12:00", "13:00-15:00")))
_CLASSES_OF_A_TEACHER = 5
_CROSS_LISTED = 4
_WITH_FULL_SIZE_SECTION = 0.15


class Timetable:
    """No room or teacher is booked twice, and a teacher has one degree and one department."""

    def __init__(self, random: Random) -> None:
        self._random, self._teachers = random, count(1)
        self._rooms = [count(101) for _slot in _SLOTS]
        self._free: dict[object, list[tuple[str, int]]] = defaultdict(list)

    def book(self, section: Section) -> Section:
        free = self._free[section.department, section.degree]
        if not free:
            hired = _("Teacher %(number)02d") % {"number": next(self._teachers)}
            free += ((hired, slot) for slot in self._random.sample(range(len(_SLOTS)), _CLASSES_OF_A_TEACHER))
        teacher, slot = free.pop()
        (day, time), room = _SLOTS[slot], _("Room %(number)d") % {"number": next(self._rooms[slot])}
        meeting = Meeting(_(day), time, room=room, teacher=teacher)
        return replace(section, teacher=teacher, meetings=(meeting,))


def listing_of(inputs: Inputs) -> list[Section]:
    numbered = enumerate(_sections(inputs), start=10_001)
    return [replace(section, section_id=str(number)) for number, section in numbered]


def _sections(inputs: Inputs) -> Iterator[Section]:
    random, scheme = Random(len(inputs.courses)), inputs.scheme
    timetable = Timetable(random)
    # The paid section stays in its class's band, so the class keeps its approved sessions.
    spare = [course.students - scheme.bands[course.group.band - 1].fewest for course in inputs.courses]
    cross_listed = random.sample([at for at, students in enumerate(spare) if students > 1], _CROSS_LISTED)
    for at, course in enumerate(inputs.courses):
        department, partner = map(_, random.sample(DEPARTMENTS, 2))
        listed = replace(section_of(course), code=course.name, department=department)
        section = timetable.book(replace(listed, capacity=random.choice((15, 20, 30))))
        if at in cross_listed:
            section, name = replace(section, together=f"XL-{at}"), f"{course.name}X"
            yield replace(section, students=course.students - spare[at])
            yield replace(section, name=name, code=name, department=partner, students=spare[at])
            continue
        yield section
        if random.random() < _WITH_FULL_SIZE_SECTION:
            students = scheme.bands[-1].most + random.randint(3, 20)
            yield timetable.book(replace(listed, name=f"{course.name}-B", students=students, capacity=30))
