"""What any page may say of the merges that a run froze."""

from typing import Any

from django import template

from planning.domain.merging import wording
from planning.domain.model.inputs import Inputs

register = template.Library()


@register.simple_tag(takes_context=True)
def applied_merges(context: template.Context, inputs: Inputs) -> dict[str, Any]:
    applied, with_money = inputs.applied, context["user"].may_see_pay
    return {
        "headline": wording.applied_headline(applied, inputs.currency, with_money=with_money),
        "measured_at": wording.measured_at(applied.reference, applied.gain, inputs) if with_money else "",
        "assumptions": wording.assumptions(applied, inputs.currency),
        "filled": list(map(wording.filled_remark, applied.filled)),
    }
