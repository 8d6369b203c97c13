from datetime import date
from decimal import Decimal
from importlib.resources import files

import pytest
from django.core.exceptions import ValidationError
from django.utils.translation import to_language

from planning.charts.style import as_text
from planning.domain.common.folding import tidy
from planning.domain.common.money import format_money, format_short, standard_currency
from planning.domain.common.typesetting import own_digits, typeset
from planning.forms.common.fields import AmountField, DayField, SessionsField, ShareField
from planning.services.site.languages import speaking
from planning.views.site.typeset_pages import typeset_page


def visible(text):
    return text.translate(str.maketrans("\u2066\u2067\u2069", "[{]"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("سود 1,234,567.5 ریال", "سود ۱٬۲۳۴٬۵۶۷٫۵ ریال"),
        ("زیان −1,200 و +3 و -4", "زیان [−۱٬۲۰۰] و [+۳] و [-۴]"),
        ("−$1,200", "[−$۱٬۲۰۰]"),
        ("12.5% سود", "[۱۲٫۵٪] سود"),
        ("دستهٔ 2.1.3.", "دستهٔ [۲.۱.۳]."),
        ("ساعت 08:00-10:00", "ساعت [۰۸:۰۰-۱۰:۰۰]"),
        ("گروه 1111001_01", "گروه [۱۱۱۱۰۰۱_۰۱]"),
        ("درس MAJ-101 با 3 واحد", "درس [MAJ-101] با ۳ واحد"),
        ("درس 101A و C++ و MOS 420", "درس [101A] و [C++] و [MOS 420]"),
        ("خانهٔ «198.000»", "خانهٔ «[198.000]»"),
        ("4–10 جلسه", "۴–۱۰ جلسه"),
        ("2.1.3 · 5 درس", "[۲.۱.۳] | ۵ درس"),
        ("ردیف Arts!7 و -5", "ردیف [Arts!7] و [-۵]"),
        ("“کل”, “ع”; واحد", "«کل»، «ع»؛ واحد"),
        ("دکتری, پایه", "دکتری، پایه"),
        ("\u20632024-09-22", "[۱۴۰۳/۰۷/۰۱]"),
        ("فایل 2024-09-22", "فایل [۲۰۲۴-۰۹-۲۲]"),
    ],
)
def test_text_is_set_for_persian_only(text, expected):
    assert typeset(text) == text
    with speaking("fa"):
        assert visible(typeset(text)) == expected


def test_what_is_copied_from_a_page_can_be_pasted_into_a_field(persian):
    assert tidy(typeset("درس MAJ-101")) == "درس MAJ-101"
    assert AmountField(check=lambda value: value).clean(typeset("−1,234.5")) == Decimal("-1234.5")


@pytest.mark.parametrize(
    "markup",
    [
        '<a href="/runs/12/?a=1&amp;b=2" data-plan="12" hx-trigger="x[a>1]"></a>',
        '<script type="application/json">{"x": [1, 2]}</script>',
        "<textarea>3-5</textarea><code>--flag 12</code><option>12</option>",
        '<input type="hidden" value="12"><input type="text" value="1403-1">',
        "&lt;b&gt;&#x27;&amp;",
    ],
)
def test_a_pages_data_and_escapes_stay(persian, markup):
    assert typeset_page(markup) == markup


def test_a_pages_labels_and_number_fields_are_set(persian):
    page = '<p title="3 &quot;">12</p><input type="number" value="12" placeholder="4"><option value="1">1</option>'
    assert typeset_page(page) == (
        '<p title="۳ &quot;">۱۲</p><input type="text" inputmode="numeric" data-number value="۱۲" placeholder="۴">'
        '<option value="1">۱</option>'
    )


def test_a_charts_label_runs_from_the_right(persian):
    assert visible(as_text("−5 ریال <")) == "{[−۵] ریال &lt;]"


@pytest.mark.parametrize(
    ("field", "value"),
    [
        (AmountField(), Decimal("1234567.125")),
        (AmountField(), Decimal("62.125")),
        (ShareField(), Decimal("0.125")),
        (SessionsField(), 12),
    ],
)
def test_a_number_is_read_back_as_it_was_shown(persian, field, value):
    shown = own_digits(str(field.prepare_value(value)))
    assert not any(character.isascii() for character in shown)
    assert field.clean(shown) == value


@pytest.mark.parametrize("language", ["fa", "en"])
@pytest.mark.parametrize("typed", ["۱۴۰۳/۰۷/۰۱", "1403-7-1", "١/٧/١٤٠٣", "2024-09-22"])
def test_a_date_is_typed_in_either_calendar(language, typed):
    with speaking(language):
        assert DayField().clean(typed) == date(2024, 9, 22)


def test_only_a_leap_year_has_a_thirtieth_of_esfand(persian):
    assert DayField().clean("1403/12/30") == date(2025, 3, 20)
    assert DayField().prepare_value(date(2025, 3, 21)) == "۱۴۰۴/۰۱/۰۱"
    for typed in ("1404/12/30", "03/07/01", "1403/13/01", "فردا"):
        with pytest.raises(ValidationError):
            DayField().clean(typed)


def test_the_rial_and_the_toman_are_kept_apart(persian):
    assert {standard_currency(name) for name in ("irr", "Rial", "ريال", "ریال")} == {"IRR"}
    assert {standard_currency(name) for name in ("toman", "IRT", "تومان")} == {"Toman"}
    assert [format_money(5000, name) for name in ("IRR", "Toman")] == ["5,000\xa0ریال", "5,000\xa0تومان"]


def test_no_language_setting_breaks_an_amount(settings):
    codes = [to_language(each.name) for each in (files("django.conf") / "locale").iterdir() if "." not in each.name]
    for code in ["en-ir", "de-ir", "en-xx", *codes]:
        settings.LANGUAGE_CODE = code
        assert "".join(filter(str.isdigit, format_money(Decimal("1234567.5"), "EUR"))) == "123456750", code
        assert any(map(str.isdigit, format_short(Decimal(2_300_000)))), code
    settings.LANGUAGE_CODE = "en-ir"
    assert format_money(-1234567, "IRR") == "−1,234,567\xa0IRR"
