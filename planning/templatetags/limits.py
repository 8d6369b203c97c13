from django import template

from planning.models import User
from planning.views.limits import refusal

register = template.Library()


@register.filter
def may_open(user: User, route: str) -> bool:
    return refusal(user, route) is None
