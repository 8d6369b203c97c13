"""The hand-outs, from the adoption to paper."""

import re

from tests.support.browsing import find_plans, follow, press, sees


def sheets(page):
    return len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True)))


def test_each_department_and_teacher_of_the_example_gets_one_sheet(home, faults):
    press(home, "Try the example")
    find_plans(home)
    press(home, "Adopt the recommended plan")
    follow(home, "Hand-outs")
    faults()
    follow(home, "Open the pages")
    assert sheets(home) == home.locator("article").count() == 5
    home.get_by_label("Department", exact=True).select_option("Accounting")
    press(home, "Show")
    faults()
    follow(home, "Back to the hand-outs")
    home.get_by_label("Department", exact=True).select_option("")
    press(home, "Show")
    press(home, "Open the notices")
    assert sheets(home) == home.locator("article").count() == 34
    follow(home, "Back to the hand-outs")
    home.get_by_label("Teacher", exact=True).select_option("Teacher 01")
    press(home, "Open the notices")
    sees(home, "19,602,000 IRR")
    assert sheets(home) == 1
    faults()
    follow(home, "Back to the hand-outs")
    follow(home, "Census and payroll")
    faults()
    press(home, "Close the count")
    sees(home, "Sessions and pay are final.")
    follow(home, "Account of the term")
    assert sheets(home) == 1
    faults()
