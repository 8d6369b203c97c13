from django import template

from planning.domain.handouts.amendment_wording import heading, sentences, teacher_sentence
from planning.domain.handouts.wording import remarks
from planning.models import Semester
from planning.services.plans.editions import census_of

register = template.Library()

register.filter(remarks)
register.filter(heading)
register.filter(sentences)
register.filter(teacher_sentence)


@register.inclusion_tag("after_adoption/census/notice.html")
def census_notice(semester: Semester | None) -> dict[str, bool]:
    return {"is_closed": bool(semester and semester.pk and census_of(semester))}
