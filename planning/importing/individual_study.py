"""Finding theses, lessons and internships, which have no sessions to shorten. They are proposed, never dropped."""

import re
from collections import Counter, defaultdict
from functools import cache

from planning.domain.classes.sections import Section
from planning.domain.classes.teachers import is_named
from planning.domain.fields import Field
from planning.domain.names import fold, words
from planning.importing.headers import with_clue
from planning.importing.mapping import ColumnMapping
from planning.importing.outcome import CourseReading, IndividualStudy
from planning.tables.cells import cell_text
from planning.tables.table import Table

_TITLES = re.compile(
    r"\b(thes[ie]s|dissertation|internships?|practicum|assistantship|lessons?|tesis"
    r"|(indep\w*|individual\w*|directed|guided|supervised|private) (stud\w+|research|readings?|instruction|projects?)"
    r"|(undergraduate|graduate|doctoral|masters?|honors) (research|project)|research$"
    r"|پایان ?نامه|رساله|کاراموزی|کارورزی|پروژه( کارشناسی| پایانی)?$)\b"
)
_KINDS = {"td", "is", "ind", "indep", "inds", "lsn", "rsch", "rsc", "intn", "prac", "pra", "ths", "thes"}
# These may also be ordinary classes (INT for intensive, DIS for discussion), so they must lack meetings too.
_DOUBTFUL_KINDS = {"int", "ta", "h", "hon", "the", "res", "dis", "diss", "dir", "pri", "ip", "i", "independent"}


def _meets(section: Section) -> bool:
    return any(is_named(meeting.days) or is_named(meeting.time) for meeting in section.meetings)


def find_individual_study(table: Table, mapping: ColumnMapping, reading: CourseReading) -> IndividualStudy | None:
    by_title = cache(lambda text: bool(_TITLES.search(" ".join(words(text)))))
    titles = with_clue(table.headers, "title")[:1] or mapping.name_columns[-1:]
    kind = mapping.columns.get(Field.KIND)
    for header in filter(None, [kind, *titles]):
        index = table.headers.index(header)
        rows = defaultdict(list)
        for number in reading.sections:
            rows[table.rows[number][index]].append(number)
        planned = Counter(table.rows[number][index] for number in reading.planned)
        found: Counter[str] = Counter()
        for cell in rows if header == kind else planned:
            text, sections = cell_text(cell), [reading.sections[number] for number in rows[cell]]
            unscheduled = sum(not _meets(section) for section in sections) / len(sections)
            if header != kind:
                individual = unscheduled == 1 and by_title(text)
            elif fold(text) in _KINDS or by_title(text):
                individual = True
            else:
                individual = unscheduled > 0.6 and (
                    fold(text) in _DOUBTFUL_KINDS or sum(by_title(one.name) for one in sections) > 0.6 * len(sections)
                )
            if individual and text:
                found[text] += planned[cell]
        if found.total():
            return IndividualStudy(header, dict(found.most_common()))
        if header in mapping.leave_out and header == kind:
            break  # The user has decided by kind, and is not asked again by title.
    return None
