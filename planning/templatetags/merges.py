"""What any page may say of the merges that a run froze."""

from typing import Any

from django import template

from planning.domain.inputs import Inputs
from planning.domain.merging import wording

register = template.Library()


@register.simple_tag(takes_context=True)
def applied_merges(context: template.Context, inputs: Inputs) -> dict[str, Any]:
    return {
        "headline": wording.applied_headline(inputs.applied, inputs.currency, with_money=context["user"].may_see_pay),
        "assumptions": wording.assumptions(inputs.applied, inputs.currency),
        "carried": wording.carried_lines(inputs),
    }
