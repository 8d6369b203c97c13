import io
import re
from dataclasses import replace

import pytest
from django.test import Client
from openpyxl import load_workbook

from planning.domain.common.fields import Field
from planning.domain.model.inputs import Bounds
from planning.domain.model.scheme import Group, Scheme
from planning.importing.columns.matching import suggest_mapping
from planning.importing.files import read_table
from planning.importing.vocabulary.labels import recognise
from planning.importing.vocabulary.mapping import ColumnMapping, describe_mapping
from planning.models import Change, Run
from planning.services import history
from planning.services.plans.runs import Variant, request_variants
from planning.services.site.languages import speaking
from planning.tables.table import ReadOptions
from tests.support.routes import every_route, furnish
from tests.support.site import edit, fields_of, text_of


def language_of(response):
    return re.search(r'<html lang="([\w-]+)" dir="(\w+)"', response.content.decode()).groups()


PERSIAN, ENGLISH = ("fa", "rtl"), ("en-gb", "ltr")


@pytest.mark.parametrize(
    ("site", "browser", "expected"),
    [
        ("en-gb", "fa-IR,en;q=0.5", PERSIAN),
        ("en-gb", "de,fa;q=0.4,en-US;q=0.6", ENGLISH),
        ("en-gb", "de", ENGLISH),
        ("fa-ir", "de", PERSIAN),
        ("fa", "en-IR", ENGLISH),
    ],
)
def test_the_browser_decides_then_the_site(db, settings, site, browser, expected):
    settings.DEFAULT_LANGUAGE = site
    assert language_of(Client().get("/login/", headers={"Accept-Language": browser})) == expected


def test_a_choice_holds_before_logging_in(db, client):
    assert language_of(client.post("/language/", {"language": "fa", "next": "/login/"}, follow=True)) == PERSIAN
    assert language_of(client.get("/no-such-page/")) == PERSIAN


def test_a_choice_follows_the_account_to_another_browser(web, persian_web):
    assert language_of(persian_web.get("/")) == PERSIAN
    assert web.post("/language/", {"language": "en-gb", "next": "//elsewhere.example/"}).url == "/"
    assert language_of(persian_web.get("/")) == ENGLISH
    web.post("/language/", {"language": "xx"})
    assert language_of(persian_web.get("/")) == ENGLISH


def test_history_is_in_the_readers_language_not_the_writers(web, persian_web, semester):
    edit(persian_web, f"/semesters/{semester.pk}/bounds/", {"lower-3.1.1": "۱"})
    change = Change.objects.first()
    assert (change.subject, change.after) == ("Bounds of 6-9 students, MSc, Basic/general (3.1.1)", "1")
    address = f"/semesters/{semester.pk}/history/"
    assert f"{change.subject} Minimum sessions" in text_of(web.get(address))
    assert "۶ تا ۹ دانشجو، کارشناسی ارشد، پایه/عمومی" in text_of(persian_web.get(address))
    assert change in persian_web.get(address, {"search": "کارشناسی ارشد"}).context["page"]


def test_an_entry_of_the_first_release_has_its_label_translated_and_its_names_kept(persian):
    shown = Change(subject="Course", field="Students", before="2024-09-22", after="Total").shown
    assert (shown["subject"], shown["after"]) == ("Course", "Total")
    assert not shown["field"].isascii()


def test_a_failure_is_in_the_readers_language(semester, user):
    impossible = Variant("x", lambda inputs: replace(inputs, bounds={Group(3, 1, 1): Bounds(9, 2)}))
    with speaking("fa"):
        request_variants(semester=semester, variants={"x": impossible}, user=user)
        in_persian = Run.objects.get().failure
    run = Run.objects.get()
    assert run.failure == run.error
    assert run.error.startswith("The bounds contradict each other")
    assert "6-9 students, MSc, Basic/general (3.1.1) needs at least 9 sessions" in run.error
    assert not in_persian[0].isascii()
    assert "کارشناسی ارشد" in in_persian


def test_saving_the_settings_in_persian_changes_only_what_was_typed(persian_web, semester):
    address, entries = f"/semesters/{semester.pk}/settings/", Change.objects.count()
    assert fields_of(persian_web.get(address))["currency"] == "ریال"
    edit(persian_web, address, {"starts_on": "۱۴۰۳/۰۷/۰۱"})
    edit(persian_web, address)
    semester.refresh_from_db()
    assert (str(semester.starts_on), semester.currency, Change.objects.count()) == ("2024-09-22", "IRR", entries + 1)
    assert "۱۴۰۳/۰۷/۰۱" in text_of(persian_web.get(f"/semesters/{semester.pk}/history/"))


def test_the_translated_degrees_and_categories_are_read_back(persian):
    scheme = Scheme()
    assert [recognise(name, scheme.degrees) for name in scheme.degree_names] == [1, 2]
    assert [recognise(name, scheme.categories) for name in scheme.category_names] == [1, 2, 3]


def test_every_page_and_download_in_persian(web, persian_web, user):
    workbooks = 0
    for name, address in every_route(furnish(user)):
        response = persian_web.get(address)
        kind = response.get("Content-Type", "")
        assert response.status_code < 500, name
        if "csv" in kind and name != "upload_problems":
            assert response.content.splitlines()[0] == web.get(address).content.splitlines()[0], name
        elif "spreadsheet" in kind:
            workbooks += 1
            assert all(sheet.sheet_view.rightToLeft for sheet in load_workbook(io.BytesIO(response.content))), name
        elif "html" in kind:
            assert not re.search(r"\u2063|\d\W?IRR|\(IRR\)", text_of(response)), name
    assert workbooks


def test_a_standard_degree_is_translated_where_it_is_stored_by_name(persian):
    lines = describe_mapping(ColumnMapping(defaults={Field.DEGREE: "PhD"}), [Field.DEGREE])
    assert lines[0][1] == history.show("degree", "PhD") == Scheme().degree_names[1] != "PhD"


@pytest.mark.parametrize("language", ["en", "fa"])
def test_a_persian_workbook_is_matched_as_the_english_one(web, persian_web, user, language):
    address = dict(every_route(furnish(user)))["download_workbook"]
    matched = []
    for client in (web, persian_web):
        content = client.get(address).content
        options = ReadOptions(sheet=load_workbook(io.BytesIO(content)).sheetnames[1])
        table = read_table(content, options)
        with speaking(language):
            columns = suggest_mapping(table, options).mapping.columns
        matched.append({field: table.headers.index(header) for field, header in columns.items()})
    assert matched[0] == matched[1]
    assert {"students", "units", "sessions", "fee", "wage", "id"} <= matched[0].keys()


def test_what_django_leaves_in_english_is_translated_too(persian_web, user):
    for address in (f"/admin/planning/user/{user.pk}/change/", f"/admin/planning/user/{user.pk}/password/"):
        response = persian_web.get(address)
        assert response.status_code == 200
        assert "password" not in text_of(response).lower()
