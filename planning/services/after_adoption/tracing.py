"""Finding the classes of an earlier ledger among today's, by their sections."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from planning.domain.classes.forming import Standing
from planning.domain.classes.pairing import pair_up
from planning.domain.enrolment.filling import filled_class
from planning.domain.enrolment.moves import UnplannedClass, heirs_of
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, ledger_of, salary_of
from planning.models import Semester
from planning.models.sections import SectionQuerySet

_COLUMNS = UnplannedClass._fields[:-1]


class Trace(NamedTuple):
    """A section. A run knows its teacher only if it is a class by itself."""

    name: str
    section_id: str
    teacher: str
    students: int
    place: int | UnplannedClass  # Its class: a position among the lines, or one that has no line.


def _traces(lines: Sequence[Line]) -> Iterator[Trace]:
    for position, line in enumerate(lines):
        if len(line.earners) > 1:
            # The section that is paid for comes first, and so leads a class that was split.
            for part in sorted(line.earners, key=lambda part: (part.section_id or part.name) != line.key):
                yield Trace(part.name, part.section_id, "", part.students, position)
        elif line.course or line.merge:
            yield Trace(line.name, line.section_id, line.teacher, line.students, position)


def sections_outside(lines: Sequence[Line], records: SectionQuerySet) -> list[Trace]:
    """The stored sections that are on none of these lines."""
    inside = Counter((one.name, one.section_id, one.students) for one in _traces(lines))
    rows = list(records.order_by("pk").values_list("pk", "part_of", "class_size", *_COLUMNS))
    sections = {row[0]: UnplannedClass(*row[3:])._replace(lead_id=row[0]) for row in rows}
    traces = []
    for pk, part_of, class_size, *_values in rows:
        section = sections[pk]
        key = section.name, section.section_id, section.students
        if section.standing in (Standing.PLANNED, Standing.FULL_SIZE) and inside[key]:
            inside[key] -= 1
        elif class_size is None:
            traces.append(Trace(section.name, section.section_id, section.teacher, section.students, section))
        else:
            taught = sections[part_of or pk]._replace(students=class_size)
            traces.append(Trace(section.name, section.section_id, "", section.students, taught))
    return traces


def _places(
    then: Sequence[Line], now: Sequence[Line], outside: Sequence[Trace]
) -> Iterator[tuple[int, int | UnplannedClass]]:
    """For each section that is still listed, the position of its line in `then` and where it is now."""
    old, new = list(_traces(then)), [*_traces(now), *outside]
    pairs = _unchanged_without_id(old, new)
    taken = set(pairs.values())
    old_left = [at for at in range(len(old)) if at not in pairs]
    new_left = [at for at in range(len(new)) if at not in taken]
    rest = pair_up([old[at] for at in old_left], [new[at] for at in new_left], lambda section: section[:3])
    pairs |= {old_left[before]: new_left[after] for after, before in rest.items()}
    for before, after in sorted(pairs.items()):
        position = old[before].place
        assert isinstance(position, int)
        yield position, new[after].place


def trace_lines(then: Sequence[Line], now: Sequence[Line], outside: Sequence[Trace]) -> dict[int, int | UnplannedClass]:
    """From positions in `then` to where those classes are now. A class that is gone has no entry."""
    found: dict[int, int | UnplannedClass] = {}
    for position, place in _places(then, now, outside):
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


def todays_inputs(adopted: Inputs, semester: Semester) -> Inputs:
    """The semester's inputs, with the adopted classes that have filled, and the salaries of those that went."""
    return _with_salaries(adopted, _with_filled(adopted, semester), semester)


def _with_salaries(adopted: Inputs, today: Inputs, semester: Semester) -> Inputs:
    """A salary is still paid when its class has emptied, left the listing or become part of another."""
    if not (adopted.applied.freed_units or any(one.salaried for one in (*adopted.courses, *adopted.applied.grown))):
        return today
    then, now = (ledger_of(inputs, lambda course: 0) for inputs in (adopted, today))
    living = set(heirs_of(then, now, trace_lines(then, now, sections_outside(now, semester.records))).values())
    salaries = tuple(
        salary._replace(freed_units=line.course.units) if line.course else salary
        for position, line in enumerate(then)
        if position not in living and (salary := salary_of(line, adopted.full_term_sessions))
    )
    return replace(today, applied=replace(today.applied, salaries=salaries))


def _with_filled(adopted: Inputs, semester: Semester) -> Inputs:
    today = semester.load_inputs()
    then, now = (ledger_of(inputs, lambda course: 0) for inputs in (adopted, today))
    filled: dict[int, Line] = {}
    for position, place in _places(then, now, sections_outside(now, semester.records)):
        if isinstance(place, UnplannedClass) and place.standing == Standing.FULL_SIZE:
            filled.setdefault(place.lead_id, then[position])
    if not filled:
        return today
    classes = semester.records.filter(standing=Standing.FULL_SIZE).by_class()
    more = (filled_class(list(classes[lead].values()), line, today) for lead, line in filled.items())
    return replace(today, applied=replace(today.applied, filled=(*today.applied.filled, *more)))
