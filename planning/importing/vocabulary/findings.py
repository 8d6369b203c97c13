"""What the values suggest about a listing, and the answers that settle it."""

import hashlib
from dataclasses import dataclass, replace

from planning.domain.common.fields import Field
from planning.domain.common.money import format_number
from planning.domain.common.translation import ngettext
from planning.importing.vocabulary.mapping import ColumnMapping, kept_in
from planning.tables.problems import AmbiguityError


@dataclass(frozen=True)
class Answer:
    """A change to a mapping: `headers` become the columns of `field`. For a status, rows with `value` are left out."""

    label: str
    field: Field
    headers: tuple[str, ...]
    value: str = ""
    declines: bool = False  # The columns mean nothing of the kind, which the mapping then remembers.
    classes: int = 0  # How many are planned with this answer.

    @property
    def key(self) -> str:
        """Made from the content, so that an answer from an outdated page fits no other question."""
        return hashlib.sha256(repr((self.field, self.headers, self.value, self.declines)).encode()).hexdigest()[:12]

    @property
    def outcome(self) -> str:
        message = ngettext("%(answer)s: %(count)s small class", "%(answer)s: %(count)s small classes", self.classes)
        return message % {"answer": self.label, "count": format_number(self.classes)}

    def applied_to(self, mapping: ColumnMapping) -> ColumnMapping:
        header = self.headers[0]
        if self.declines:
            subject = kept_in(header, self.value) if self.field is Field.STATUS else self.field.value
            return replace(mapping, declined=[*mapping.declined, subject])
        if self.field is Field.STATUS:
            values = [*mapping.leave_out.get(header, ()), self.value]
            return replace(mapping, leave_out=mapping.leave_out | {header: values})
        if self.field is Field.SECTION:
            return replace(mapping, section_columns=list(self.headers))
        return replace(mapping, columns=mapping.columns | {self.field: header})


@dataclass(frozen=True)
class Finding:
    statement: str
    question: str
    answers: tuple[Answer, ...]  # The likeliest first. The last one declines.
    headers: list[str]
    examples: dict[int, list[str]]  # Two rows by their numbers, with their cells under `headers`.
    plain: bool = False  # The first answer is taken without asking, and can be undone in the review.


class FindingQuestion(AmbiguityError):
    def __init__(self, finding: Finding) -> None:
        message = f"{finding.statement} {finding.question}"
        super().__init__(message, "finding", {answer.key: answer.outcome for answer in finding.answers})
        self.finding = finding


def quote_columns(headers: tuple[str, ...]) -> str:
    return " + ".join(f"“{header}”" for header in headers)
