"""The review list with three accounts: the administrator, a department's planner and a dean."""

from scripts.harness.client import PASSWORD
from tests.support.browsing import find_plans, follow, press, sees


def add_person(page, site, name, role):
    page.goto(f"{site}/admin/planning/user/add/")
    for field, value in (("username", name), ("password1", PASSWORD), ("password2", PASSWORD)):
        page.locator(f"#id_{field}").fill(value)
    page.get_by_label(role, exact=True).check()
    page.get_by_label("Accounting").check()
    press(page, "Save")


def log_in(page, site, name):
    page.context.clear_cookies()
    page.goto(site)
    page.get_by_label("Username").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Log in")


def test_a_request_goes_from_the_department_to_the_hand_outs(home, server, faults):
    page, site = home, server.url
    press(page, "Try the example")
    find_plans(page)
    press(page, "Adopt the recommended plan")
    add_person(page, site, "head", "Planner")
    page.goto(f"{site}/institute/")
    page.get_by_label("Departments review their classes").check()
    press(page, "Save")
    add_person(page, site, "dean", "Approver")
    page.goto(site)
    follow(page, "Send to the departments")
    page.get_by_label("Last day to answer").fill("2099-03-01")
    press(page, "Send to the departments")
    faults()

    log_in(page, site, "head")
    follow(page, "Review your classes")
    follow(page, "Request…")
    page.get_by_label("Run it with other sessions").check()
    page.get_by_label("Sessions for this class").fill("14")
    page.get_by_label("Reason").fill("Needed to graduate")
    faults()
    press(page, "Send the request")
    page.get_by_role("button", name="that are left").click()
    sees(page, "All answered")
    faults()

    log_in(page, site, "dean")
    follow(page, "Decide the requests")
    page.get_by_label("Tick all").check()
    faults()
    press(page, "Grant")
    sees(page, "1 request was granted. The hand-outs are now at edition 2.")
