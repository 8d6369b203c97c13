"""Gives one label to the sections of each declared class, and of each suggested one that the user accepted."""

from collections.abc import Hashable
from dataclasses import replace

from planning.domain.classes.joining import connected
from planning.domain.common.fields import Field
from planning.domain.common.translation import gettext as _
from planning.importing.sections.cross_listings import declared_ties
from planning.importing.sections.drafts import SectionDraft
from planning.importing.sections.evidence.class_totals import summed_sections
from planning.importing.sections.evidence.records import Records
from planning.importing.sections.shared_meetings import has_days, meeting_ties
from planning.importing.vocabulary.mapping import ColumnMapping, Joining
from planning.importing.vocabulary.memory_limit import MemoryLimit
from planning.importing.vocabulary.reading import ListingReading
from planning.tables.cells import cell_text
from planning.tables.problems import AmbiguityError, list_rows
from planning.tables.table import Table

# A few declared partners may have equal counts by chance.
_DECLARED_EVIDENCE = 5


def join_sections(
    drafts: list[SectionDraft], table: Table, mapping: ColumnMapping, reading: ListingReading, allowance: MemoryLimit
) -> None:
    if mapping.join is Joining.NONE:
        return
    term_columns = mapping.term_columns if mapping.options.term else []
    terms = [" ".join([cell_text(draft.cell(header)) for header in term_columns]) for draft in drafts]

    def classes_by(ties: list[tuple[int, Hashable]]) -> list[list[int]]:
        found = connected(len(drafts), ((position, (terms[position], tie)) for position, tie in ties)) if ties else []
        return [positions for positions in found if len(positions) > 1]

    ties, unclear = declared_ties(drafts, table, mapping, terms, allowance)
    if unclear:
        message = _("Column “%(column)s” names a course with several sections in %(rows)s, so those were not joined.")
        reading.warnings.append(message % {"column": mapping.columns[Field.TOGETHER], "rows": list_rows(unclear)})
    ties += _total_ties(drafts, table, mapping)
    declared = classes_by(ties)
    by_meetings = meeting_ties([draft.section for draft in drafts], mapping, allowance)
    with_meetings = classes_by(ties + by_meetings) if by_meetings else declared
    known = set(map(tuple, declared))
    suggested = [positions for positions in with_meetings if tuple(positions) not in known]
    reading.suggested = [[drafts[position].rows[0] for position in positions] for positions in suggested]
    accepted = mapping.join is Joining.MEETINGS
    if accepted and mapping.by_values and not by_meetings and Field.CLASS_TOTAL not in mapping.columns:
        reading.nothing_to_join = _why_nothing_joins(drafts, mapping)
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


def _total_ties(drafts: list[SectionDraft], table: Table, mapping: ColumnMapping) -> list[tuple[int, Hashable]]:
    if Field.CLASS_TOTAL not in mapping.columns:
        return []
    # A total still counts the sections that are left out, so all of the table's rows are added up.
    records = Records(table, mapping)
    groups = summed_sections(records, mapping.columns[Field.CLASS_TOTAL])
    class_of = {records.numbers[at]: group[0] for group in groups for at in group}
    return [(at, ("total", class_of[row])) for at, draft in enumerate(drafts) for row in draft.rows if row in class_of]


def _why_nothing_joins(drafts: list[SectionDraft], mapping: ColumnMapping) -> str:
    lacking = [field for field in (Field.TEACHER, Field.TIME) if field not in mapping.columns]
    if Field.DAYS not in mapping.columns and not any(
        has_days(one) for draft in drafts for one in draft.section.meetings
    ):
        lacking.append(Field.DAYS)
    message = _("No sections can be joined by their meetings, because no column is matched to: %(fields)s.")
    return message % {"fields": ", ".join(field.label for field in lacking)} if lacking else ""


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
