"""Who may see or change what. Services ask here; pages ask too, so that they offer nothing that would be refused."""

from enum import Enum

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext_lazy as _

from planning.models import SectionRecord, Semester, User
from planning.models.institute import review_is_on

INSTITUTE_WIDE = _("Your account is limited to some departments, and this concerns the whole institute.")
NO_PAY = _("This shows what single teachers are paid. An administrator can give you that permission.")
MUST_REQUEST = _("Changes to your classes need approval. Request them on the review list.")


class Right(Enum):
    """Each value names the property of `User` that grants it."""

    EDIT_CLASSES = "may_edit_classes"
    PLAN = "may_plan"
    ADOPT = "may_adopt"
    DECIDE = "may_decide"
    ANSWER = "may_answer"
    GRANT = "may_grant"
    ADMINISTER = "is_superuser"
    SEE_PAY = "may_see_pay"


_REFUSALS = {
    Right.EDIT_CLASSES: _("Only planners can edit classes. An administrator can give you that role."),
    Right.PLAN: _("Only planners can upload, edit and run. An administrator can give you that role."),
    Right.ADOPT: _("Only approvers can adopt a plan. An administrator can give you that role."),
    Right.DECIDE: _("Only planners and approvers can decide to plan again. An administrator can give you a role."),
    Right.ANSWER: _("Only planners can answer for a department. An administrator can give you that role."),
    Right.GRANT: _("Only approvers can decide requests. An administrator can give you that role."),
    Right.ADMINISTER: _("Only administrators can open this page."),
    Right.SEE_PAY: NO_PAY,
}
_WITHIN_DEPARTMENTS = (Right.EDIT_CLASSES, Right.ANSWER, Right.GRANT, Right.SEE_PAY)


def require(user: User | None, *rights: Right) -> None:
    """Raises PermissionDenied with the reason. No user stands for a command run on the server, which may do all."""
    for right in rights:
        if user and not getattr(user, right.value):
            if right is Right.EDIT_CLASSES and user.must_request:
                raise PermissionDenied(MUST_REQUEST)
            beyond_limits = user.is_limited and right not in _WITHIN_DEPARTMENTS
            raise PermissionDenied(INSTITUTE_WIDE if beyond_limits else _REFUSALS[right])


def require_review() -> None:
    if not review_is_on():
        raise PermissionDenied(_("The review list is switched off. An administrator can switch it on."))


def require_whole_institute(user: User) -> None:
    if user.is_limited:
        raise PermissionDenied(INSTITUTE_WIDE)


def visible_section(user: User, semester: Semester, record_id: int) -> SectionRecord | None:
    """Another department's section is as absent as a deleted one."""
    if record := semester.records.within(user.scope).filter(pk=record_id).first():
        record.semester = semester  # The caller's own object, which it goes on to use.
    return record


def may_edit(user: User, record: SectionRecord) -> bool:
    """A change to one section can change which is paid for, so every section of its class must be the user's."""
    if not (user.is_limited and user.may_edit_classes):
        return user.may_edit_classes
    sections = record.semester.records.of_class(record.lead_id) if record.pk else SectionRecord.all_sections.none()
    return record.department in user.scope and not sections.exclude(department__in=user.departments).exists()


def require_class(user: User, record: SectionRecord) -> None:
    """For a change to this section or its class. It must be the user's both as stored and as edited."""
    require(user, Right.EDIT_CLASSES)
    if not may_edit(user, record):
        raise PermissionDenied(_("This class is shared with another department. An institute planner can change it."))
