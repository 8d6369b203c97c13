"""Django renders every input and option through templates, which takes half a second for the largest grids."""

from collections.abc import Mapping
from html import escape
from typing import Any

from django.forms.renderers import DjangoTemplates
from django.http import HttpRequest

_INPUTS = {f"django/forms/widgets/{kind}.html" for kind in ("text", "number", "hidden")}
_SELECT = "django/forms/widgets/select.html"
_CHECKBOXES = "django/forms/widgets/checkbox_select.html"


def _attributes(attributes: Mapping[str, Any]) -> str:
    return "".join(
        f" {name}" if value is True else f' {name}="{escape(str(value))}"'
        for name, value in attributes.items()
        if value is not False
    )


def _checkbox(option: Mapping[str, Any]) -> str:
    own = {"type": option["type"], "name": option["name"], "value": str(option["value"])}
    label = _attributes({"for": option["attrs"].get("id") or False})
    return (
        f"<div><label{label}><input{_attributes(own | option['attrs'])}> {escape(str(option['label']))}</label></div>"
    )


class QuickRenderer(DjangoTemplates):
    """Writes the same HTML as Django for plain inputs and lists, and leaves the rest to it."""

    def render(self, template_name: str, context: dict[str, Any], request: HttpRequest | None = None) -> str:
        widget = context.get("widget", {})
        if template_name in _INPUTS:
            value = False if widget["value"] is None else str(widget["value"])
            own = {"type": widget["type"], "name": widget["name"], "value": value}
            return f"<input{_attributes(own | widget['attrs'])}>"
        if template_name == _SELECT and not any(heading for heading, _options, _index in widget["optgroups"]):
            options = "".join(
                f"<option{_attributes({'value': str(option['value'])} | option['attrs'])}>"
                f"{escape(str(option['label']))}</option>"
                for _heading, listed, _index in widget["optgroups"]
                for option in listed
            )
            return f"<select{_attributes({'name': widget['name']} | widget['attrs'])}>{options}</select>"
        if template_name == _CHECKBOXES and not any(heading for heading, _options, _index in widget["optgroups"]):
            boxes = "".join(_checkbox(option) for _heading, listed, _index in widget["optgroups"] for option in listed)
            own = {name: widget["attrs"].get(name) or False for name in ("id", "class")}
            return f"<div{_attributes(own)}>{boxes}</div>"
        return super().render(template_name, context, request)
