"""Finding and storing a semester's editions."""

from django.db.models import QuerySet
from django.utils import timezone

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.domain.handouts.editions import EditionContent, ListedSection, freeze
from planning.models import Adoption, Edition, Semester, User
from planning.models.sections import streamed


class CountClosedError(PlanningError):
    def __init__(self) -> None:
        super().__init__(
            _("The count is closed, so sessions and pay are final. An approver can reopen it on the Census page.")
        )


def every_edition() -> QuerySet[Edition]:
    return Edition.objects.defer("frozen").select_related("adoption__run", "reopening")


def editions_of(semester: Semester) -> QuerySet[Edition]:
    """The latest first."""
    return every_edition().filter(semester=semester)


def latest_edition(semester: Semester) -> Edition | None:
    return editions_of(semester).first()


def census_of(semester: Semester) -> Edition | None:
    """None while the count is open."""
    latest = latest_edition(semester)
    return latest if latest and latest.closes_count else None


def require_open_count(semester: Semester) -> None:
    if census_of(semester):
        raise CountClosedError


def listing_of(semester: Semester) -> tuple[ListedSection, ...]:
    return tuple(
        map(ListedSection._make, streamed(semester.records.order_by("pk").values_list(*ListedSection._fields)))
    )


def store_edition(
    *, adoption: Adoption, kind: Edition.Kind, content: EditionContent, user: User, note: str, pay_rule: str = ""
) -> Edition:
    """The caller has checked the rights, and holds the lock of `adoption.run.semester`."""
    semester, is_adoption = adoption.run.semester, kind == Edition.Kind.ADOPTED
    require_open_count(semester)
    latest = latest_edition(semester)
    return Edition.objects.create(
        semester=semester,
        adoption=adoption,
        number=latest.number + 1 if latest else 1,
        kind=kind,
        semester_fingerprint=adoption.run.semester_fingerprint if is_adoption else semester.fingerprint,
        frozen=freeze(content, with_inputs=not is_adoption),
        profit=content.profit,
        currency=content.inputs.currency,
        pay_rule=pay_rule,
        note=note,
        made_by=user,
        made_at=adoption.adopted_at if is_adoption else timezone.now(),
    )
