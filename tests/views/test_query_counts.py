from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.semesters import seeded_semester
from planning.domain.model.inputs import Inputs
from planning.models import User
from planning.services.example import store_semester
from tests.support.merging import section
from tests.support.review_list import logged_in
from tests.support.routes import every_route, furnish


def query_counts(web, parameters):
    counts = {}
    for name, url in every_route(parameters):
        # The second visit, so that what is looked up only once is not counted.
        web.get(url)
        with CaptureQueriesContext(connection) as queries:
            web.get(url)
        counts[name] = len(queries)
    # The admin's page for deleting lists every record that would go.
    return {name: count for name, count in counts.items() if not name.endswith("_delete")}


def test_queries_do_not_grow_with_the_data(web, user):
    def add(seed, groups):
        return furnish(user, store_semester(name=str(seed), inputs=seeded_semester(groups, seed), user=user))

    few = query_counts(web, add(0, 18))
    for seed in range(1, 4):
        add(seed, 18)
    many = query_counts(web, add(4, 90))
    assert {name: (few[name], count) for name, count in many.items() if count > few[name]} == {}


def test_a_departments_planner_gets_no_query_for_each_course(user):
    head = logged_in(User.objects.create(username="head", is_planner=True, departments=["Crafts"]))

    def queries_for(count):
        sections = [section(f"KIT{number}-A", 2, department="Crafts") for number in range(count)]
        url = store_semester(name=str(count), inputs=Inputs(()), user=user, sections=sections).get_absolute_url()
        head.get(url)
        with CaptureQueriesContext(connection) as queries:
            assert f"KIT{count - 1}-A".encode() in head.get(url).content
        return len(queries)

    assert queries_for(3) == queries_for(30)
