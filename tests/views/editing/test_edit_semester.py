from decimal import Decimal

import pytest

from planning.models import Change, Semester
from tests.support.site import edit, submit, text_of

NEW_COURSE = {"name": "Zoology", "units": "1.5", "students": "4", "sessions": "9", "fee": "1,000", "wage": "20"}


def test_search_and_sort(web, semester):
    page = web.get(semester.get_absolute_url(), {"search": "1.2.3", "sort": "-students"})
    found = [(group.id, record.students) for record, group, _label in page.context["rows"]]
    assert {group for group, _students in found} == {"1.2.3"}
    assert found == sorted(found, reverse=True)
    assert "No course matches “%”" in text_of(web.get(semester.get_absolute_url(), {"search": "%"}))


def test_add_edit_and_delete_a_course(web, semester):
    base = semester.get_absolute_url()
    edit(web, f"{base}courses/new/", NEW_COURSE)
    record = semester.courses.get(name="Zoology")
    edit(web, f"{base}courses/{record.pk}/", {"fee": "12345678901234567890.125", "overhead": "12.5%"})
    record.refresh_from_db()
    assert (record.fee, record.overhead) == (Decimal("12345678901234567890.125"), Decimal("0.125"))
    web.post(f"{base}courses/{record.pk}/delete/")
    assert Semester.objects.get().fingerprint == semester.fingerprint
    assert "admin Zoology Fee 1,000 12,345,678,901,234,567,890.125" in text_of(web.get(f"{base}history/"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"students": "10"}, "not an intensive course"),
        ({"units": "0"}, "more than zero units"),
        ({"fee": "1,5"}, "Write decimals with a point"),
        ({"overhead": "75"}, "Overhead is a share"),
        ({"sessions": "201"}, "less than or equal to 200"),
    ],
)
def test_a_bad_course(web, semester, change, message):
    assert message in text_of(edit(web, f"{semester.get_absolute_url()}courses/new/", NEW_COURSE | change))
    assert semester.courses.count() == 137


def test_two_people_editing_one_field_get_a_conflict(web, semester):
    url = f"{semester.get_absolute_url()}settings/"
    opened_earlier = web.get(url)
    edit(web, url, {"fixed_cost": "100"})
    conflict = submit(web, opened_earlier, {"fixed_cost": "200"})
    assert "Someone else changed this to “100”" in text_of(conflict)
    assert Semester.objects.get().fixed_cost == 100
    submit(web, conflict)
    assert Semester.objects.get().fixed_cost == 200


def test_edits_of_different_fields_are_both_kept(web, semester):
    url = f"{semester.get_absolute_url()}bounds/"
    opened_earlier = web.get(url)
    edit(web, url, {"upper-3.1.1": "16", "degree_rule": None})
    submit(web, opened_earlier, {"lower-1.2.3": "2"})
    inputs = Semester.objects.get().load_inputs()
    assert (inputs.bounds[3, 1, 1].upper, inputs.bounds[1, 2, 3].lower, inputs.rules.degree) == (16, 2, False)


def test_contradictory_bounds_are_explained_and_mended(web, semester):
    page = edit(web, f"{semester.get_absolute_url()}bounds/", {"upper-2.2.3": "2", "lower-2.2.3": "2"})
    assert "needs at least 3 sessions, but under the size rule" in text_of(page)
    assert Semester.objects.get().fingerprint == semester.fingerprint
    submit(web, page, {"mend": ""})
    assert semester.bounds.get(group="2.2.3").ends == (2, 3)
    assert Change.objects.values_list("field", "before", "after")[0] == ("Maximum sessions", "10", "3")


def test_advice_that_an_edit_has_changed_is_shown_before_it_is_saved(web, semester):
    page = edit(web, f"{semester.get_absolute_url()}bounds/", {"upper-2.2.3": "2", "lower-2.2.3": "2"})
    page = submit(web, page, {"mend": "", "lower-1.2.3": "5"})
    assert "and so has the advice" in text_of(page)
    assert "from 2 to 5" in text_of(page)
    assert Semester.objects.get().fingerprint == semester.fingerprint
    submit(web, page, {"mend": "", "upper-3.1.1": "16"})
    assert semester.bounds.get(group="2.2.3").ends == (2, 5)
    assert semester.bounds.get(group="3.1.1").upper == 16


def test_the_admin_list_checks_bounds_in_the_same_way(web, semester):
    page = web.get("/admin/planning/bound/")
    row = [form.instance.group for form in page.context["cl"].formset].index("2.2.3")
    refused = submit(web, page, {f"form-{row}-lower": "2", f"form-{row}-upper": "2", "_save": ""})
    assert "needs at least 3 sessions, but under the size rule" in text_of(refused)
    submit(web, page, {f"form-{row}-lower": "6", "_save": ""})
    assert semester.bounds.get(group="2.2.3").lower == 6
    assert Semester.objects.get().fingerprint != semester.fingerprint


def test_the_admin_edits_courses_and_semesters_through_the_same_forms(web, semester):
    url = f"/admin/planning/courserecord/{semester.courses.first().pk}/change/"
    assert "not an intensive course" in text_of(edit(web, url, {"students": "12"}))
    edit(web, url, {"wage": "7"})
    edit(web, f"/admin/planning/semester/{semester.pk}/change/", {"default_overhead": "5%"})
    edit(web, "/admin/planning/semester/add/", {"name": "Later"})
    assert list(Change.objects.values_list("field", "after")[:3]) == [
        ("Created", ""),
        ("Default overhead", "5%"),
        ("Wage", "7"),
    ]
