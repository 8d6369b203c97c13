"""Giving the sections that are taught together one label, as far as the user has accepted that."""

from collections.abc import Hashable
from dataclasses import replace

from planning.domain.classes.joining import connected
from planning.domain.fields import Field
from planning.domain.text import gettext as _
from planning.importing.allowance import Allowance
from planning.importing.cross_listings import declared_ties
from planning.importing.drafts import SectionDraft
from planning.importing.mapping import ColumnMapping, Joining
from planning.importing.outcome import CourseReading
from planning.importing.shared_meetings import meeting_ties
from planning.tables.problems import AmbiguityError, list_rows
from planning.tables.table import Table

# A few declared partners may have equal counts by chance.
_DECLARED_EVIDENCE = 5


def join_sections(
    drafts: list[SectionDraft], table: Table, mapping: ColumnMapping, reading: CourseReading, allowance: Allowance
) -> None:
    if mapping.join is Joining.NONE:
        return
    terms = [draft.text(Field.TERM) for draft in drafts] if mapping.options.term else [""] * len(drafts)

    def classes_by(ties: list[tuple[int, Hashable]]) -> list[list[int]]:
        found = connected(len(drafts), ((position, (terms[position], tie)) for position, tie in ties)) if ties else []
        return [positions for positions in found if len(positions) > 1]

    ties, unclear = declared_ties(drafts, table, mapping, terms, allowance)
    if unclear:
        message = _("Column “%(column)s” names a course with several sections in %(rows)s, so those were not joined.")
        reading.warnings.append(message % {"column": mapping.columns[Field.TOGETHER], "rows": list_rows(unclear)})
    declared = classes_by(ties)
    by_meetings = meeting_ties([draft.section for draft in drafts], mapping, allowance)
    with_meetings = classes_by(ties + by_meetings) if by_meetings else declared
    known = set(map(tuple, declared))
    suggested = [positions for positions in with_meetings if tuple(positions) not in known]
    reading.suggested = [[drafts[position].rows[0] for position in positions] for positions in suggested]
    accepted = mapping.join is Joining.MEETINGS
    classes = [[drafts[position] for position in positions] for positions in (with_meetings if accepted else declared)]
    evidence = [[drafts[position] for position in positions] for positions in suggested] if accepted else []
    repeating = _repeating_counts(classes, evidence, mapping)
    for members in classes:
        label = f"{members[0].section.key[:150]} #{members[0].rows[0]}"
        for draft in members:
            draft.section = replace(draft.section, together=label)
    for members in repeating:
        counted = next((draft for draft in members if draft.section.earns), members[0])
        for draft in members:
            draft.section = draft.section if draft is counted else replace(draft.section, students=0)


def _equal_counts(members: list[SectionDraft]) -> bool:
    return len({draft.section.students for draft in members}) == 1


def _repeating_counts(
    classes: list[list[SectionDraft]], suggested: list[list[SectionDraft]], mapping: ColumnMapping
) -> list[list[SectionDraft]]:
    """The classes in which every section shows the students of all."""
    attended, doubted = (
        [members for members in found if any(draft.section.students for draft in members)]
        for found in (classes, suggested)
    )
    ours = mapping.columns.get(Field.TOGETHER) == Field.TOGETHER.header
    if not ours and len(attended) >= _DECLARED_EVIDENCE and all(map(_equal_counts, attended)):
        doubted = attended
    if mapping.options.counts == "whole":
        return list(filter(_equal_counts, doubted if doubted and all(map(_equal_counts, doubted)) else attended))
    if mapping.options.counts or not doubted or not all(map(_equal_counts, doubted)):
        return []
    example = doubted[0]
    count = example[0].section.students
    words = {"rows": list_rows([draft.rows[0] for draft in example]), "count": count, "sum": count * len(example)}
    raise AmbiguityError(
        _("Sections that are taught together always show the same number of students, such as %(count)d in %(rows)s. "
          "Is that each section's own number, or the whole class's?") % words,
        "counts",
        {
            "whole": _("The whole class's, so its size is %(count)d") % words,
            "each": _("Each section's own, so the size of the class is %(sum)d") % words,
        },
    )  # fmt: skip
