"""What an edition freezes: one day's classes, the sessions that the adopted plan gave each, and that day's listing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple, Self

from planning.domain.common.cached import cached_property
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import ZERO, exact, plain
from planning.domain.common.translation import gettext as _
from planning.domain.enrolment.allotment import Allotment
from planning.domain.model import snapshot
from planning.domain.model.inputs import Inputs
from planning.domain.model.ledger import Line, ledger_of, totals_of
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.plans import Plan

FORMAT = 1
UNLISTED = "unlisted"  # The standing of a section that is only named for its top-up.


class ListedSection(NamedTuple):
    """As the listing had it, with its own teacher and department."""

    name: str
    section_id: str
    teacher: str
    department: str
    students: int
    standing: str  # Of its class.
    class_size: int | None = None  # Only in a class of several sections.


class TopUp(NamedTuple):
    """What is added to a teacher's pay for a class, to keep it at an earlier notice."""

    section: int  # A position in the edition's listing.
    teacher: str
    amount: Decimal
    notice: int  # The number of the edition that promised it.


@dataclass(frozen=True)
class EditionContent:
    inputs: Inputs
    sessions: tuple[int, ...]  # Of each of the inputs' small classes.
    listing: tuple[ListedSection, ...] = ()  # Full-size sections too.
    top_ups: tuple[TopUp, ...] = ()

    @classmethod
    def of_plan(cls, inputs: Inputs, plan: Plan, listing: Sequence[ListedSection] = ()) -> Self:
        return cls(inputs, tuple(map(plan.sessions_of, inputs.courses)), tuple(listing))

    @cached_property
    def _sessions_by_id(self) -> dict[int, int]:
        return dict(zip(map(id, self.inputs.courses), self.sessions, strict=True))

    def sessions_of(self, course: PlannedClass) -> int:
        """Of one of its own small classes."""
        return self._sessions_by_id[id(course)]

    @cached_property
    def lines(self) -> list[Line]:
        return ledger_of(self.inputs, self.sessions_of)

    @property
    @exact
    def topped_up(self) -> Decimal:
        return sum((top_up.amount for top_up in self.top_ups), ZERO)

    @property
    @exact
    def profit(self) -> Decimal:
        """That of the ledger, less the top-ups."""
        return totals_of(self.lines).profit - self.topped_up


@dataclass(frozen=True)
class FrozenAllotment(Allotment):
    """An edition's classes, or some of them, with the sessions that it gave."""

    content: EditionContent

    def sessions_of(self, course: PlannedClass) -> int:
        return self.content.sessions_of(course)


def freeze(content: EditionContent, *, with_inputs: bool = True) -> dict[str, Any]:
    """An adoption's edition leaves the inputs and the sessions to its run and plan."""
    own = {"inputs": snapshot.freeze(content.inputs), "sessions": list(content.sessions)} if with_inputs else {}
    top_ups = [[one.section, one.teacher, plain(one.amount), one.notice] for one in content.top_ups]
    return {"format": FORMAT, **own, "listing": list(map(list, content.listing)), "top_ups": top_ups}


def thaw_listing(frozen: Mapping[str, Any]) -> tuple[ListedSection, ...]:
    if frozen["format"] > FORMAT:
        raise PlanningError(_("This result was stored by a newer version of cvpweb. Upgrade to open it."))
    return tuple(map(ListedSection._make, frozen["listing"]))


def thaw(frozen: Mapping[str, Any]) -> EditionContent:
    """Of an edition that has its own inputs."""
    listing = thaw_listing(frozen)
    top_ups = (TopUp(at, teacher, Decimal(amount), notice) for at, teacher, amount, notice in frozen["top_ups"])
    return EditionContent(snapshot.thaw(frozen["inputs"]), tuple(frozen["sessions"]), listing, tuple(top_ups))
