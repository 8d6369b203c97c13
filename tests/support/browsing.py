from playwright.sync_api import expect

from scripts.harness.browser import wait_for_charts

expect.set_options(timeout=30_000)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    page.wait_for_load_state()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()
    page.wait_for_load_state()


def sees(page, text):
    expect(page.locator("main")).to_contain_text(text)


def upload_file(page, path):
    follow(page, "Upload courses")
    page.get_by_label("Choose a file").set_input_files(path)
    press(page, "Continue")


def find_plans(page):
    press(page, "Find the best plans")
    wait_for_charts(page)


def click_point(page, index, chart="front"):
    """With the mouse, since Plotly takes clicks on a layer above the points."""
    wait_for_charts(page)
    point = page.locator(f"#{chart} .scatterlayer .trace").first.locator(".point").nth(index)
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator(f"#{chart} .hovertext")).to_be_attached()
    page.mouse.down()
    page.mouse.up()


def choose(page, label, option):
    """For a list that refreshes the matching form."""
    form = page.locator("#match").element_handle()
    page.get_by_label(label, exact=True).select_option(label=option)
    page.wait_for_function("form => !form.isConnected && !document.querySelector('.htmx-settling')", arg=form)


def open_study(page, name):
    page.locator(".tools summary").click()
    follow(page, name)
