"""From a listing's “together” cells to the ties that they declare: a shared label, or the names of other sections."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cache

from planning.domain.common.fields import Field
from planning.domain.model.teachers import is_named
from planning.importing.sections.drafts import SectionDraft
from planning.importing.sections.evidence.references import BANNER_LABEL, Key, key_of, without_title
from planning.importing.vocabulary.headers import with_clue
from planning.importing.vocabulary.listing_columns import COURSE_CODE, course_code_columns, without_section
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.importing.vocabulary.memory_limit import KEY_BYTES, TIE_BYTES, MemoryLimit
from planning.importing.vocabulary.shapes import is_flag, says_no
from planning.tables.cells import cell_text, value_key
from planning.tables.table import Table

_LINKING_WORDS = {
    "also",
    "see",
    "with",
    "and",
    "meets",
    "taught",
    "cross",
    "listed",
    "crosslisted",
    "xlist",
    "as",
    "same",
    "combined",
    "crn",
    "nrc",
    "با",
}
_LONGEST_KEY = 8  # In words and numbers. Mappings of format 2 missed longer names, and must give what they gave.
_LARGEST_CLASS = 6  # In sections, for a label of one letter.


def declared_ties(
    drafts: Sequence[SectionDraft], table: Table, mapping: ColumnMapping, terms: Sequence[str], allowance: MemoryLimit
) -> tuple[list[tuple[int, Hashable]], list[int]]:
    """The ties, and the rows that name a course without saying which of its sections."""
    if Field.TOGETHER not in mapping.columns:
        return [], []
    index = table.headers.index(mapping.columns[Field.TOGETHER])
    text_of = cache(lambda cell: text if is_named(text := cell_text(cell)) else "")
    ties: list[tuple[int, Hashable]] = []
    others = []
    for position, draft in enumerate(drafts):
        for number in draft.rows:
            cell = table.rows[number][index]
            if label := BANNER_LABEL.match(str(cell).lstrip()):
                ties.append((position, ("label", label[1])))
            elif text := text_of(cell):
                others.append((position, text))
    counts = _without_flags(Counter(text for _position, text in others), mapping.columns[Field.TOGETHER])
    if not counts:
        return ties, []
    allowance.spend(2 * TIE_BYTES * len(others))
    names = _SectionIndex(drafts, table, mapping, terms, allowance)
    # Short numbers that always come in twos and threes are labels, even if sections have them as IDs.
    all_labels = all(count > 1 and len(text) < 4 for text, count in counts.items())
    named = [
        (position, text, [] if all_labels else list(names.named_in(text, position)))
        for position, text in others
        if text in counts
    ]
    # A class may be labelled with the name of one of its own sections or courses.
    own_names = {text for position, text, found in named if found == [position]}
    unclear = []
    for position, text, found in named:
        # Two sections that both name a whole course are not for that reason taught together.
        if text in own_names or not (found or _names_a_course(text)):
            ties.append((position, ("label", value_key(text))))
            continue
        for partner in found:
            if partner is None:
                unclear.append(drafts[position].rows[0])
            else:
                ties += [(position, ("section", partner)), (partner, ("section", partner))]
    return ties, list(dict.fromkeys(unclear))


def _without_flags(counts: Counter[str], header: str) -> Counter[str]:
    """Drop yes/no marks. A letter such as X stays if the column has other labels and few sections share it."""
    among_labels = not all(map(is_flag, counts)) or (header == Field.TOGETHER.header and not any(map(says_no, counts)))
    return Counter(
        {
            text: count
            for text, count in counts.items()
            if not is_flag(text) or (among_labels and len(text) == 1 and text.isalpha() and 1 < count <= _LARGEST_CLASS)
        }
    )


def _names_a_course(text: str) -> bool:
    parts = key_of(text)
    return len(parts) == 3 and parts[0] in _LINKING_WORDS and bool(re.search(rf"(?<!\w){COURSE_CODE}$", text))


class _SectionIndex:
    """An index of the sections by ID, by name and by course code."""

    def __init__(
        self,
        drafts: Sequence[SectionDraft],
        table: Table,
        mapping: ColumnMapping,
        terms: Sequence[str],
        allowance: MemoryLimit,
    ) -> None:
        self._drafts, self._terms, self._allowance = drafts, terms, allowance
        self._by_meetings: dict[int, dict[Hashable, int | None]] = {}
        code, number = course_code_columns(table), with_clue(table.headers, "section_number")[:1]
        partner_columns = [header for header in mapping.partner_columns if header in table.headers]
        self._sections: dict[tuple[str, Key], set[int]] = defaultdict(set)
        self._courses: dict[tuple[str, Key], set[int]] = defaultdict(set)
        for position, (draft, term) in enumerate(zip(drafts, terms, strict=True)):
            own_id = draft.section.section_id.removeprefix(term).strip() if term else draft.section.section_id
            course = key_of(" ".join(cell_text(draft.cell(header)) for header in code) or without_section(own_id))
            keys = [key_of(own_id), key_of(draft.section.name)]
            keys += (course + key_of(cell_text(draft.cell(header))) for header in number if course)
            if mapping.by_values:
                called = " ".join(cell_text(draft.cell(header)) for header in partner_columns)
                keys += (key_of(text) for text in {called, without_title(called), without_title(own_id)} - {own_id, ""})
            known = len(self._sections) + len(self._courses)
            for key in keys:
                self._sections[term, key].add(position)
            self._courses[term, course].add(position)
            allowance.spend(KEY_BYTES * (len(self._sections) + len(self._courses) - known))
        self._lengths = sorted({len(key) for _term, key in [*self._sections, *self._courses]} - {0}, reverse=True)
        if not mapping.by_values:
            self._lengths = [length for length in self._lengths if length <= _LONGEST_KEY]

    def named_in(self, text: str, source: int) -> Iterator[int | None]:
        """The positions of the sections that the text names. None stands for a course whose section is unclear."""
        parts, term, start = key_of(text), self._terms[source], 0
        # A lone short number is an ID only among linking words: GRP-7 is a label.
        only_ids = all(part.isdigit() or part in _LINKING_WORDS for part in parts)
        while start < len(parts):
            step = 1
            for length in (length for length in self._lengths if length <= len(parts) - start):
                key = parts[start : start + length]
                found = self._sections.get((term, key)) or self._courses.get((term, key))
                if not found or (length == 1 and len(parts) > 1 and not only_ids and len(key[0]) < 5):
                    continue
                step = length
                # “MOS 520-002”, left out or missing, does not mean the course's other section.
                following = "".join(parts[start + length : start + length + 1])
                if (term, key) in self._sections or not (following.isdigit() or len(following) == 1):
                    self._allowance.spend(2 * TIE_BYTES)
                    yield self._choose(found, source)
                break
            start += step

    def _choose(self, candidates: set[int], source: int) -> int | None:
        if source in candidates or len(candidates) == 1:
            return source if source in candidates else next(iter(candidates))
        # Sorted once for each name, since thousands of sections may share it.
        if (alone := self._by_meetings.get(id(candidates))) is None:
            self._allowance.spend(TIE_BYTES * len(candidates))
            alone = self._by_meetings[id(candidates)] = {}
            for position in candidates:
                other = self._drafts[position].section
                alone[other.meetings, other.teacher] = None if (other.meetings, other.teacher) in alone else position
        own = self._drafts[source].section
        return alone.get((own.meetings, own.teacher)) if own.meetings or own.teacher else None
