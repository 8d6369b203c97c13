"""From what the values show to a mapping that is settled, or to one question."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import reduce

from planning.domain.common.fields import Field
from planning.importing.sections.evidence.class_totals import find_class_totals
from planning.importing.sections.evidence.partners import find_partners, with_partner_columns
from planning.importing.sections.evidence.records import Records
from planning.importing.sections.evidence.repeated_rows import find_repeated_rows
from planning.importing.sections.evidence.statuses import find_cancelled
from planning.importing.sections.evidence.terms import with_terms
from planning.importing.vocabulary.findings import Answer, Finding, FindingQuestion
from planning.importing.vocabulary.mapping import ColumnMapping
from planning.tables.table import Table

# Each may rely on what those before it have settled.
_FINDERS = (find_repeated_rows, find_partners, find_class_totals, find_cancelled)


@dataclass(frozen=True)
class PlanSize:
    """Enough of a reading to tell whether an answer changes the plan."""

    classes: int
    students: int
    problems: int


def settle_structure(
    table: Table, mapping: ColumnMapping, size_with: Callable[[ColumnMapping], PlanSize]
) -> tuple[ColumnMapping, list[Finding]]:
    """The mapping with every plain finding applied, and those findings. Raises FindingQuestion for any other."""
    records = Records(table, mapping)
    if len(records) < 2:
        return mapping, []
    records.mapping = with_terms(records)
    records.mapping = start = _with_capacity(records)
    applied: list[Finding] = []

    def size_after(answers: list[Answer]) -> PlanSize:
        settled, records.mapping = records.mapping, reduce(lambda so_far, one: one.applied_to(so_far), answers, start)
        trial, records.mapping = with_partner_columns(records), settled
        return size_with(trial)

    def counted(finding: Finding) -> tuple[Finding, bool]:
        """The finding with the number of classes for each answer, and whether they give different plans."""
        others = [other.answers[0] for other in applied if other is not finding]
        sizes = [size_after([*others, answer]) for answer in finding.answers]
        answers = (replace(one, classes=size.classes) for one, size in zip(finding.answers, sizes, strict=True))
        return replace(finding, answers=tuple(answers)), len(set(sizes)) > 1

    for find in _FINDERS:
        while finding := find(records):
            if finding.plain:
                applied.append(finding)
            elif (question := counted(finding))[1]:
                raise FindingQuestion(question[0])
            # One that changes nothing is passed over, but not remembered as declined: it may matter next week.
            records.mapping = finding.answers[0 if finding.plain else -1].applied_to(records.mapping)
    findings = [counted(finding)[0] for finding in applied]
    return replace(with_partner_columns(records), declined=mapping.declined), findings


def _with_capacity(records: Records) -> ColumnMapping:
    """The mapping with the column that the students and one other column add up to."""
    mapping = records.mapping
    if Field.CAPACITY in (*mapping.columns, *mapping.declined, *mapping.defaults):
        return mapping
    header = next((found.capacity for found in records.seat_sums), "")
    return replace(mapping, columns=mapping.columns | {Field.CAPACITY: header}) if header else mapping
