from django import template

from planning.models import Semester, User
from planning.views.home.route_limits import refusal

register = template.Library()


@register.filter
def may_open(user: User, route: str) -> bool:
    return refusal(user, route) is None


@register.filter
def has_sections_in(user: User, semester: Semester) -> bool:
    """Whether the listing names one of this limited account's departments."""
    return semester.records.filter(department__in=user.departments).exists()
