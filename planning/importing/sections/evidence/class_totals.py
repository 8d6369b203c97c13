"""Finding a column of combined totals, such as Banner's “XL Act”: each is the sum of a few sections' students."""

from collections.abc import Iterable, Sequence
from itertools import islice

from planning.domain.common.fields import Field
from planning.domain.common.translation import gettext as _
from planning.domain.model.teachers import is_named, name_key
from planning.importing.sections.evidence.partners import LARGEST_CLASS, joining_answers
from planning.importing.sections.evidence.profiles import Shape
from planning.importing.sections.evidence.records import Records, split
from planning.importing.vocabulary.findings import Finding
from planning.importing.vocabulary.mapping import Joining
from planning.importing.vocabulary.shapes import whole_number

_LEAST_EXPLAINED = 0.7
_MOST_DIVIDERS = 20


def find_class_totals(records: Records) -> Finding | None:
    mapping = records.mapping
    if Field.CLASS_TOTAL in (*mapping.columns, *mapping.declined) or mapping.join is Joining.NONE:
        return None
    found: dict[str, list[list[int]]] = {}
    for header in records.shaped(records.spare, Shape.NUMBER):
        totals = _totals(records, header)
        pairs = [(total, own) for total, own in zip(totals, records.students, strict=True) if total]
        # A total is never below its section's students, and a year or an ID is beyond any sum of them.
        possible = sum(own <= total <= 5000 for total, own in pairs)
        if not pairs or possible < 0.95 * len(pairs):
            continue
        groups = summed_sections(records, header)
        larger = sum(totals[at] > records.students[at] for at in records.sections())
        if groups and sum(map(len, groups)) >= _LEAST_EXPLAINED * larger:
            found[header] = groups
    if not found:
        return None
    header = max(found, key=lambda header: len(found[header]))
    teacher = filter(None, [mapping.columns.get(Field.TEACHER)])
    return Finding(
        _("Column “%(column)s” holds the sum of the students of a few sections, as the size of a shared class does.")
        % {"column": header},
        _("Are such sections taught together, as one class?"),
        joining_answers(Field.CLASS_TOTAL, header),
        *records.examples(min(found[header], key=len), [header, *teacher]),
        plain=mapping.join is Joining.MEETINGS,
    )


def _totals(records: Records, header: str) -> list[int]:
    cells = records.cells(header)
    numbers = {cell: whole_number(cell) or 0 for cell in set(cells)}
    return [numbers[cell] for cell in cells]


def summed_sections(records: Records, header: str) -> list[list[int]]:
    """The sets of one teacher's sections that have the same total in this column, and add up to it."""
    totals, students = _totals(records, header), records.students
    groups: Iterable[list[int]] = split([[at for at in records.sections() if totals[at]]], records.terms)
    groups = split(groups, totals)
    if column := records.mapping.columns.get(Field.TEACHER):
        groups = split(groups, [name_key(name) if is_named(name) else "" for name in records.texts(column)])

    def adds_up(group: Sequence[int]) -> bool:
        fits = sum(students[at] for at in group) == totals[group[0]] and len(group) <= LARGEST_CLASS
        return fits and not records.meet_apart(group)

    found: list[list[int]] = []
    rest: list[list[int]] = []
    for group in groups:
        (found if adds_up(group) else rest).append(group)
    # Several classes may have the same total. A time, a title or a teacher then tells them apart.
    rest = [[at for at in group if students[at] < totals[at]] for group in rest]
    rest = [group for group in rest if group and sum(students[at] for at in group) > totals[group[0]]]
    others = (other for other in records.table.headers if other != header and rest)
    divisions = [
        list(filter(adds_up, split(rest, records.texts(other))))
        for other in islice(records.shaped(others, Shape.TIME, Shape.TEXT, Shape.CODE, Shape.LABEL), _MOST_DIVIDERS)
    ]
    placed: set[int] = set()
    for division in sorted(divisions, key=len, reverse=True):
        for group in division:
            if placed.isdisjoint(group):
                found.append(group)
                placed.update(group)
    for group in rest:
        left = sorted((at for at in group if at not in placed), key=students.__getitem__)
        pairs = [[left[at], left[-1 - at]] for at in range(len(left) // 2)]
        if len(left) > 1 and adds_up(left):
            found.append(left)
        elif not len(left) % 2 and all(sum(students[at] for at in pair) == totals[pair[0]] for pair in pairs):
            found += pairs
    return found
