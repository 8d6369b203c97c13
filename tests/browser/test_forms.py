"""Simple forms that open into full ones, and errors in fields that are out of sight."""

from playwright.sync_api import expect

from tests.support.browsing import follow, open_study, press, sees, upload_file
from tests.support.builders import EXAMPLE_COURSES


def values(page, prefix):
    return page.locator(f"[name^='{prefix}']").evaluate_all("fields => fields.map(field => field.value)")


def test_no_value_and_no_error_is_hidden(home, faults):
    upload_file(home, EXAMPLE_COURSES)
    press(home, "Save 137 courses")

    follow(home, "Rates")
    assert home.locator("main input:visible:not(#for-all *)").count() == 6
    smallest = home.get_by_label("Approved sessions for 1-2 students", exact=True)
    smallest.fill("x")
    home.get_by_label("Wage, PhD").fill("80")
    press(home, "Save the rates")
    expect(home.locator(".errorlist:visible")).to_have_count(1)
    faults()
    smallest.fill("4")
    home.get_by_text("Set them for each degree and category").click()
    home.get_by_label("Approved sessions for 1-2 students, PhD, Basic/general").fill("5")
    press(home, "Save the rates")
    sees(home, "The rates were saved")
    expect(smallest).to_have_count(0)
    expect(home.get_by_label("Approved sessions for 1-2 students, PhD, Basic/general")).to_be_visible()
    assert values(home, "sessions.1.") == ["4", "5", "4", "4", "4", "4"]
    expect(home.get_by_label("Wage, PhD")).to_have_value("80")

    follow(home, "Bounds")
    most = home.get_by_label("Maximum for 6-9 students", exact=True)
    most.fill("-1")
    press(home, "Save")
    expect(most).to_be_focused()
    most.fill("15")
    press(home, "Save")
    sees(home, "The bounds were saved")
    assert set(values(home, "upper-3.")) == {"15"}
    expect(most).to_have_value("15")

    open_study(home, "Weights")
    weight = home.locator("[name='weight-1.1.2']")
    home.locator("[value=typed]").check()
    weight.fill("0")
    home.locator("[name=counting]").first.check()
    expect(weight).to_be_hidden()
    press(home, "Save")
    expect(weight).to_be_focused()
    home.locator("main form").evaluate("form => (form.noValidate = true)")
    press(home, "Save")
    expect(home.locator(".errorlist")).to_be_visible()

    follow(home, "Semesters")
    follow(home, "Upload courses")
    folded = home.get_by_text("Fixed cost and other settings")
    folded.click()
    home.locator("[name=full_term_sessions]").fill("-1")
    folded.click()
    press(home, "Continue")
    expect(home.locator("[name=full_term_sessions]")).to_be_focused()
