"""What is handed out from an edition. It is all frozen, whatever the semester says today."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from django.utils import timezone

from planning.domain.classes.departments import Scope
from planning.domain.common.cached import cached_property
from planning.domain.common.translation import gettext as _
from planning.domain.handouts import amendments
from planning.domain.handouts.amendments import AmendedSection, AmendmentPage
from planning.domain.handouts.changes import SectionChange, change_list, natural_order
from planning.domain.handouts.editions import ListedSection, TopUp
from planning.domain.handouts.outcomes import ClassOutcome, shared_sections, shown_outcome
from planning.domain.handouts.pages import DepartmentPage, Handout, Impact, department_pages, impact_on, teacher_notices
from planning.domain.handouts.people import People
from planning.domain.handouts.section_states import SectionState, states_of
from planning.models import Adoption, Edition
from planning.services.after_adoption.editions import people_of, tells_the_same, todays_content
from planning.services.plans.editions import editions_of
from planning.services.plans.reports import day, moment
from planning.services.site.institute import institute_name

Page = TypeVar("Page", bound=Handout)


class Caveat(NamedTuple):
    """Why an edition is not the last word."""

    word: str  # For a file's name.
    sentence: str


class Handouts:
    """Of the adoption's latest edition, unless another is given. Its amendment is to `since`, or the one before."""

    def __init__(
        self, adoption: Adoption, reader: Scope, edition: Edition | None = None, since: Edition | None = None
    ) -> None:
        self.adoption, self.plan, self._reader = adoption, adoption.to_plan(), reader
        self.editions = list(editions_of(adoption.run.semester))
        self.edition = edition or next(one for one in self.editions if one.adoption_id == adoption.pk)
        self.since = since or next((one for one in self.editions if one.number < self.edition.number), None)
        self.inputs = self.edition.content.inputs

    @property
    def is_latest(self) -> bool:
        return self.edition == self.editions[0]

    @cached_property
    def _states(self) -> list[SectionState]:
        return states_of(self.edition.content)

    @cached_property
    def _people(self) -> People:
        return people_of(*(one.content for one in (self.since, self.edition) if one))

    @cached_property
    def _amendment(self) -> list[AmendedSection]:
        return amendments.amendment(states_of(self.since.content), self._states, self._people) if self.since else []

    @cached_property
    def _shown_amendment(self) -> list[AmendedSection]:
        return amendments.shown_to(self._amendment, self._reader)

    @cached_property
    def _outcomes(self) -> list[ClassOutcome]:
        """Each class, and then each of its sections that is not paid for."""
        amended = {one.after.lead for one in self._amendment if not one.is_pay_only}
        classes = {state.lead: state.outcome for state in self._states if state.outcome}
        marked = (replace(one, is_amended=True) if lead in amended else one for lead, one in classes.items())
        every = (one for outcome in marked for one in (outcome, *shared_sections(outcome)))
        return [shown_outcome(outcome, self._reader) for outcome in every if outcome.department in self._reader]

    @property
    def departments(self) -> set[str]:
        amended = (name for one in self._shown_amendment for name in one.departments if name in self._reader)
        return {*amended, *(outcome.department for outcome in self._outcomes)}

    @cached_property
    def institute(self) -> str:
        return institute_name()

    @property
    def label(self) -> str:
        edition = self.edition
        words = {"number": edition.number, "day": day(timezone.localdate(edition.made_at))}
        return (
            _("Edition %(number)s (census), %(day)s") if edition.is_census else _("Edition %(number)s, %(day)s")
        ) % words

    @cached_property
    def source(self) -> list[str]:
        """Printed on every hand-out, so that a reader can tell which plan it is from."""
        adoption, edition, run = self.adoption, self.edition, self.adoption.run
        lines = [
            _("Adopted by %(who)s on %(when)s.")
            % {"who": adoption.adopted_by_name, "when": moment(adoption.adopted_at)}
        ]
        made = {
            Edition.Kind.KEPT: _("Kept by %(who)s on %(when)s."),
            Edition.Kind.GRANTED: _("Amended by %(who)s on %(when)s, who granted a request."),
            Edition.Kind.CENSUS: _("The count was closed by %(who)s on %(when)s."),
        }.get(Edition.Kind(edition.kind))
        if made:
            lines.append(made % {"who": edition.made_by_name, "when": moment(edition.made_at)})
        counted = timezone.localdate(edition.made_at if made else run.created_at)
        lines.append(_("Students are counted as on record on %(day)s.") % {"day": day(counted)})
        return [*lines, _("These courses are synthetic.")] if run.semester.is_example else lines

    @cached_property
    def caveat(self) -> Caveat | None:
        edition = self.edition
        if not self.is_latest:
            replaced = _("This edition has been replaced by edition %(number)s.") % {"number": self.editions[0].number}
            return Caveat(_("replaced"), replaced)
        if edition.closes_count:
            return None
        if edition.is_census:
            return Caveat(_("reopened"), _("The count has been reopened since, so these figures are no longer final."))
        if tells_the_same(edition.content, todays_content(self.adoption, self.adoption.run.semester)):
            return None
        return Caveat(_("out of date"), _("The semester has changed since this edition was made."))

    def changes(self, scope: Scope) -> list[SectionChange]:
        """A section is listed for its own department, and for that of its class."""

        def is_listed_with_its_class(outcome: ClassOutcome) -> bool:
            paid = outcome.paid_under
            return bool(paid and paid.name and paid.department in scope)

        return change_list(one for one in self._within(scope) if not is_listed_with_its_class(one))

    def pages(self, scope: Scope, *, with_pay: bool = True) -> list[DepartmentPage]:
        """A department that gets an amendment has a page that counts as changed, even with no class left."""
        amended = {page.name: page.rows for page in self.amended_pages(scope, with_pay=with_pay)}
        pages = department_pages(self._within(scope), self.inputs, self.edition.content, also=amended)
        for at, page in enumerate(pages):
            if rows := amended.get(page.name):
                lost = [row for row in rows if not (page.outcomes and row.change.is_on_page_of(page.name))]
                pages[at] = replace(page, is_amended=True, lost=lost)
        return self._by_impact(pages)

    def notices(self, scope: Scope, *, with_pay: bool = True) -> list[Handout]:
        """Whoever gets an amendment has a notice that counts as changed, even with no class left."""
        notices = {notice.name: notice for notice in teacher_notices(self._within(scope), self._people)}
        for name, top_ups in self._top_ups(scope).items():
            notices[name] = replace(notices.get(name, Handout(name, [])), top_ups=top_ups)
        for page in self.amended_notices(scope, with_pay=with_pay):
            notice = notices.get(page.name, Handout(page.name, []))
            lost = amendments.lost_by(page, self._people) if notice.outcomes else page.rows
            notices[page.name] = replace(notice, is_amended=True, lost=lost)
        return self._by_impact([notices[name] for name in sorted(notices, key=natural_order)])

    def _top_ups(self, scope: Scope) -> dict[str, list[tuple[ListedSection, TopUp]]]:
        """By teacher."""
        found: dict[str, list[tuple[ListedSection, TopUp]]] = {}
        for top_up in self.edition.content.top_ups:
            state = self._states[top_up.section]
            if state.department in scope and state.department in self._reader:
                found.setdefault(self._people.paid(top_up.teacher), []).append((state.section, top_up))
        return found

    def without_teacher(self, scope: Scope) -> int:
        """How many classes are on no notice."""
        return sum(not (one.paid_under or self._people.of(one.teacher)) for one in self._within(scope))

    def impact(self, page: Handout) -> Impact:
        return Impact.AMENDED if page.is_amended else impact_on(page.outcomes, self.inputs.full_term_sessions)

    def impacts(self, pages: Sequence[Handout]) -> list[tuple[Impact, int]]:
        counts = Counter(map(self.impact, pages))
        return [(impact, counts[impact]) for impact in Impact if counts[impact]]

    def amendment(self, scope: Scope, *, with_pay: bool = False) -> list[AmendedSection]:
        """Without pay, it lacks the sections of which only the pay changes."""
        return [one for one in amendments.within(self._shown_amendment, scope) if with_pay or not one.is_pay_only]

    def amended_pages(self, scope: Scope, *, with_pay: bool) -> list[AmendmentPage]:
        return amendments.by_department(self.amendment(scope, with_pay=with_pay), self._people, scope)

    def amended_notices(self, scope: Scope, *, with_pay: bool) -> list[AmendmentPage]:
        return amendments.by_teacher(self.amendment(scope, with_pay=with_pay), self._people)

    def _by_impact(self, pages: list[Page]) -> list[Page]:
        return sorted(pages, key=lambda page: list(Impact).index(self.impact(page)))

    def _within(self, scope: Scope) -> list[ClassOutcome]:
        return [outcome for outcome in self._outcomes if outcome.department in scope]
