"""The totals of Courses and of the hand-outs open to their lines."""

import html
import re

from planning.domain.handouts.pay_rule import PayRule
from tests.support.editions import close, correct, get, keep, table
from tests.support.site import text_of
from tests.views.after_adoption.test_handouts import adopted, log_in  # noqa: F401


def test_a_department_s_ledger_opens_after_the_census(web, user, adopted):  # noqa: F811
    def lines():
        return {name: get(web, adopted, "today_ledger", department=name).context["rows"] for name in ("Arts", "Food")}

    before = lines()
    close(user, adopted)
    assert lines() == before


def opened(client, page):
    """Each linked total of a page, with the text of the ledger that it leads to."""
    links = re.findall(r'<dt>([^<]+)</dt><dd[^>]*><a href="([^"]+ledger/[^"]*)">([^<]+)</a>', page.content.decode())
    return [(label, shown, client.get(html.unescape(link))) for label, link, shown in links]


def test_the_totals_of_courses_are_sums_of_their_lines(web, adopted):  # noqa: F811
    for query in ({}, {"department": "Arts"}):
        page = get(web, adopted, "semester", **query)
        totals = opened(web, page)
        assert [label for label, *_rest in totals][:4] == ["Courses", "Students", "Income", "Overhead"]
        for label, shown, ledger in totals[1:]:
            assert f"{label} {shown}" in text_of(ledger)
        assert len(ledger.context["rows"]) == page.context["course_count"]
        assert not re.search("Wages|Sessions taught|Profit", text_of(ledger))
    lines = table(get(web, adopted, "courses_ledger", format="csv"), "Class", "Income")
    assert ("KIT-9", "600") in lines


def test_a_hand_out_opens_to_the_lines_of_its_own_edition(web, user, adopted):  # noqa: F811
    correct(user, adopted, "OWN-1", students=5)
    keep(user, adopted)
    incomes = []
    for edition in (1, 2):
        totals = opened(web, get(web, adopted, "department_handouts", edition=edition, department="Food"))
        assert [label for label, *_rest in totals] == ["Income", "Overhead", "Wages", "Margin after overhead"]
        for label, shown, ledger in totals:
            assert f"{label.replace('Margin after overhead', 'Profit')} {shown}" in text_of(ledger)
        incomes.append(ledger.context["totals"].income)
    assert incomes[1] - incomes[0] == 300


def test_an_edition_s_ledger_keeps_to_a_person_s_limits(client, adopted):  # noqa: F811
    log_in(client, departments=["Arts"], sees_pay=False)
    page = text_of(get(client, adopted, "edition_ledger"))
    assert "KIT-9" in page
    assert not re.search("KIT-10|OWN-1|Wages", page)


def test_the_profit_at_the_census_opens_to_lines_with_the_top_ups(web, user, adopted):  # noqa: F811
    correct(user, adopted, "OWN-1", wage=60)
    census = close(user, adopted, PayRule.TAUGHT)
    ledger = get(web, adopted, "today_ledger")
    assert ledger.context["totals"].profit == census.profit
    top_ups = get(web, adopted, "today_ledger", kind="top_up", format="csv")
    assert table(top_ups, "Class", "Kind of line", "Wages") == [("OWN-1", "Top-up", "330")]
    assert "Top-up" not in text_of(get(web, adopted, "today_ledger", department="Arts"))
    assert "Top-ups are on the payroll" in text_of(get(web, adopted, "edition_ledger"))
