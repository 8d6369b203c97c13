"""Finding the columns that identify a section, where a listing has a row for each teacher, programme or meeting.

A key is a set of columns. It is evidence if the rows that share it also share their students and units. Two sections
of a course can have equal counts by chance, so rows that something else tells apart need far more of that evidence.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

from planning.domain.common.fields import Field
from planning.domain.common.translation import gettext as _
from planning.importing.sections.evidence.profiles import Shape
from planning.importing.sections.evidence.records import MOST_OF_A_KIND, Columns, Records, split
from planning.importing.vocabulary.findings import Answer, Finding, quote_columns
from planning.importing.vocabulary.listing_columns import without_section

_LEAST_AGREEMENT = 0.9
_FEW_GROUPS, _MANY_GROUPS = 3, 6
_UNLIKELY = 0.002  # The greatest chance of a coincidence that is still taken for evidence.
_COMPARED_GROUPS = 200


@dataclass(frozen=True)
class _Key:
    columns: Columns
    groups: list[list[int]]  # The records that share a value of it, and agree.
    disagreeing: int
    names_sections: bool  # It has a section's own number or label, and not only a course's.
    doubtful: bool

    @property
    def further_rows(self) -> int:
        return sum(map(len, self.groups)) - len(self.groups)


def find_repeated_rows(records: Records) -> Finding | None:
    mapping = records.mapping
    if mapping.section_columns or Field.SECTION in mapping.declined or _is_own_format(records):
        return None
    search = _Search(records)
    keys = sorted(
        search.keys(),
        key=lambda key: (not key.names_sections, key.disagreeing, key.doubtful, -key.further_rows, len(key.columns)),
    )
    if not (keys := keys or search.keys_with_students()):
        return None
    best = keys[0]
    coarser = (key for key in keys if key.further_rows > best.further_rows and not key.disagreeing)
    rivals = [key for key in coarser if set(key.columns) < set(best.columns)][:1]
    example = records.smallest(best.groups)
    differing = [header for header in records.table.headers if search.differs(example[:2], header)]
    answers = [
        Answer(
            _("One section for each %(columns)s") % {"columns": quote_columns(key.columns)}, Field.SECTION, key.columns
        )
        for key in (best, *rivals)
    ]
    return Finding(
        _("Rows with the same %(columns)s have the same students, so they seem to be one section with several "
          "teachers, programmes or meetings.") % {"columns": quote_columns(best.columns)},
        _("Are such rows one section?"),
        (*answers, Answer(_("A section for each row"), Field.SECTION, best.columns, declines=True)),
        *records.examples(example, [*best.columns, *differing[:2]]),
        plain=best.names_sections and not (best.doubtful or best.disagreeing or rivals)
        and search.is_no_chance(best.groups, _FEW_GROUPS),
    )  # fmt: skip


def _is_own_format(records: Records) -> bool:
    """Our own table has a row for each class, and its names may repeat."""
    return sum(field.header in records.table.headers for field in (Field.SESSIONS, Field.FEE, Field.WAGE)) > 1


class _Search:
    def __init__(self, records: Records) -> None:
        self.records = records
        naming, units = records.naming, records.mapping.columns.get(Field.UNITS)
        self._units = records.joined([units] if units else [])
        self._terms = list(split([records.wanted()], records.terms))
        self._labels = records.section_labels()
        self._codes = records.shaped(naming, Shape.CODE)
        self._texts = records.shaped(naming, Shape.TEXT)
        self._courses = records.course_columns()
        self._names = [header for header in records.mapping.name_columns if header in naming]
        # A number that no two rows share may be a section's ID. One that counts from 1 only numbers the rows.
        self._row_ids = [
            header
            for header in naming
            if records.profile(header).distinct == len(records)
            and records.is_long_number(header)
            and not self._is_time(header)
        ]

    def _is_time(self, header: str) -> bool:
        values = self.records.profile(header).values
        return all(len(text) == 4 and "0600" <= text <= "2300" and text[2] < "6" and text[3] in "05" for text in values)

    def _bases(self) -> list[Columns]:
        titles = self._names or ([] if self._codes else self._texts[:MOST_OF_A_KIND])
        whole_name = [tuple(self._names)] if len(self._names) > 1 else []
        return list(dict.fromkeys([*self._courses, *((header,) for header in titles), *whole_name]))

    def keys(self) -> Iterator[_Key]:
        records = self.records
        teacher = list(filter(None, [records.mapping.columns.get(Field.TEACHER)]))
        shaped = records.shaped(records.naming, Shape.LABEL, Shape.CODE, Shape.TEXT)
        others = [header for header in [*teacher, *shaped] if header not in self._labels][:MOST_OF_A_KIND]
        extras: list[Columns] = [(header,) for header in [*self._labels, *others]]
        extras += [*combinations(self._labels[:3], 2), *((one, other) for one in self._labels[:2] for other in others)]
        for base in self._bases():
            texts = records.joined(base)
            groups = [group for group in split(self._terms, texts) if texts[group[0]].strip()]
            key = self._judge(base, (), groups)
            yield from filter(None, [key])
            # A column that the course determines, such as its year of study, adds nothing to a key.
            dividing = {
                header
                for header in {header for extra in extras for header in extra}
                if any(self.differs(group, header) for group in groups)
            }
            for extra in extras:
                # Once the base alone fits, only a section's label can still divide it rightly.
                needed = not key or key.disagreeing or (len(extra) == 1 and extra[0] in self._labels)
                if needed and dividing.issuperset(extra):
                    yield from filter(None, [self._judge(base, extra, groups)])

    def _judge(self, base: Columns, extra: Columns, base_groups: list[list[int]]) -> _Key | None:
        parts: Iterable[list[int]] = base_groups
        for header in extra:
            parts = split(parts, self.records.texts(header))
        groups, disagreeing = [], 0
        for group in parts:
            if self._agree(group):
                groups.append(group)
            elif (disagreeing := disagreeing + 1) > 10 + len(groups):
                return None
        telling = [group for group in groups if self.records.students[group[0]]]
        if not telling or len(telling) < _LEAST_AGREEMENT * (len(telling) + disagreeing):
            return None
        sample = telling[:_COMPARED_GROUPS]
        if self.records.mapping.name_columns and all(map(self._are_copies, sample)):
            return None  # Exact duplicates have a warning of their own.
        names_sections = self._names_sections(base, extra)
        trusted = names_sections and len(telling) >= _FEW_GROUPS
        apart = sum(self._told_apart(group, len(telling), trusts_key=trusted) for group in sample)
        is_title = base not in self._courses and not set(base) <= set(self._names)
        weak = 2 * apart > len(sample) or (is_title and len(telling) < 2) or not set(extra) <= set(self._labels)
        if weak and not self.is_no_chance(telling, _MANY_GROUPS if apart else _FEW_GROUPS):
            return None
        labelled = any(
            5 * sum(self.differs(group, header) for group in sample) > len(sample) for header in self._labels
        )
        doubtful = bool(weak or 10 * apart > len(sample) or is_title or labelled)
        return _Key((*base, *extra), telling, disagreeing, names_sections, doubtful)

    def _agree(self, group: list[int]) -> bool:
        students, units = self.records.students, self._units
        return len({students[at] for at in group}) == 1 and len({units[at] for at in group} - {""}) <= 1

    def differs(self, group: Iterable[int], header: str) -> bool:
        texts = self.records.texts(header)
        return len({texts[at] for at in group}) > 1

    def _are_copies(self, group: list[int]) -> bool:
        rows = [self.records.table.rows[self.records.numbers[at]] for at in group]
        return all(cells == rows[0] for cells in rows)

    def _names_sections(self, base: Columns, extra: Columns) -> bool:
        if not set(extra).isdisjoint(self._labels):
            return True
        profile = self.records.profile(base[0])
        return len(base) == 1 and (
            self.records.is_long_number(base[0]) or profile.mostly(lambda text: without_section(text) != text)
        )

    def _told_apart(self, group: list[int], groups: int, *, trusts_key: bool) -> bool:
        """Whether the rows differ in more than a teacher, a programme or a meeting."""
        deciding = [*self._names, *self._row_ids, *(() if trusts_key else self._labels)]
        if any(self.differs(group, header) for header in deciding):
            return True
        differing = [header for header in self._codes if self.differs(group, header)]
        if not differing or self._names:
            return False
        # Rooms look like codes. One pair of rows in one room is chance, unless it shares a title or a teacher too.
        same_text = any(not self.differs(group, header) for header in self._texts)
        return not (same_text or (groups > 1 and (trusts_key or len(differing) < len(self._codes))))

    def _coincidence(self, groups: list[list[int]]) -> float:
        """The chance that two unrelated sections have the same number of students."""
        further = {at for group in groups for at in group[1:]}
        counts = Counter(count for at, count in enumerate(self.records.students) if count and at not in further)
        total = counts.total()
        return max(0.05, sum(count * (count - 1) for count in counts.values()) / max(1, total * (total - 1)))

    def is_no_chance(self, groups: list[list[int]], least: int) -> bool:
        return len(groups) >= least and len(groups) * math.log(self._coincidence(groups)) < math.log(_UNLIKELY)

    def keys_with_students(self) -> list[_Key]:
        """Where nothing labels the sections: a course's rows have equal counts far more often than by chance."""
        students, column = self.records.students, self.records.mapping.columns[Field.STUDENTS]
        for base in [*self._courses, *filter(None, [tuple(self._names)])]:
            courses = list(split(self._terms, self.records.joined(base)))
            # Sections of one student are too often alike to show anything.
            groups = [group for group in split(courses, students) if students[group[0]] > 1 and self._agree(group)]
            sample = groups[:_COMPARED_GROUPS]
            apart = sum(self._told_apart(group, 1, trusts_key=False) for group in sample)
            pairs, equal = (sum(math.comb(len(group), 2) for group in found) for found in (courses, groups))
            chance = self._coincidence(groups)
            if min(len(groups), len(courses)) >= _FEW_GROUPS and 4 * apart < len(sample) and equal > 3 * chance * pairs:
                return [_Key((*base, column), groups, 0, names_sections=False, doubtful=True)]
        return []
