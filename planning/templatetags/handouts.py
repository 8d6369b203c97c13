from django import template

from planning.domain.handouts.wording import remarks

register = template.Library()

register.filter(remarks)
