from django import template
from django.template.loader import render_to_string

from planning.models import SectionRecord

register = template.Library()


@register.simple_tag(takes_context=True)
def corrected(context: template.Context, section: SectionRecord, *fields: str) -> str:
    """Marks a value that one of the page's `corrections` changed. The empty field stands for the whole section."""
    own = [one for one in context.get("corrections") or () if one.section == section and one.correction.field in fields]
    # A list asks this of every cell, and nearly all have no mark.
    return render_to_string("editing/corrections/mark.html", {"marks": own, "section": section}) if own else ""
