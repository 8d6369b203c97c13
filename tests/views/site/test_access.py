"""Every route and method, as every role."""

import re
from copy import deepcopy

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from planning.models import Draft, User
from tests.support.routes import every_route, furnish

EVERYONE = {"stranger", "viewer", "planner", "approver", "administrator"}
MEMBERS = EVERYONE - {"stranger"}
PLANNERS = {"planner", "administrator"}
APPROVERS = {"approver", "administrator"}
ADMINISTRATORS = {"administrator"}
NOBODY = set()

# Who may read, who may post, and the routes.
_TABLE = [
    (EVERYONE, EVERYONE, "login setup password_reset password_reset_confirm"),
    (EVERYONE, NOBODY, "healthz sign_on sign_on_done"),
    (MEMBERS, MEMBERS, "password_change email_change own_plan"),
    (NOBODY, MEMBERS, "logout"),
    (NOBODY, EVERYONE, "set_language"),
    (
        MEMBERS,
        NOBODY,
        "dashboard semester plans runs run plan progress adoptions history semester_report report break_even what_if "
        "ledger sliders ways_to_choose compare_plans admin_login download_courses download_bounds download_template "
        "download_plan download_workbook download_cost_of_rules download_across_semesters",
    ),
    (MEMBERS, PLANNERS, "class_page semester_settings rates teachers bounds weights cost_of_rules across_semesters"),
    (
        PLANNERS,
        PLANNERS,
        "upload new_semester new_course edit_course upload_bounds upload_match upload_rates upload_review "
        "new_scenario edit_scenario promote_scenario",
    ),
    (PLANNERS, NOBODY, "download_teachers upload_next upload_mapping upload_problems"),
    (
        NOBODY,
        PLANNERS,
        "delete_semester delete_course start_run cancel_run add_example remove_example upload_answer upload_discard "
        "upload_confirm run_scenarios delete_scenario",
    ),
    (PLANNERS, PLANNERS, "teachers_file upload_teachers upload_teachers_file"),
    (MEMBERS, PLANNERS, "classification"),
    (MEMBERS, PLANNERS, "merging merge_class"),
    (NOBODY, PLANNERS, "merge_decide"),
    (MEMBERS, PLANNERS, "corrections"),
    (MEMBERS, NOBODY, "download_corrections"),
    (MEMBERS, PLANNERS, "forecast"),
    (PLANNERS, PLANNERS, "upload_past_term"),
    (NOBODY, PLANNERS, "merge_wait"),
    (APPROVERS, APPROVERS, "adopt"),
    (MEMBERS, NOBODY, "today today_ledger edition_ledger courses_ledger"),
    (MEMBERS, NOBODY, "handouts download_changes download_changes_workbook department_handouts teacher_handouts"),
    (MEMBERS, NOBODY, "registrar_amendment census download_payroll download_payroll_workbook term_account"),
    (NOBODY, APPROVERS, "keep_plan close_count reopen_count"),
    (NOBODY, PLANNERS | APPROVERS, "plan_again recount"),
    (MEMBERS, PLANNERS, "review"),
    (PLANNERS, PLANNERS, "review_request"),
    (MEMBERS, APPROVERS, "review_queue"),
    (MEMBERS, NOBODY, "review_decisions"),
    (MEMBERS, PLANNERS | APPROVERS, "review_departments"),
    (ADMINISTRATORS, NOBODY, "status"),
    (ADMINISTRATORS, ADMINISTRATORS, "institute"),
]
ALLOWED = {name: {"GET": read, "HEAD": read, "POST": post} for read, post, names in _TABLE for name in names.split()}
ADMIN_SECTIONS = {
    "", "planning", "logout", "password_change", "autocomplete", "jsi18n", "r", "user", "classification", "semester",
    "courserecord", "bound", "run", "adoption", "change", "scenario", "savedmapping", "teacherrecord",
}  # fmt: skip
ROLES = {
    "viewer": {},
    "planner": {"is_planner": True},
    "approver": {"is_approver": True},
    "administrator": {"is_superuser": True},
}


def _send(client, method, url):
    """The response, and whether the request wrote to the planning tables. Nothing is kept, not even a log-out."""
    cookies = deepcopy(client.cookies)
    with transaction.atomic():
        with CaptureQueriesContext(connection) as queries:
            response = client.generic(method, url)
        transaction.set_rollback(True)
    client.cookies = cookies
    return response, any(re.match(r'(INSERT INTO|UPDATE|DELETE FROM) "planning_', query["sql"]) for query in queries)


@pytest.mark.parametrize("role", sorted(EVERYONE))
def test_every_route_and_method(client, user, role):
    person = User.objects.create(username="person", **ROLES[role]) if role in ROLES else None
    routes = every_route(furnish(user))
    Draft.objects.update(owner=person or user)
    if person:
        client.force_login(person)
    assert {name for name, _url in routes if not name.startswith("admin:")} == set(ALLOWED)
    for name, url in routes:
        for method in ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"):
            response, wrote = _send(client, method, url)
            turned_away = re.match(r"(/admin)?/login/\?next=", response.get("Location", ""))
            refused = response.status_code in (403, 405) or bool(turned_away)
            case = (role, method, url, response.status_code)
            assert not (wrote and (refused or method != "POST")), case
            if name.startswith("admin:"):
                assert (
                    name == "admin:unmatched" or re.match(r"/admin/(?:planning/(?=\w))?(\w*)", url)[1] in ADMIN_SECTIONS
                ), case
                # The admin's own log-out page sends anyone else to its front door.
                assert refused or role == "administrator" or response.get("Location") == "/admin/", case
            else:
                assert refused != (role in ALLOWED[name].get(method, NOBODY)), case
                assert response.status_code != 404, case


def test_an_upload_is_its_owners_alone(client, user):
    draft = furnish(user)["draft_id"]
    client.force_login(User.objects.create(username="other", is_planner=True))
    assert client.get(f"/uploads/{draft}/review/").url == "/"
