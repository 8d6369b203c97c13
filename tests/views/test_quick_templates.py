"""The short cuts in rendering must write what Django would."""

from datetime import date
from decimal import Decimal

import pytest
from django.template import Context, Engine
from django.urls import NoReverseMatch, set_script_prefix
from django.utils import translation
from django.utils.safestring import mark_safe

from planning.models import Run
from planning.templatetags.cells import cell_inputs
from planning.templatetags.plan_rows import plan_rows

SOURCE = """{% load i18n static %}{% for value in values %}{{ value }}|{% endfor %}{{ missing }}
{% translate "Yes" %} {% translate "100% <b>" %} {% translate word %} {% translate "No"|upper %}
{% translate "No" as no %}{{ no }} {% url "dashboard" %} {% url "admin:index" %} {% url "edit_course" 7 number %}
{% static "a b.css" %} {% static word %} {% static "x.js" as script %}{{ script }}
{% for value in values %}{% include "part" with text=value %}{% include "cycling" %}{% endfor %}{{ said }}{{ text }}
{% block main %}main{% include "with block" %}{% endblock %}{% include "part" only %}{% include "part" %}
{% autoescape off %}{{ values.0 }}{% endautoescape %}"""
PARTS = {
    "part": '{% load i18n %}{% translate "Yes" as said %}{{ said }} {{ text }} {{ number }} {% include "cycling" %}',
    "cycling": '{% cycle "a" "b" %}',
    "with block": "{% block main %}its own{% endblock %}",
}
VALUES = ["<a href='x'>&\"", mark_safe("<b>"), -1234567, True, None, 1.5, Decimal("2.50"), date(2026, 3, 1), ["<"]]
NAMES = """text text.upper text.0 True missing missing.more push thing.plain thing.empty thing.empty.more thing.absent
thing.absent.mro thing.pair.1 thing.pair.2 thing.table.items thing.table.keys thing.table.call thing.table.absent
thing.method.plain thing.needs thing.delete thing.gone thing.gone.more thing.choice.DONE make.plain"""


class Thing:
    plain, empty, pair, table = "<p>", None, ("a", "b"), {"items": "a key", "call": lambda: "called"}
    choice = Run.State

    def method(self):
        return self

    def needs(self, argument):
        return argument

    def delete(self):
        raise AssertionError("A template must not call this")

    delete.alters_data = True

    @property
    def gone(self):
        raise Run.DoesNotExist

    @property
    def broken(self):
        return self.misspelt


def templates(source=SOURCE):
    plain = ("django.template.loaders.locmem.Loader", {"page": source, **PARTS})
    libraries = {name: f"django.templatetags.{name}" for name in ("i18n", "static")}
    return [
        Engine(loaders=[loader], libraries=libraries).get_template("page")
        for loader in (plain, ("cvpweb.quick_templates.Loader", [plain]))
    ]


def test_the_html_is_django_s_in_any_language_and_folder():
    theirs, ours = templates()
    assert {"_Value", "_FixedWords", "_Link", "_StaticFile", "_Included"} <= {
        type(node).__name__ for node in ours.nodelist
    }
    seen = set()
    for language, prefix, number in [("en", "/", 12), ("de", "/a b/", 13), ("fa", "/", "14"), ("en", "/", 10**9)]:
        context = {"values": VALUES, "number": number, "word": "Yes" if number == 12 else "No"}
        set_script_prefix(prefix)
        try:
            with translation.override(language):
                seen.add(html := ours.render(Context(context)))
                assert html == theirs.render(Context(context))
        finally:
            set_script_prefix("/")
    assert len(seen) == 4


@pytest.mark.parametrize("name", NAMES.split())
def test_a_name_means_what_it_does_to_django(name):
    source = """{{ N }} {{ N|default:"none" }} {% if N and not N == 1 %}{{ text|add:N }}{% endif %}
    {% with text="inner" other=N %}{{ text }} {{ other }}{% endwith %}""".replace("N", name)
    theirs, ours = templates(source)
    assert type(ours.nodelist[0].filter_expression.var).__name__ == "_Name"
    context = {"thing": Thing(), "make": Thing, "text": "<t>"}
    assert ours.render(Context(context)) == theirs.render(Context(context))


def test_a_fault_in_a_property_is_not_hidden():
    with pytest.raises(AttributeError, match="misspelt"):
        templates("{{ thing.broken }}")[1].render(Context({"thing": Thing()}))


@pytest.mark.parametrize("number", [-1, None, "x"])
def test_a_wrong_link_still_fails(number):
    with pytest.raises(NoReverseMatch):
        templates()[1].render(Context({"number": number}))


def test_a_cell_s_text_stays_text():
    html = cell_inputs([{"index": 2, "header": '"<i>', "text": '"><b>', "faulty": True}], 5, "5 of <S>")
    assert html == (
        '<td><input type="text" name="cell-5-2" value="&quot;&gt;&lt;b&gt;" size="6" dir="auto" aria-invalid="true" '
        'aria-label="&quot;&lt;i&gt; in row 5 of &lt;S&gt;"></td>'
    )


def test_a_plan_s_row_has_its_remarks_and_its_currency_stays_text():
    rows = plan_rows([(999, Decimal(5)), (1000, Decimal(-5))], "<b>x", 1000, "<i>", 1000).splitlines()
    assert rows[0].endswith('<td class="num">5\N{NO-BREAK SPACE}&lt;b&gt;x</td> <td></td> </tr>')
    assert '<a href="?plan=1000#plan" data-plan="1000">1,000</a>' in rows[1]
    assert 'class="num loss"' in rows[1]
    assert "<td>★ &lt;i&gt; ✓ Adopted Makes a loss</td>" in rows[1]
