"""The short cuts in rendering must write what Django would."""

from datetime import date
from decimal import Decimal

import pytest
from django.template import Context, Engine
from django.urls import NoReverseMatch, set_script_prefix
from django.utils import translation
from django.utils.safestring import mark_safe

from planning.templatetags.cells import cell_inputs
from planning.templatetags.plan_rows import plan_rows

SOURCE = """{% load i18n %}{% for value in values %}{{ value }}|{% endfor %}{{ missing }}
{% translate "Yes" %} {% translate "100% <b>" %} {% translate word %} {% translate "No"|upper %}
{% translate "No" as no %}{{ no }} {% url "dashboard" %} {% url "admin:index" %} {% url "edit_course" 7 number %}
{% autoescape off %}{{ values.0 }}{% endautoescape %}"""
VALUES = ["<a href='x'>&\"", mark_safe("<b>"), -1234567, True, None, 1.5, Decimal("2.50"), date(2026, 3, 1), ["<"]]


def templates():
    plain = ("django.template.loaders.locmem.Loader", {"page": SOURCE})
    return [
        Engine(loaders=[loader], libraries={"i18n": "django.templatetags.i18n"}).get_template("page")
        for loader in (plain, ("cvpweb.quick_templates.Loader", [plain]))
    ]


def test_the_html_is_django_s_in_any_language_and_folder():
    theirs, ours = templates()
    assert {"_Value", "_FixedWords", "_Link"} <= {type(node).__name__ for node in ours.nodelist}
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
