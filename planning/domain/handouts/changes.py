"""The registrar's change list: one instruction for each section."""

import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from planning.domain.classes.wording import section_title
from planning.domain.common.translation import gettext as _
from planning.domain.common.translation import joined
from planning.domain.handouts.editions import ListedSection
from planning.domain.handouts.outcomes import ClassOutcome, OutcomeKind
from planning.domain.handouts.wording import remarks


class SectionChange(NamedTuple):
    section_id: str
    name: str
    students: int  # After the change; of a section that is cancelled, those who leave it.
    note: str
    outcome: ClassOutcome
    listed: ListedSection | None = None  # In a class of several sections.

    @property
    def teacher(self) -> str:
        return (self.listed or self.outcome).teacher

    @property
    def department(self) -> str:
        return (self.listed or self.outcome).department

    @property
    def sessions(self) -> int | None:
        return self.outcome.sessions if self.outcome.course or self.outcome.paid_under else None

    @property
    def action(self) -> str:
        return {
            OutcomeKind.HOST: _("Take in students"),
            OutcomeKind.MERGED: _("Cancel and move students"),
            OutcomeKind.CLOSED: _("Cancel the section"),
        }.get(self.outcome.kind, _("Set sessions"))


def natural_order(text: str) -> list[str | int]:
    """Section 9 stands before section 10."""
    parts = re.split(r"(\d{1,18})", text.casefold())
    return [int(part) if position % 2 else part for position, part in enumerate(parts)]


def change_list(outcomes: Iterable[ClassOutcome]) -> list[SectionChange]:
    """By section ID. Sections without one follow, by name."""
    changes = (change for outcome in outcomes for change in _changes(outcome))
    return sorted(changes, key=lambda change: (not change.section_id, natural_order(change.section_id or change.name)))


def _changes(outcome: ClassOutcome) -> Iterator[SectionChange]:
    notes, sections = remarks(outcome), outcome.sections
    if not sections:
        yield SectionChange(outcome.section_id, outcome.name, outcome.students, joined(" ", notes), outcome)
    for part, listed in zip_longest(sections, outcome.listed):
        others = ", ".join(other.section_id or section_title(other) for other in sections if other is not part)
        note = joined(" ", [_("Taught together with %(sections)s.") % {"sections": others}, *notes])
        yield SectionChange(part.section_id, part.name or outcome.name, part.students, note, outcome, listed)
