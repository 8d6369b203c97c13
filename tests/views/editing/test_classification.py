"""Changing bands, degrees, categories and minimum sizes on the semester's own page."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from planning.domain.common.fields import Field
from planning.domain.merging.case import Action
from planning.domain.model.inputs import Bounds, Counting
from planning.domain.model.minimum_sizes import MinimumSize
from planning.domain.model.scheme import Band, Group, Scheme
from planning.domain.what_ifs.scenarios import ScenarioChanges
from planning.models import Change, Run, Scenario, Semester, TeacherRecord
from planning.services.editing.bounds import save_bounds
from planning.services.editing.corrections import undo_correction
from planning.services.editing.weights import save_weights
from planning.services.plans.runs import Result
from tests.support.again import typed, uploaded
from tests.support.policy import LISTING, reclassified
from tests.support.site import apply_action, edit, fields_of, finished_run, submit, text_of

BASIC, MAIN, LAB = Scheme().categories
TURNED = Scheme(degrees=("BSc", "Master", "PhD"), categories=(LAB, MAIN, BASIC))
RENAMED = {("degree", "MSc"): "Master"}


@pytest.fixture
def autumn(user):
    return uploaded(user, LISTING)


def page(semester):
    return f"/semesters/{semester.pk}/classification/"


def fresh(semester):
    return Semester.objects.get(pk=semester.pk)


def save(web, preview, changes=None):
    token = re.search(r'name="save" value="(\w+)"', preview.content.decode())[1]
    return submit(web, preview, {"save": token, **(changes or {})})


def labels(semester):
    semester = fresh(semester)
    return {one.name.split()[0]: semester.scheme.label(one.group) for one in semester.load_inputs().courses}


def test_the_preview_saves_nothing_and_shows_what_saving_gives(web, autumn):
    before, entries = autumn.fingerprint, Change.objects.count()
    preview = edit(web, page(autumn), {"level-0": "Graduate", "size-0": "5", "level-1": "1-99", "size-1": "15"})
    assert re.search(r"Become small \(1\).*KIT-10-A.* 12 15 Full-size 6 or more students", text_of(preview))
    assert re.search(r"No longer planned \(1\).*MOS-500-A.* 7 5 6-9 students.*Full-size", text_of(preview))
    assert (fresh(autumn).fingerprint, Change.objects.count()) == (before, entries)
    courses = save(web, preview)
    assert set(labels(autumn)) == {"KIT-10-A", "KIT-10-B", "KIT-10-C", "MOS-510-A", "HON-20-A"}
    assert "Minimum" in text_of(courses)
    assert Change.objects.count() == entries + 1
    save(web, edit(web, page(autumn), dict.fromkeys(["level-0", "size-0", "level-1", "size-1"], "")))
    assert fresh(autumn).fingerprint == before


def test_what_was_not_previewed_is_not_saved(web, autumn):
    preview = edit(web, page(autumn), {"level-0": "Graduate", "size-0": "5"})
    assert "nothing was saved" in text_of(save(web, preview, {"size-0": "4"}))
    assert fresh(autumn).scheme == Scheme()


@pytest.mark.parametrize(
    ("typed_in", "field"),
    [
        ({"level-0": "Graduate"}, "size-0"),
        ({"size-1": "5"}, "level-1"),
        ({"level-0": "Graduate", "size-0": "five"}, "size-0"),
        ({"level-0": "99-1", "size-0": "5"}, "level-0"),
        ({"level-0": "A", "size-0": "5", "level-2": "a", "size-2": "6"}, "level-2"),
        ({"bands": "1-2\nthree"}, "bands"),
        ({"bands": "1-4\n3-9"}, "__all__"),
        ({"degrees": "PhD"}, "becomes-degree-1"),
    ],
)
def test_bad_input_is_marked_in_its_place_and_stays_in_the_form(web, autumn, typed_in, field):
    response = edit(web, page(autumn), typed_in)
    assert list(response.context["form"].errors) == [field]
    assert {name: fields_of(response)[name].replace("\r", "") for name in typed_in} == typed_in
    assert fresh(autumn).scheme == Scheme()


def test_a_new_name_on_an_old_line_is_a_new_name(web, autumn):
    preview = edit(web, page(autumn), {"degrees": "Master\nPhD"})
    assert fields_of(preview)["becomes-degree-1"] == "Master"
    assert "No class moves" in text_of(preview)
    save(web, preview)
    assert labels(autumn)["KIT-10-B"] == f"1-2 students, Master, {BASIC}"


def test_everything_is_carried_over_by_name(user, autumn):
    save_bounds(semester=autumn, bounds={Group(1, 1, 1): Bounds(5, 9)}, user=user)
    judgements = {"category.1.3": Fraction(3)}
    save_weights(semester=autumn, counting=Counting.TYPED, typed={Group(1, 1, 1): 7}, judgements=judgements, user=user)
    changes = ScenarioChanges({"category.1": Decimal(5), "all": Decimal(1)}, bounds={Group(2, 2, 3): Bounds(8)})
    scenario = Scenario.objects.create(semester=autumn, name="Dearer", definition=changes.to_json())
    typed(user, autumn, autumn.records.get(code="HON-20").name, category=1)
    _large, host, mover = (record.pk for record in autumn.records.filter(code="KIT-10"))
    run = finished_run(fresh(autumn), user)
    apply_action(semester=autumn, action=Action(mover, host), judged_by=Result(run).front[-1].by_group, user=user)
    gain, stored, before = autumn.load_inputs().applied.gain, run.inputs, labels(autumn)
    points = Result(finished_run(fresh(autumn), user)).front.points()

    after = reclassified(user, autumn, TURNED, RENAMED)

    assert labels(after) == {name: label.replace("MSc", "Master") for name, label in before.items()}
    inputs = after.load_inputs()
    assert (inputs.bounds[Group(1, 2, 3)], inputs.weighting.by_group) == (Bounds(5, 9), {Group(1, 2, 3): 7})
    assert (after.judgements, inputs.applied.gain) == ({"category.1.3": "1/3"}, gain)
    carried = Scenario.objects.get(pk=scenario.pk).changes
    assert (carried.fee_percent, carried.bounds) == ({"category.3": 5, "all": 1}, {Group(2, 3, 1): Bounds(8)})
    assert Result(finished_run(after, user)).front.points() == points
    assert Run.objects.get(pk=run.pk).inputs == stored
    # The registrar's file still numbers degrees and categories the old way.
    assert uploaded(user, LISTING, after).fingerprint == after.fingerprint
    undo_correction(semester=after, key=after.corrections.get().pk, user=user)
    assert labels(after)["HON-20-A"].endswith(LAB)


def test_the_semesters_own_file_still_imports_unchanged(web, user, autumn):
    after = reclassified(user, autumn, TURNED, RENAMED)
    exported = web.get(f"/semesters/{after.pk}/courses.csv").content
    assert sorted(labels(uploaded(user, exported, after)).values()) == sorted(labels(after).values())
    assert labels(after)["KIT-10-B"] == f"1-2 students, Master, {BASIC}"


def test_the_teachers_list_still_gives_a_degree_that_was_renamed(user):
    TeacherRecord.objects.create(name="Ana", degree="MSc")
    listing = b"Course,Teacher,Units,Students,CC,Sessions,Fee,Wage\nClay,Ana,3,2,1,6,100,10\n"
    semester = reclassified(user, uploaded(user, listing, defaults={Field.DEGREE: "PhD"}), TURNED, RENAMED)
    assert labels(semester) == labels(uploaded(user, listing, semester)) == {"Clay": f"1-2 students, Master, {BASIC}"}


def test_rates_follow_their_bands_and_a_lacking_one_is_asked_for(web, user, autumn):
    Semester.objects.update(rate_table={"sessions.1.1.1": "5"})
    for name in ("KIT-10-A", "KIT-10-B"):
        typed(user, autumn, autumn.records.get(name__startswith=name).name, from_rates=frozenset({"sessions"}))
    asked = edit(web, page(autumn), {"bands": "1-3\n4-9\n10-14"})
    assert "need rates that the rate table lacks" in text_of(asked)
    save(web, submit(web, asked, {"rate-sessions.3.1.1": "12"}))
    assert fresh(autumn).rates == {"sessions.1.1.1": 5, "sessions.3.1.1": 12}
    assert [one.sessions for one in fresh(autumn).load_inputs().courses][:2] == [12, 5]


def test_a_class_that_would_be_small_without_a_wage_is_named(web, user):
    semester = uploaded(user, LISTING.replace(b"8,100,10\n", b"8,100,\n"))
    response = edit(web, page(semester), {"level-0": "1-99", "size-0": "15"})
    assert re.search(r"lack a value: 1\..*KIT-10-A[^:]*: Wage", text_of(response))
    assert fresh(semester).scheme == Scheme()


@pytest.mark.parametrize("take_over", ["on", None])
def test_the_next_semester_takes_it_over(web, user, autumn, take_over):
    scheme = replace(TURNED, bands=(Band(1, 4), Band(5, 9)), minimum_sizes=(MinimumSize("Graduate", 5),))
    reclassified(user, autumn, scheme, RENAMED)
    edit(web, "/semesters/new/", {"name": "Spring", "take_over": take_over})
    assert Semester.objects.get(name="Spring").scheme == (scheme if take_over else Scheme())


def test_a_semester_without_a_policy_shows_none(web, semester):
    record = semester.records.first()
    for address in ("", f"courses/{record.pk}/", "teachers/"):
        response = web.get(f"/semesters/{semester.pk}/{address}")
        assert not [name for name in fields_of(response) if "level" in name or "contract" in name]
        assert not re.search("Minimum size|Salar", text_of(response))


def test_a_merge_of_sections_that_only_their_values_tell_apart_stays_applied(user):
    row = "Clay,KIT-1,3,{},30,1,1,6,100,10\n"
    header = "Course,Code,Units,Students,Capacity,TD,CC,Sessions,Fee,Wage\n"
    semester = uploaded(user, (header + row.format(2) + row.format(4)).encode())
    mover, host = (record.pk for record in semester.records.all())
    plan = {Group(1, 1, 1): 6, Group(2, 1, 1): 8}
    apply_action(semester=semester, action=Action(mover, host), judged_by=plan, user=user)
    gain = semester.load_inputs().applied.gain
    assert gain
    assert reclassified(user, semester, TURNED, RENAMED).load_inputs().applied.gain == gain
