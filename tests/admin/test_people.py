from importlib import import_module

from django.apps import apps
from django.urls import reverse

from planning.models import Adoption, Change, User
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from scripts.harness.client import PASSWORD
from tests.support.site import edit, finished_run, text_of


def admin_url(action, person):
    return reverse(f"admin:planning_user_{action}", args=[person.pk])


def entries():
    return list(Change.objects.filter(semester=None).order_by("pk").values_list("field", "before", "after"))


def test_records_keep_the_name_and_the_account_is_only_deactivated(web, semester):
    dean = User.objects.create(username="dean", first_name="Former", is_planner=True, is_approver=True)
    result = Result(finished_run(semester, dean))
    adoptions.adopt(result=result, plan=result.front[-1], user=dean)
    edit(web, admin_url("change", dean), {"username": "successor", "first_name": "Later"})
    for name in ("adoptions", "runs", "semester_report", "today", "department_handouts", "history"):
        page = text_of(web.get(reverse(name, args=[semester.pk]), follow=True))
        assert ("Former" in page, "Later" in page) == (True, False), name

    page = text_of(web.post(admin_url("delete", dean), {"post": "yes"}))
    assert "Later cannot be deleted" in page
    assert "Adoptions: 1" in page
    web.post(admin_url("delete", dean), {"deactivate": "yes"})
    assert not User.objects.get(pk=dean.pk).is_active
    assert entries() == [("Username", "dean", "successor"), ("First name", "Former", "Later"), ("Active", "on", "off")]


def test_an_accounts_whole_life_is_in_the_history(web):
    passwords = {"password1": PASSWORD, "password2": PASSWORD}
    edit(web, reverse("admin:planning_user_add"), {"username": "head", "is_planner": "on", **passwords})
    head = User.objects.get(username="head")
    edit(web, admin_url("change", head), {"sees_pay": None})
    web.post(reverse("admin:auth_user_password_change", args=[head.pk]), dict.fromkeys(passwords, "another phrase"))
    assert User.objects.get(pk=head.pk).check_password("another phrase")
    web.post(admin_url("delete", head), {"post": "yes"})
    assert entries() == [
        ("Created", "", ""),
        ("Planner", "off", "on"),
        ("Sees teachers' pay", "on", "off"),
        ("Password set", "", ""),
        ("Deleted", "", ""),
    ]


def test_the_last_administrator_with_a_password_keeps_it(client, user):
    client.force_login(User.objects.create_superuser("second"))
    removal = {"usable_password": "false", "unset-password": "yes"}
    for page in (
        client.post(reverse("admin:auth_user_password_change", args=[user.pk]), removal, follow=True),
        edit(client, admin_url("change", user), {"is_superuser": None}),
        client.post(admin_url("delete", user), {"post": "yes"}, follow=True),
    ):
        assert "one administrator must keep a password" in text_of(page)
    user.refresh_from_db()
    assert (user.is_superuser, user.has_usable_password(), entries()) == (True, True, [])


def test_an_upgrade_takes_an_adopters_name_from_the_history(run, user):
    result = Result(run)
    adoptions.adopt(result=result, plan=result.front[-1], user=user)
    Adoption.objects.update(adopted_by_name="")
    User.objects.update(username="renamed")
    import_module("planning.migrations.0011_people").copy_names(apps, None)
    assert Adoption.objects.get().adopted_by_name == "admin"
