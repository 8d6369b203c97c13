import pytest
from django import forms
from django.forms.renderers import DjangoTemplates
from django.test.html import parse_html

from planning.forms.common.rendering import QuickRenderer

HOSTILE = """"><script>'&amp;"""


@pytest.mark.parametrize("value", [None, "", 0, 1234, HOSTILE])
@pytest.mark.parametrize(
    "widget",
    [
        forms.TextInput({"aria-label": HOSTILE, "required": True, "disabled": False}),
        forms.NumberInput({"min": 0, "max": 1000}),
        forms.HiddenInput(),
        forms.Select({"data-refresh": ""}, [("", "None"), (0, "Zero"), (HOSTILE, HOSTILE)]),
        forms.CheckboxSelectMultiple({"id": "a", "class": "b"}, [(0, "Zero"), (HOSTILE, HOSTILE)]),
        forms.Select(choices=[("Heading", [(0, "Zero")])]),
    ],
)
def test_the_same_html_as_django(widget, value):
    ours, theirs = (widget.render(HOSTILE, value, renderer=renderer()) for renderer in (QuickRenderer, DjangoTemplates))
    assert parse_html(ours) == parse_html(theirs)
