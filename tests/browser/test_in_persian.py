"""The whole way in Persian. Words come from the catalogue, so a corrected translation breaks nothing here."""

import io
import re
from urllib.parse import urlsplit

from django.utils.translation import gettext, ngettext
from playwright.sync_api import expect
from pypdf import PdfReader

from planning.domain.common.typesetting import typeset
from planning.services.site.languages import speaking
from scripts.harness.browser import wait_for_charts
from scripts.harness.client import PASSWORD
from tests.support.browsing import click_point, follow, press, sees

# Synthetic, in the shape of Golestan's list of offered courses: Arabic letter forms, and a row for each meeting.
GOLESTAN = """شماره و گروه درس,نام درس,كل,ع,ظر فيت,ثبت نام شده,جنس,نام استاد,زمان و مكان ارائه
1111001_01,آزمايشگاه بادبادك,1,1,12,4,مختلط,استاد 1,درس(ع): شنبه 08:00-10:00
1111001_01,آزمايشگاه بادبادك,1,1,12,4,مختلط,استاد 1,درس(ع): دوشنبه 08:00-10:00
1111002_01,بادبادك 2,3,0,30,۵,مختلط,استاد 2,درس(ت): شنبه 10:00-12:00
1111003_01,برنامه نويسي C++,3,0,30,8,مختلط,استاد 2,درس(ت): يك شنبه 10:00-12:00
1111004_01,نقشه خواني,2,0,30,2,مختلط,استاد 3,درس(ت): سه شنبه 13:00-15:00
1111005_01,مباني پرواز,3,0,40,34,مختلط,استاد 3,درس(ت): چهار شنبه 08:00-10:00
"""


def fa(message, **values):
    with speaking("fa"):
        return typeset(gettext(message) % values)


def test_from_a_golestan_file_to_the_printed_report(page, server, faults, tmp_path):
    hosts = set()
    page.on("request", lambda request: hosts.add(urlsplit(request.url).hostname))
    page.goto(server.url + server.setup_path)
    press(page, "فارسی")
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    faults()
    for name, text in (("username", "admin"), ("password1", PASSWORD), ("password2", PASSWORD)):
        page.locator(f"[name={name}]").fill(text)
    press(page, fa("Create the account"))

    follow(page, fa("Upload courses"))
    (tmp_path / "golestan.csv").write_text(GOLESTAN, encoding="utf-8-sig")
    page.locator("[type=file]").set_input_files(tmp_path / "golestan.csv")
    page.locator("[name=name]").fill("نیمسال اول ۱۴۰۳")
    page.locator("[name=currency]").fill("تومان")
    page.locator("[name=default_overhead]").fill("۲۰٪")
    page.get_by_text(fa("Fixed cost and other settings")).click()
    page.locator("[name=starts_on]").fill("۱۴۰۳/۰۷/۰۱")
    press(page, fa("Continue"))

    def one_value(field):
        return page.get_by_label(fa("One value for %(field)s", field=fa(field)), exact=True)

    one_value("Teacher's degree").select_option(label=fa("PhD"))
    one_value("Approved sessions").fill("۶")
    one_value("Fee").fill("۹۰۰٬۰۰۰")
    one_value("Wage").fill("۲۵۰۰۰۰")
    faults()
    press(page, fa("Continue"))

    # 47 units of students at 900,000 toman each.
    sees(page, "۴۲٬۳۰۰٬۰۰۰ تومان")
    faults()
    with speaking("fa"):
        save = typeset(ngettext("Save %(shown)s course", "Save %(shown)s courses", 4) % {"shown": 4})
    press(page, save)
    faults()

    follow(page, fa("Bounds"))
    page.locator("[data-fills~='upper-3.2.2']").fill("۱۲")
    faults()
    press(page, fa("Save and find the best plans"))
    wait_for_charts(page)
    assert not re.search("[0-9A-Za-z]", "".join(page.locator("#front :is(.xtick, .ytick)").all_text_contents()))
    axis_title = page.locator("#front .ytitle").bounding_box()
    for tick in page.locator("#front .ytick text").all():
        assert tick.bounding_box()["x"] >= axis_title["x"] + axis_title["width"] / 2
    click_point(page, 1)
    expect(page.locator("#front .hovertext")).to_contain_text("تومان")
    faults()

    press(page, fa("Adopt the recommended plan"))
    expect(page.locator("main")).to_contain_text(re.compile("۱۴[۰-۹]{2}/[۰-۹]{2}/[۰-۹]{2}"))
    follow(page, fa("Report"))
    faults()
    sees(page, "تومان")
    assert "ریال" not in page.locator("main").inner_text()
    printed = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    fonts = (font.get_object() for font in printed[0]["/Resources"]["/Font"].values())
    assert any("NotoSansArabic" in font.get("/FontDescriptor", {}).get("/FontName", "") for font in fonts)
    assert page.evaluate("[...document.fonts].map(font => font.status)") == ["loaded"]

    page.goto(server.url + "/admin/planning/adoption/")
    expect(page.locator(".field-adopted_at")).to_contain_text(re.compile("۱۴[۰-۹]{2}/"))
    faults()
    assert hosts - {None} == {"127.0.0.1"}


def test_an_english_page_takes_persian_digits_in_a_number_field(home, server):
    home.goto(server.url + "/semesters/new/")
    field = home.locator("[name=full_term_sessions]")
    field.clear()
    field.press_sequentially("۱۴")
    expect(field).to_have_value("14")
