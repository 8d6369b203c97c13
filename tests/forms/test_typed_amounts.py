from decimal import Decimal

import pytest

from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.common.money import format_money_in_words
from planning.domain.common.typesetting import own_digits
from planning.domain.model.rates import rate_key
from planning.domain.model.scheme import Group
from planning.services.site.languages import speaking
from planning.tables.field_numbers import parse_typed
from tests.support.site import edit, text_of


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("150 million", "150000000"),
        ("$1.25 Millions", "1250000"),
        ("-2.5bn", "-2500000000"),
        ("40k€", "40000"),
        ("120 kr", "120"),
        ("1,200 thousand IRR", "1200000"),
        ("۱۵۰ میلیون تومان", "150000000"),
        ("۱/۵ ميليارد", "1500000000"),
        ("2 million 500 thousand", "2500000"),
        ("۱ میلیون و ۵۰۰ هزار تومان", "1500000"),
        ("1 billion, 20 million and 5k", "1020005000"),
        ("۲ هزار میلیارد", "2000000000000"),
        ("1234567890123456789012345.678901 million", "1234567890123456789012345678901"),
    ],
)
def test_an_amount_may_be_typed_in_words(text, amount):
    assert parse_typed(text) == Decimal(amount)


@pytest.mark.parametrize(
    "text", ["million", "5m", "5 mil", "2 million 500", "5k 2 million", "-1 million 5k", "1,5 million", "5 million%"]
)
def test_a_doubtful_amount_is_refused(text):
    with pytest.raises(PlanningError):
        parse_typed(text)


def test_a_refusal_of_words_gives_an_example():
    for text in ("1.2M", "two hundred thousand"):
        with pytest.raises(PlanningError, match="Write it like"):
            parse_typed(text)


def test_a_count_takes_no_such_word():
    with pytest.raises(PlanningError):
        parse_typed("2k", Field.STUDENTS)


@pytest.mark.parametrize("language", ["en", "fa"])
@pytest.mark.parametrize("currency", ["", "USD", "IRR", "Toman"])
def test_a_headline_s_amount_can_be_typed_back(language, currency):
    for amount in (1_230_000, 16_900_000, 250 * 10**9, 4 * 10**12):
        with speaking(language):
            shown = own_digits(format_money_in_words(Decimal(amount), currency))
        assert parse_typed(shown, currency=currency) == amount


def test_the_budget_is_read_in_words(web, run):
    plans = [web.get(run.get_absolute_url(), {"budget": text}).context["plan"] for text in ("500 million", "500000000")]
    assert plans[0] == plans[1] != web.get(run.get_absolute_url()).context["plan"]


def test_tomans_are_never_taken_for_rials(web, run):
    tomans, refusal = "15 million toman", "This is in Toman, but the semester is in IRR."
    semester, plans = f"/semesters/{run.semester_id}", run.get_absolute_url()
    for address, name in ((plans, "budget"), (plans, "step"), (plans, "floors"), (f"{plans}choose/", "profit")):
        assert refusal in text_of(web.get(address, {name: tomans})), name
    for address, name in (
        ("settings", "fixed_cost"),
        (f"courses/{run.semester.courses.first().pk}", "wage"),
        ("rates", rate_key("wage", Group(1, 1, 1))),
        ("what-if/new", "fixed_cost"),
        ("merging", "cancel_fee"),
    ):
        assert refusal in text_of(edit(web, f"{semester}/{address}/", {name: tomans})), address
