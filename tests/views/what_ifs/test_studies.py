import json
import re

import pytest

from planning.domain.model.scheme import Scheme
from planning.models import Run, Semester
from planning.services.example import store_semester
from tests.support.builders import course, inputs_of
from tests.support.site import edit, text_of
from tests.support.workbooks import sheets_of

PLAIN = inputs_of(course("1.1.1", wage=10), course("2.1.1", wage=60))


def whole_study(web, query=""):
    """The text of all its parts, none of which may show a non-number."""
    web.post(f"/across/?{query}")
    pages = [web.get(f"/across/?{query}&show={part}") for part in ("verdict", "plans", "groups", "trend")]
    for page in pages:
        json.dumps([page.context.get("figure"), page.context.get("figures")], allow_nan=False)
    text = " ".join(map(text_of, pages)) + str(sheets_of(web.get(f"/across.xlsx?{query}").content))
    assert not re.search(r"\b(nan|inf)\b", text, re.IGNORECASE)
    return text


def test_one_semester_with_and_without_its_rules(web, semester):
    page = text_of(web.post(f"/semesters/{semester.pk}/rules/", follow=True))
    assert "Up to 2 sessions at the same profit, or 8,160,000 IRR at the same sessions" in page
    assert "Without the rules 114 134 138 142 144 147 149 152" in page
    assert "Degree rule alone 0 0 IRR" in page
    assert "18,786,183,496 18,862,846,898" in page
    sheets = sheets_of(web.get(f"/semesters/{semester.pk}/rules.xlsx").content)
    assert sheets["Indicators"][2][2:4] == (18862846898, 0.625)
    edit(web, f"/semesters/{semester.pk}/settings/", {"fixed_cost": "5"})
    assert "Compare with and without the rules" in text_of(web.get(f"/semesters/{semester.pk}/rules/"))


def test_the_example_has_eight_semesters_and_goes_with_one_action(web, semester):
    for _twice in range(2):
        web.post("/example/add/")
    examples = Semester.objects.filter(is_example=True)
    assert [each.course_count for each in examples] == [137, 133, 150, 179, 275, 285, 257, 70]
    key = web.get("/across/").context["cohorts"][1].key
    assert "Over 7 semesters" in whole_study(web, f"set={key}")
    assert list(sheets_of(web.get(f"/across.xlsx?set={key}").content)) == [
        "Profit floors", "Indicators", "ANOVA", "Choices", "Groups", "Trend", "Notes",
    ]  # fmt: skip
    web.post("/example/remove/")
    assert list(Semester.objects.all()) == [semester]


@pytest.mark.parametrize(
    ("semesters", "words"),
    [
        ([PLAIN], "at least two semesters"),
        ([PLAIN, PLAIN], "by the very same amount in every semester"),
        ([inputs_of(course())] * 2, "nothing to test"),
        ([inputs_of(course(wage=0)), inputs_of(course(sessions=16))], "The rules cost no sessions"),
        (
            [inputs_of(course("1.1.1", fee=0), course("2.1.1", fee=0, wage=wage)) for wage in (50, 70)],
            "Over 2 semesters",
        ),
        ([PLAIN, inputs_of(course(), currency="EUR")], "only with those that share their currency"),
        ([PLAIN, inputs_of(course(), scheme=Scheme(degrees=("Any",)))], "In 1 semester"),
        (
            [PLAIN, inputs_of(course(sessions=9), course("2.1.1"), bounds={"2.1.1": (2, 8)})],
            "needs at least 9 sessions",
        ),
    ],
)
def test_awkward_sets_of_semesters_get_an_answer(web, user, semesters, words):
    stored = [store_semester(name=f"S{index}", inputs=inputs, user=user) for index, inputs in enumerate(semesters)]
    assert words in whole_study(web)
    for each in stored:
        assert web.post(f"/semesters/{each.pk}/rules/", follow=True).status_code == 200
        assert web.get(f"/semesters/{each.pk}/rules.xlsx", follow=True).status_code == 200


def test_the_trend_follows_the_adopted_plan(web, run):
    assert "Autumn Recommended 137 134" in whole_study(web)
    web.post(f"/runs/{run.pk}/plans/141/adopt/")
    assert "Autumn ✓ Adopted 137 141 78,285,402" in whole_study(web)


def test_a_partial_front_is_not_compared(web, semester):
    web.post("/across/")
    Run.objects.update(complete=False)
    assert "Time ran out" in text_of(web.get("/across/"))
