"""Finding a column of cross-listings: cells that name other rows both ways, or labels that a few sections share."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from planning.domain.common.fields import Field
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.domain.model.teachers import is_named
from planning.importing.sections.evidence.profiles import Shape
from planning.importing.sections.evidence.records import MOST_OF_A_KIND, Columns, Records, split
from planning.importing.sections.evidence.references import BANNER_LABEL, Key, KeyFinder, key_of, without_title
from planning.importing.vocabulary.findings import Answer, Finding
from planning.importing.vocabulary.headers import with_clue
from planning.importing.vocabulary.listing_columns import without_section
from planning.importing.vocabulary.mapping import ColumnMapping, Joining
from planning.importing.vocabulary.shapes import is_flag

LARGEST_CLASS = 12  # In sections.
_MOST_LINKS = 20_000
# Courses that must, or must not, be taken together name each other too.
_REQUISITES = re.compile("(pre|co|anti)r?req|requis|exclu|equival|نیاز")
_LABEL = re.compile(r"[^\W\d]{0,8}[-_ :#]?\d{1,8}[A-Z]?|[A-Z]{1,2}\d?")


@dataclass(frozen=True)
class _Links:
    """What one column says of the rows that `columns` identify."""

    columns: Columns
    count: int
    mutual: list[list[int]]  # A pair of records for each link that is returned.
    parts: int  # The length of all names found, so that “MOS 520-001” is preferred to “MOS 520”.


def find_partners(records: Records) -> Finding | None:
    mapping = records.mapping
    if Field.TOGETHER in (*mapping.columns, *mapping.declined) or mapping.join is Joining.NONE:
        return None
    shaped = records.shaped(records.spare, Shape.CODE, Shape.TEXT, Shape.LABEL, Shape.NUMBER)
    names = _Names(records)
    for header in (header for header in shaped if not _REQUISITES.search(fold(header))):
        links = None if records.profile(header).mostly(BANNER_LABEL.match) else names.best_links(header)
        if links and len(links.mutual) >= 0.6 * links.count:
            finding = _by_names(records, header, links)
        else:
            finding = _by_parent(records, header, links.columns) if links else _by_labels(records, header)
        if finding:
            return finding
    return None


def with_partner_columns(records: Records) -> ColumnMapping:
    """The mapping with the columns by which its “together” cells name other rows."""
    mapping = records.mapping
    header = mapping.columns.get(Field.TOGETHER)
    if not header or mapping.partner_columns or mapping.join is Joining.NONE:
        return mapping
    links = None if records.profile(header).mostly(BANNER_LABEL.match) else _Names(records).best_links(header)
    return replace(mapping, partner_columns=list(links.columns)) if links else mapping


class _Names:
    """The ways in which a cell could name a row."""

    def __init__(self, records: Records) -> None:
        self._records = records
        self._parts_of = cache(self._parts_in)
        self._options = cache(self._find_options)

    def _find_options(self) -> list[Columns]:
        records, mapping = self._records, self._records.mapping
        courses = records.course_columns()
        labelled = [(*course, label) for course in courses for label in records.section_labels()[:2]]
        known = [tuple(mapping.section_columns), *((header,) for header in mapping.name_columns)]
        known = [
            columns for columns in known if columns and not records.shaped(columns[-1:], Shape.NUMBER, Shape.LABEL)
        ]
        return list(dict.fromkeys([*known, *courses, *labelled]))

    def _parts_in(self, header: str) -> set[str]:
        return set(key_of(" ".join(set(self._records.texts(header)))))

    def best_links(self, header: str) -> _Links | None:
        profile = self._records.profile(header)
        if profile.shape is Shape.NUMBER and not any(len(text) >= 4 for text in profile.values):
            return None
        cells = [set(key_of(text)) for text in profile.values if not is_flag(text)]
        options = [
            columns
            for columns in (self._options() if cells else ())
            if header not in columns and any(self._may_name(parts, columns) for parts in cells)
        ]
        found = (self._links(header, columns) for columns in options[: 2 * MOST_OF_A_KIND])
        return max(filter(None, found), key=lambda links: (len(links.mutual), links.parts), default=None)

    def _may_name(self, parts: set[str], columns: Columns) -> bool:
        """A quick test, since most columns name nothing."""
        shared = [parts & self._parts_of(header) for header in columns]
        found = set[str]().union(*shared)
        return all(shared) and (found == parts or any(map(str.isdigit, found)))

    def _links(self, header: str, columns: Columns) -> _Links | None:
        records = self._records
        own = list(map(cache(lambda text: key_of(without_title(text))), records.joined(columns)))
        finder = KeyFinder(own)
        named = cache(lambda text: list(finder.keys_in(text))[:LARGEST_CLASS])
        links: dict[tuple[str, Key, Key], int] = {}
        for at, (term, text) in enumerate(zip(records.terms, records.texts(header), strict=True)):
            for key in named(text) if text and len(links) < _MOST_LINKS else ():
                if key != own[at]:
                    links.setdefault((term, own[at], key), at)
        mutual = [[at, links[term, to, by]] for (term, by, to), at in links.items() if (term, to, by) in links]
        # Past the cap, a link's return may simply not have been seen.
        count = len(links) if len(links) < _MOST_LINKS or not mutual else len(mutual)
        return _Links(columns, count, mutual, sum(len(to) for _term, _by, to in links)) if links else None


def _meet_apart(records: Records, groups: Sequence[Sequence[int]]) -> bool:
    return 2 * sum(map(records.meet_apart, groups[:200])) > len(groups[:200])


def _by_names(records: Records, header: str, links: _Links) -> Finding | None:
    pairs = links.mutual
    # With several sections of a course, the first rows need not be the partners.
    if _meet_apart(records, pairs) and len(set(records.joined(links.columns))) >= 0.9 * len(records.sections()):
        return None
    confirming = [*records.time_columns[:1], *with_clue(records.table.headers, "title")[:1]]
    alike = any(records.share_alike(pairs, other) >= 0.8 for other in confirming)
    statement = _("Cells of column “%(column)s” name other rows, and those name them back, as cross-listings do.")
    plain = alike and len(pairs) >= max(4, 0.9 * links.count)
    return _finding(records, statement, header, pairs, links.columns, plain=plain)


def _by_parent(records: Records, header: str, ids: Columns) -> Finding | None:
    """The sections of a class all hold the ID of one of them. A prerequisite never names itself."""
    if len(ids) > 1 or not records.is_long_number(ids[0]):
        return None
    own, parents = records.texts(ids[0]), records.texts(header)
    groups = list(split(split([[at for at in records.sections() if parents[at]]], records.terms), parents))
    classes = [
        group for group in groups if len(group) <= LARGEST_CLASS and parents[group[0]] in map(own.__getitem__, group)
    ]
    if not classes or len(classes) < 0.8 * len(groups) or _meet_apart(records, classes):
        return None
    # A laboratory may name its lecture so, but seldom has its teacher.
    teacher = records.mapping.columns.get(Field.TEACHER)
    if teacher and records.share_alike(classes, teacher) < 0.8:
        return None
    statement = _("Each value of column “%(column)s” is shared by a few sections, as the labels of cross-listings are.")
    return _finding(records, statement, header, classes, ids, plain=False)


def _by_labels(records: Records, header: str) -> Finding | None:
    profile = records.profile(header)
    is_banner = profile.mostly(BANNER_LABEL.match)
    if not is_banner and (profile.filled > 0.85 or not profile.mostly(_LABEL.fullmatch) or profile.mostly(is_flag)):
        return None
    labels = [found[1] if is_banner and (found := BANNER_LABEL.match(text)) else text for text in records.texts(header)]
    labelled = [at for at in records.sections() if is_named(labels[at])]
    groups = [group for group in split(split([labelled], records.terms), labels) if len(group) <= LARGEST_CLASS]
    if not groups or not (is_banner or _are_classes(records, header, groups, len(labelled))):
        return None
    statement = _("Each value of column “%(column)s” is shared by a few sections, as the labels of cross-listings are.")
    return _finding(records, statement, header, groups, (), plain=is_banner)


def _are_classes(records: Records, header: str, groups: list[list[int]], labelled: int) -> bool:
    """Rooms, fees and attributes are shared too, but by sections that have nothing else in common."""
    if sum(map(len, groups)) < 0.8 * labelled or _meet_apart(records, groups):
        return False
    # The sections of one course share its prerequisite.
    for courses in map(records.joined, (columns for columns in records.course_columns() if header not in columns)):
        alike = sum(len({without_section(courses[at]) for at in group}) == 1 for group in groups[:200])
        if alike >= 0.8 * len(groups[:200]) and not records.time_columns:
            return False
    profile = records.profile(header)
    if len(groups) > 1 and any(records.share_alike(groups, other) >= 0.8 for other in _describing(records, header)):
        return profile.shape is not Shape.NUMBER or len(groups) > 2
    # Otherwise only labels such as GRP-7, which are no rooms and no amounts.
    # G1 could be a room, unless every such label is on two or three sections.
    in_pairs = len(groups) > 1 and sum(map(len, groups)) == labelled and max(map(len, groups)) <= 3
    pattern = re.compile(rf"[A-Z]{{{1 if in_pairs else 2},5}}[-_]?\d{{1,3}}")
    numbered = all(map(pattern.fullmatch, profile.values))
    return numbered and len({re.sub(r"\d", "", text) for text in profile.values}) == 1 and profile.filled <= 0.8


def _describing(records: Records, header: str) -> Iterator[str]:
    """Columns of times, titles or teachers, with enough values that sharing one means something."""
    for other in records.shaped(records.table.headers, Shape.TIME, Shape.TEXT):
        profile = records.profile(other)
        if other != header and profile.distinct > 2 and profile.filled > records.profile(header).filled:
            yield other


def _finding(
    records: Records, statement: str, header: str, groups: list[list[int]], ids: Columns, *, plain: bool
) -> Finding:
    return Finding(
        statement % {"column": header},
        _("Are such sections taught together, as one class?"),
        joining_answers(Field.TOGETHER, header),
        *records.examples(records.smallest(groups), [*ids, header]),
        plain=plain,
    )


def joining_answers(field: Field, header: str) -> tuple[Answer, Answer]:
    return Answer(_("Taught together"), field, (header,)), Answer(_("Taught apart"), field, (header,), declines=True)
