"""Why a merge is doubtful: it keeps the rules, but would probably not save what it seems to."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import StrEnum
from itertools import combinations
from typing import NamedTuple

from planning.domain.classes.individual_study import individual_among
from planning.domain.classes.meeting_times import meets, overlap
from planning.domain.classes.sections import Meeting, Section
from planning.domain.classes.titles import titles_of
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.domain.model.teachers import is_named, name_key

# As in “Teacher 07 (P)”.
_NOTE = re.compile(r"\([^)]*\)|\[[^]]*\]")


class Doubt(StrEnum):
    TITLES = "titles"
    SAME_HOUR = "same_hour"
    KINDS = "kinds"
    MEETINGS = "meetings"
    RESTRICTION = "restriction"
    INDIVIDUAL_STUDY = "individual_study"

    @property
    def label(self) -> str:
        return {
            Doubt.TITLES: _("Different titles"),
            Doubt.SAME_HOUR: _("One teacher at one hour"),
            Doubt.KINDS: _("Different kinds"),
            Doubt.MEETINGS: _("Only one has meetings"),
            Doubt.RESTRICTION: _("Restricted enrolment"),
            Doubt.INDIVIDUAL_STUDY: _("Individual study"),
        }[self]

    @property
    def explanation(self) -> str:
        return {
            Doubt.TITLES: _("The titles differ, so they may be two subjects under one code."),
            Doubt.SAME_HOUR: _("One teacher has both at the same hour, so no wage would be saved."),
            Doubt.KINDS: _("They are different kinds of class."),
            Doubt.MEETINGS: _("One has meetings and the other has none."),
            Doubt.RESTRICTION: _("The other class may be closed to these students."),
            Doubt.INDIVIDUAL_STUDY: _("It looks like individual study, which is not taught as a class."),
        }[self]


class Traits(NamedTuple):
    """What two classes of a course are compared in."""

    title: str = ""  # Folded, like the kind. Empty if it has none.
    kind: str = ""
    meets: bool = False
    restriction: str = ""  # As the listing writes it.
    individual_study: bool = False
    taught: tuple[Meeting, ...] = ()  # Each meeting for each of its named teachers, who is given by `name_key`.


def traits_of(sections: Sequence[Section], listing: Sequence[Section]) -> list[Traits]:
    """For each of some sections of the listing."""
    titles = titles_of(sections)
    return [
        Traits(title.replace(" ", ""), fold(one.kind), meets(one), one.restriction, individual, _taught(one))
        for one, title, individual in zip(sections, titles, individual_among(sections, titles, listing), strict=True)
    ]


def _taught(section: Section) -> tuple[Meeting, ...]:
    return tuple(
        meeting._replace(room="", teacher=name_key(name))
        for meeting in section.meetings
        for name in re.split("[;؛]", _NOTE.sub("", meeting.teacher or section.teacher))
        if is_named(name) and is_named(meeting.time)
    )


def doubts_about(mover: Traits, host: Traits) -> list[Doubt]:
    doubts = []
    if mover.title != host.title and mover.title and host.title:
        doubts.append(Doubt.TITLES)
    if mover.taught and any(a.teacher == b.teacher and overlap(a, b) for a in mover.taught for b in host.taught):
        doubts.append(Doubt.SAME_HOUR)
    if mover.kind != host.kind:
        doubts.append(Doubt.KINDS)
    if mover.meets != host.meets:
        doubts.append(Doubt.MEETINGS)
    if host.restriction and fold(host.restriction) != fold(mover.restriction):
        doubts.append(Doubt.RESTRICTION)
    if mover.individual_study or host.individual_study:
        doubts.append(Doubt.INDIVIDUAL_STUDY)
    return doubts


def at_one_hour(course: Mapping[int, Traits]) -> list[tuple[int, int]]:
    """The pairs of a course's classes, by id, that one teacher has at overlapping times."""
    by_teacher = defaultdict(list)
    for key, traits in course.items():
        for meeting in traits.taught:
            by_teacher[meeting.teacher].append((key, meeting))
    pairs = (pair for own in by_teacher.values() for pair in combinations(own, 2))
    return sorted({(one, other) for (one, a), (other, b) in pairs if one != other and overlap(a, b)})


def doubtful_movers(course: Mapping[int, Traits]) -> dict[int, frozenset[int]]:
    """For each of a course's classes, by id, those whose merge into it is doubtful.

    Alike classes are compared once, since a course can have a thousand sections.
    """
    alike = defaultdict(list)
    for key, traits in course.items():
        alike[traits._replace(taught=())].append(key)
    found: dict[int, frozenset[int]] = {}
    for host, hosts in alike.items():
        movers = frozenset(key for mover, keys in alike.items() if doubts_about(mover, host) for key in keys)
        found |= dict.fromkeys(hosts, movers)
    for one, other in at_one_hour(course):
        found[one] |= {other}
        found[other] |= {one}
    return found
