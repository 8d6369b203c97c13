"""Making the next edition of the adopted plan, and comparing editions."""

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.enrolment.allotment import Allotment
from planning.domain.handouts.amendments import AmendedSection, amendment
from planning.domain.handouts.editions import EditionContent
from planning.domain.handouts.people import People
from planning.domain.handouts.section_states import states_of
from planning.models import Adoption, Edition, Semester, User
from planning.services import history
from planning.services.after_adoption.tracing import todays_inputs
from planning.services.editing.listed_teachers import people_in
from planning.services.locks import locked
from planning.services.permissions import Right, require
from planning.services.plans.adoptions import adoption_in_force
from planning.services.plans.editions import latest_edition, listing_of, require_open_count, store_edition


def content_of(today: Allotment, semester: Semester) -> EditionContent:
    sessions = tuple(today.of(course).sessions for course in today.today.courses)
    return EditionContent(today.today, sessions, listing_of(semester))


def todays_content(adoption: Adoption, semester: Semester) -> EditionContent:
    """What the next edition would hold."""
    adopted = adoption.run.inputs.thaw()
    return content_of(Allotment(adoption.to_plan(), adopted.scheme, todays_inputs(adopted, semester)), semester)


def people_of(*contents: EditionContent) -> People:
    return people_in(*(content.inputs for content in contents))


def changes_between(before: EditionContent, after: EditionContent) -> list[AmendedSection]:
    return amendment(states_of(before), states_of(after), people_of(before, after))


def tells_the_same(before: EditionContent, after: EditionContent) -> bool:
    """Fingerprints cannot say: they know nothing of classes that have filled, or of unpaid sections' teachers."""
    # The fields of a line before these are its figures; those after refer to its class.
    if [line[:11] for line in before.lines] != [line[:11] for line in after.lines] or before.top_ups != after.top_ups:
        return False
    return before.listing == after.listing or not changes_between(before, after)


def is_behind(latest: Edition, today: EditionContent, semester: Semester) -> bool:
    """Whether keeping the plan would make another edition."""
    return latest.semester_fingerprint != semester.fingerprint or not tells_the_same(latest.content, today)


def in_force(semester: Semester) -> tuple[Adoption, Edition]:
    """For a service that holds the lock, and is about to make an edition."""
    adoption, latest = adoption_in_force(semester), latest_edition(semester)
    if adoption is None or latest is None:
        raise PlanningError(_("No plan has been adopted yet."))
    require_open_count(semester)
    adoption.run.semester = semester
    return adoption, latest


def next_edition(
    *, semester: Semester, kind: Edition.Kind, user: User, note: str = "", right: Right = Right.ADOPT
) -> Edition:
    """The adopted plan on the classes as they are now. If the latest edition is just that, it is returned instead."""
    require(user, right)
    with locked(semester.pk) as current:
        adoption, latest = in_force(current)
        content = todays_content(adoption, current)
        if not is_behind(latest, content, current):
            return latest
        edition = store_edition(adoption=adoption, kind=kind, content=content, user=user, note=note)
        entry = history.Entry(_("Hand-outs"), _("Edition"), str(latest.number), str(edition.number), free_of_pay=True)
        history.record([entry], user=user, semester=current)
        return edition
