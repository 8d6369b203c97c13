"""No page or download fails, whatever the semester or the query."""

from decimal import Decimal

import pytest

from planning.domain.model.inputs import Counting, Weighting
from planning.services.example import store_semester
from tests.support.builders import course, inputs_of
from tests.support.routes import every_route, furnish

PARAMETERS = (
    "plan page courses by step floors profit sessions first second from fee wage overhead rules show set sort runs"
)
MARKUP = "<img src=x>%{x}{0}"
SEMESTERS = {
    "one plan": inputs_of(course(sessions=16)),
    "no money at all": inputs_of(course(fee=0, wage=0)),
    "no income": inputs_of(course(fee=0), course("3.2.3", fee=0), fixed_cost=Decimal(5)),
    "all overhead, no sessions": inputs_of(course(overhead=1, sessions=0), bounds={"1.1.1": (0, 0)}),
    "huge and tiny": inputs_of(course(fee=10**23, wage=10**22), course("1.1.2", fee="1e-20", wage="1e-20")),
    "markup": inputs_of(
        course(name=MARKUP, teacher=MARKUP), currency="<img src=x>", weighting=Weighting(Counting.STUDENTS)
    ),
}


def pages(user, inputs):
    routes = every_route(furnish(user, store_semester(name=MARKUP, inputs=inputs, user=user)))
    return [url for name, url in routes if not name.startswith("admin:")]


@pytest.mark.parametrize("kind", SEMESTERS)
def test_every_page(web, user, kind):
    for url in pages(user, SEMESTERS[kind]):
        response = web.get(url)
        assert response.status_code in (200, 302, 405), url
        if response["Content-Type"].startswith("text/html"):
            assert b"<img src=x" not in response.content, url


def test_senseless_queries(web, user):
    for url in pages(user, inputs_of(course())):
        for value in ("", "-1", "x²", "9" * 30):
            assert web.get(url, dict.fromkeys(PARAMETERS.split(), value)).status_code in (200, 302, 405), (url, value)
