"""An address for every route, with a record behind each of its parameters."""

import re

from django.apps import apps
from django.urls import URLResolver, get_resolver

from planning.analysis.rules_cost import RuleSet
from planning.domain.what_ifs.scenarios import ScenarioChanges
from planning.models import Classification, SavedMapping, Scenario, TeacherRecord
from planning.services.plans import adoptions
from planning.services.plans.runs import Result
from planning.services.queue import execution
from planning.services.upload import drafts
from planning.services.what_ifs import scenarios, studies
from tests.support.builders import EXAMPLE_COURSES
from tests.support.site import example_semester, finished_run


def furnish(user, semester=None):
    """Stores one of everything, and returns the routes' parameters."""
    semester = semester or example_semester(user)
    result = Result(finished_run(semester, user))
    adoptions.adopt(result=result, plan=result.front[-1], user=user)
    scenario = Scenario(semester=semester, name="Free", definition=ScenarioChanges(size_rule=False).to_json())
    scenarios.save_scenario(scenario=scenario, user=user)
    scenarios.run_scenarios(semester=semester, user=user)
    studies.run_rule_sets(semester=semester, rule_sets=RuleSet, user=user)
    for run in execution.queued_runs():
        execution.execute_run(run.pk)
    Classification.objects.get_or_create(name="Standard")
    TeacherRecord.objects.get_or_create(name="Teacher 01", degree="PhD")
    SavedMapping.objects.get_or_create(signature="x", file_name="x.csv", mapping={})
    draft = drafts.start_upload(user=user, semester=semester, file_name="a.csv", content=EXAMPLE_COURSES.read_bytes())
    return {
        "semester_id": semester.pk,
        "course_id": semester.courses.first().pk,
        "run_id": result.run.pk,
        "sessions": result.front.sessions[-1],
        "scenario_id": scenario.pk,
        "draft_id": draft.pk,
        "token": "none",
        "uidb64": "MQ",
    }


def _patterns(resolver, prefix="/"):
    for entry in resolver.url_patterns:
        route = prefix + str(entry.pattern).strip("^$")
        if isinstance(entry, URLResolver):
            yield from _patterns(entry, route)
        else:
            yield entry.name, route


def every_route(parameters):
    """(name, address) pairs. The admin's names start with “admin:”."""
    routes = []
    for name, route in _patterns(get_resolver()):
        values = dict(parameters)
        if route == "/admin/login/" and name != "admin_login":
            continue  # Hidden by the route of that name.
        if route.startswith("/admin/") and name != "admin_login":
            model = re.match(r"/admin/planning/(\w+)/", route)
            record = apps.get_model("planning", model[1]).objects.last().pk if model else 1
            values |= {"object_id": record, "id": record, "content_type_id": 1, "app_label": "planning", "url": "x/"}
            label = f"admin:{name or ('record' if model else 'unmatched')}"
        else:
            label = name
        url = re.sub(
            r"\(\?P<(\w+)>[^)]*\)|<(?:\w+:)?(\w+)>", lambda use, values=values: str(values[use[1] or use[2]]), route
        )
        routes.append((label, url))
    return routes
