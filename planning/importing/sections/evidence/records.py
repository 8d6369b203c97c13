"""The rows of a listing that have a number of students, column by column."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from planning.domain.common.cached import cached_property
from planning.domain.common.fields import Field
from planning.domain.model.teachers import is_named
from planning.importing.sections.evidence.profiles import Profile, Shape, profile_of
from planning.importing.sections.evidence.seat_sums import SeatSum, find_seat_sums
from planning.importing.vocabulary.headers import with_clue
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.shapes import seat_pair, whole_number
from planning.tables.cells import Cell, cell_text, value_key
from planning.tables.problems import shorten
from planning.tables.table import Table

Columns = tuple[str, ...]

# Searches try combinations of columns, so each kind is capped to keep the work linear in the rows.
MOST_OF_A_KIND = 6
_MOST_SHOWN = 7
_COMPARED_GROUPS = 200
# These may be part of an ID, although they are matched to a field.
_ALSO_NAMING = (Field.DEPARTMENT, Field.KIND, Field.CATEGORY)
_SECTION_LABEL = re.compile(r"([^\W\d]{2,9} ?)?([A-Z]{0,2}\d{1,3}[^\W\d]{0,2}|(?<![a-z])[A-Z]{1,2})")
_FIRST_LABEL = re.compile(r"\D*\d?0*1\D*|(.* )?A")


class Records:
    """A record is known by its position here. `mapping` may be replaced as findings are applied."""

    def __init__(self, table: Table, mapping: ColumnMapping) -> None:
        self.table, self.mapping = table, mapping
        cells = table.column(mapping.columns[Field.STUDENTS])
        counts = {cell: _count_in(cell) for cell in set(cells)}
        self.numbers = [number for number, cell in zip(table.rows, cells, strict=True) if counts[cell] is not None]
        self.students = [count for cell in cells if (count := counts[cell]) is not None]
        self._rows = [table.rows[number] for number in self.numbers]
        self._profiles: dict[str, Profile] = {}
        self._texts: dict[str, list[str]] = {}
        self._sections: dict[Columns, list[int]] = {}
        self._times: dict[int, list[str]] | None = None

    def __len__(self) -> int:
        return len(self.numbers)

    def cells(self, header: str) -> list[Cell]:
        index = self.table.headers.index(header)
        return [cells[index] for cells in self._rows]

    def texts(self, header: str) -> list[str]:
        if header not in self._texts:
            cells = self.cells(header)
            texts = {cell: cell if (text := cell_text(cell)) == cell else text for cell in set(cells)}
            self._texts[header] = [str(texts[cell]) for cell in cells]
        return self._texts[header]

    def joined(self, headers: Sequence[str]) -> list[str]:
        if len(headers) < 2:
            return self.texts(headers[0]) if headers else [""] * len(self)
        return list(map(" ".join, zip(*map(self.texts, headers), strict=True)))

    def profile(self, header: str) -> Profile:
        if header not in self._profiles:
            self._profiles[header] = profile_of(self.cells(header))
        return self._profiles[header]

    def shaped(self, headers: Iterable[str], *shapes: Shape) -> list[str]:
        return [header for header in headers if self.profile(header).shape in shapes]

    @property
    def spare(self) -> list[str]:
        """The columns that the mapping does not read."""
        used = {*self.mapping.headers, self.table.sheet_column}
        return [header for header in self.table.headers if header not in used]

    @property
    def terms(self) -> list[str]:
        return self.joined(self.mapping.term_columns)

    @cached_property
    def seat_sums(self) -> list[SeatSum]:
        """Those in which the students are a part."""
        students, capacity = (self.mapping.columns.get(field) for field in (Field.STUDENTS, Field.CAPACITY))
        sums = find_seat_sums(self.table, [*filter(None, (students, capacity)), *self.spare])
        return [found for found in sums if students in found.parts]

    @property
    def naming(self) -> list[str]:
        """The filled columns that may be part of an ID."""
        taken = {header for field, header in self.mapping.columns.items() if field not in _ALSO_NAMING}
        taken.update(header for found in self.seat_sums for header in (*found.parts, found.capacity))
        return [header for header in self.table.headers if header not in taken and self.profile(header).filled >= 0.7]

    def course_columns(self) -> list[Columns]:
        """Each column, or subject and number, that may identify a course or a section."""
        naming = self.naming
        numbers = [
            header for header in naming if self.profile(header).mostly(re.compile(r"\d{3,4}[A-Za-z]{0,2}").fullmatch)
        ]
        subjects = [
            header
            for header in self.shaped(naming, Shape.LABEL, Shape.TEXT)
            if self.profile(header).mostly(re.compile(r"[^\W\da-z]{2,6}").fullmatch)
        ]
        numbers.sort(key=lambda header: -self.profile(header).distinct)
        subjects.sort(key=lambda header: -self.profile(header).distinct)
        single = [*filter(self.is_long_number, naming), *self.shaped(naming, Shape.CODE)]
        single.sort(key=lambda header: -self.profile(header).distinct)
        pairs = [(subject, number) for subject in subjects[:2] for number in numbers[:3]]
        return [*((header,) for header in single[:MOST_OF_A_KIND]), *pairs]

    def is_long_number(self, header: str) -> bool:
        return self.profile(header).mostly(lambda text: text.isdigit() and len(text) >= 4)

    def section_labels(self) -> list[str]:
        """The columns of 01, 02 or A, B, which tell a course's sections apart."""
        known = with_clue(self.naming, "section_number")
        return [*known, *(header for header in self.naming if header not in known and self._is_label(header))][
            :MOST_OF_A_KIND
        ]

    def _is_label(self, header: str) -> bool:
        profile = self.profile(header)
        if profile.shape is Shape.DAYS or not profile.mostly(_SECTION_LABEL.fullmatch):
            return False
        if set(profile.values) <= {"Y", "N"} or (profile.distinct == len(self) > 3 and "1" in profile.values):
            return False  # Yes and no, or row numbers.
        padded = profile.mostly(lambda text: len(text) > 1) and any(re.match(r"0\d", text) for text in profile.values)
        short = all(len(text) == 1 and text != "0" for text in profile.values)
        # Courses, rooms and teachers may be numbered too, but are not mostly the first.
        first, count = profile.values.most_common(1)[0]
        usual = count >= len(self) * (0.5 if profile.shape is Shape.TEXT else 0.25)
        starts = usual and bool(_FIRST_LABEL.fullmatch(first)) and "0" not in profile.values
        return starts or (profile.distinct < 10 and (padded or short))

    def wanted(self) -> list[int]:
        """The records that are not left out by a value."""
        unwanted: set[int] = set()
        for header, values in self.mapping.leave_out.items():
            keys, texts = set(map(value_key, values)), self.texts(header)
            leaving = {text for text in set(texts) if value_key(text) in keys}
            unwanted.update(at for at, text in enumerate(texts) if text in leaving)
        return [at for at in range(len(self)) if at not in unwanted]

    def _firsts(self) -> list[int]:
        """For each record, the first record of its section."""
        columns = (*self.mapping.term_columns, *self.mapping.section_columns)
        if columns not in self._sections:
            ids = self.joined(self.mapping.section_columns)
            # A bare section number is no ID by itself, so the name goes with it.
            keys = zip(self.terms, ids, self.joined(self.mapping.name_columns), strict=True)
            first: dict[object, int] = {}
            self._sections = {columns: [first.setdefault(key, at) if key[1] else at for at, key in enumerate(keys)]}
            self._times = None
        return self._sections[columns]

    def sections(self) -> list[int]:
        """The first record of each section."""
        return [at for at, first in enumerate(self._firsts()) if at == first]

    @cached_property
    def time_columns(self) -> list[str]:
        known = [self.mapping.columns[field] for field in (Field.TIME, Field.DAYS) if field in self.mapping.columns]
        return known or self.shaped(self.spare, Shape.TIME)[:1]

    def meet_apart(self, group: Sequence[int]) -> bool:
        """Whether the sections of these records have times and share none, and so cannot be one class."""
        firsts = self._firsts()
        if self._times is None:
            self._times = defaultdict(list)
            for first, time in zip(firsts, self.joined(self.time_columns), strict=True):
                if is_named(time):
                    self._times[first].append(time)
        # One cell may list several meetings, in any order.
        found = [{frozenset(time.split()) for time in self._times.get(firsts[at], ())} for at in group]
        found = [times for times in found if times]
        return len(found) > 1 and not set.intersection(*found)

    def share_alike(self, groups: Sequence[Sequence[int]], header: str) -> float:
        """The share of the groups whose records all have one value in this column, other than “TBA”."""
        texts, groups = self.texts(header), groups[:_COMPARED_GROUPS]
        alike = (is_named(texts[group[0]]) and len({texts[at] for at in group}) == 1 for group in groups)
        return sum(alike) / len(groups)

    def examples(self, positions: Sequence[int], about: Iterable[str]) -> tuple[list[str], dict[int, list[str]]]:
        """Headers and two rows to show: the columns that a finding is about, and some that say which row is which."""
        needed = [*about, self.mapping.columns[Field.STUDENTS]]
        naming = [*self.mapping.name_columns[:3], *self.shaped(self.table.headers, Shape.CODE, Shape.TEXT)[:3]]
        shown = list(dict.fromkeys([*needed, *naming]))[: max(_MOST_SHOWN, len(needed))]
        indexes = sorted(map(self.table.headers.index, shown))
        rows = {
            self.numbers[at]: [shorten(cell_text(self._rows[at][index]), 40) for index in indexes]
            for at in positions[:2]
        }
        return [self.table.headers[index] for index in indexes], rows

    def smallest(self, groups: Iterable[Sequence[int]]) -> Sequence[int]:
        """A group of small sections makes the best example."""
        return min(groups, key=lambda group: max(self.students[at] or 1000 for at in group))


def _count_in(cell: Cell) -> int | None:
    return pair[0] if (pair := seat_pair(cell)) else whole_number(cell)


def split(groups: Iterable[Iterable[int]], values: Sequence[object]) -> Iterator[list[int]]:
    """The parts of each group that share a value, where they have several records."""
    for group in groups:
        parts: dict[object, list[int]] = {}
        for at in group:
            parts.setdefault(values[at], []).append(at)
        yield from (part for part in parts.values() if len(part) > 1)
