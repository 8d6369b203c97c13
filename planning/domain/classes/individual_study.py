"""Telling theses, lessons and internships, which have no sessions to shorten, by their kind or their title."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from planning.domain.classes.meeting_times import meets
from planning.domain.classes.sections import Section
from planning.domain.common.folding import fold, words

_TITLES = re.compile(
    r"\b(thes[ie]s|dissertation|internships?|practicum|assistantship|lessons?|tesis"
    r"|(indep\w*|individual\w*|directed|guided|supervised|private) (stud\w+|research|readings?|instruction|projects?)"
    r"|(undergraduate|graduate|doctoral|masters?|honors) (research|project)|research$"
    r"|پایان ?نامه|رساله|کاراموزی|کارورزی|پروژه( کارشناسی| پایانی)?$)\b"
)
_SURE_TITLES = re.compile(r"\b(thes[ie]s|dissertation|internship|tesis|indep\w*|private|پایان ?نامه|رساله|کاراموزی)\b")
_TAUGHT = re.compile(r"\b(seminar\w*|workshop|writing|methods|colloquium)\b")
_MOST_STUDENTS = 2
_KINDS = {"td", "is", "ind", "indep", "inds", "lsn", "rsch", "rsc", "intn", "prac", "pra", "ths", "thes"}
# These may also be ordinary classes (INT for intensive, DIS for discussion), so they must lack meetings too.
_DOUBTFUL_KINDS = {"int", "ta", "h", "hon", "the", "res", "dis", "diss", "dir", "pri", "ip", "i", "independent"}
_MOSTLY = 0.6


class IndividualStudyTest:
    """For one listing. Each method takes a kind or a title, and all the sections that have it."""

    def __init__(self, listing: Iterable[Section]) -> None:
        self._has_meetings = any(map(meets, listing))

    def by_kind(self, kind: str, sections: Sequence[Section]) -> bool:
        if fold(kind) in _KINDS or _is_its_title(kind):
            return True
        many = _MOSTLY * len(sections)
        return (
            bool(kind)
            and sum(map(self._is_unscheduled, sections)) > many
            and (fold(kind) in _DOUBTFUL_KINDS or sum(_is_its_title(one.name) for one in sections) > many)
        )

    def by_title(self, title: str, sections: Sequence[Section]) -> bool:
        return _is_its_title(title) and all(map(self._is_unscheduled, sections))

    def _is_unscheduled(self, section: Section) -> bool:
        if self._has_meetings:
            return not meets(section)
        # Where no section has a meeting, the lack of one shows nothing. A tiny size must then speak for it.
        name = " ".join(words(section.name))
        return section.students <= _MOST_STUDENTS or bool(_SURE_TITLES.search(name) and not _TAUGHT.search(name))


@lru_cache(maxsize=8192)
def _is_its_title(text: str) -> bool:
    return bool(_TITLES.search(" ".join(words(text))))


def individual_among(sections: Sequence[Section], titles: Sequence[str], listing: Sequence[Section]) -> list[bool]:
    """For each of some sections of the listing, given with their titles: whether it looks like individual study."""
    test, of_kind, of_title = IndividualStudyTest(listing), defaultdict(list), defaultdict(list)
    for section in listing:
        of_kind[section.kind].append(section)
    for section, title in zip(sections, titles, strict=True):
        of_title[title].append(section)
    kinds = {kind for kind in {section.kind for section in sections} if test.by_kind(kind, of_kind[kind])}
    found = {title for title, own in of_title.items() if test.by_title(title, own)}
    return [section.kind in kinds or title in found for section, title in zip(sections, titles, strict=True)]
