from dataclasses import replace
from decimal import Decimal

import pytest

from planning.domain.classes.filling import fill_in
from planning.domain.classes.forming import IncompleteSectionError, form_classes, planned_courses
from planning.domain.classes.sections import Meeting, Section
from planning.domain.finance.breakeven import account_of
from planning.domain.model import snapshot
from planning.domain.model.inputs import Inputs
from planning.domain.model.problem import build_problem
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import Teacher, TeacherList
from planning.domain.what_ifs.scenarios import ALL, ScenarioChanges


def section(name, students, units=3, **more):
    usual = {"degree": 1, "category": 1, "sessions": 8, "fee": Decimal(500), "wage": Decimal(60)}
    return Section(name, students, None if units is None else Decimal(units), **usual | more)


def test_a_class_earns_by_section_and_pays_once():
    sections = [
        section("A", 2, together="x", overhead=Decimal("0.5")),
        section("B", 3, 4, together="x", degree=2, category=3, fee=Decimal(100)),
        section("C", 1, None, together="x", fee=None),
        section("D", 0, 9, together="x"),
    ]
    (course,) = planned_courses(sections, Scheme())
    assert (course.name, course.students, course.group) == ("B", 6, Group(3, 2, 3))
    problem = build_problem(Inputs((course,), default_overhead=Decimal("0.1")))
    assert (problem.income, problem.overhead, problem.groups[0].session_cost) == (4200, 1620, 240)
    account = account_of([course], lambda _course: 10, Decimal("0.1"))
    assert account.profit == course.money(10, Decimal("0.1")).profit == 4200 - 1620 - 2400


def test_the_size_of_the_whole_class_decides_whether_it_is_planned():
    sections = [section("A", 3, together="x"), Section("B", 24, Decimal(3), together="x"), section("C", 0)]
    sections += [section("D", 4, None), section("E", 4, 0), section("F", 9)]
    standings = [taught.standing for taught in form_classes(sections, Scheme())]
    assert standings == ["full_size", "empty", "variable_units", "zero_units", "planned"]


def test_joins_by_hand_chain_with_the_listing_and_splits_overrule_it():
    sections = [
        section("A", 1, together="x"),
        section("B", 1, together="x", joined="mine"),
        section("C", 1, together="x", apart=True),
        section("D", 1, joined="mine"),
    ]
    assert [list(taught.positions) for taught in form_classes(sections, Scheme())] == [[0, 1, 3], [2]]


def test_a_class_in_another_band_takes_the_sessions_of_its_neighbours():
    sections = [section("A", 2, sessions=4, together="x"), section("B", 5, together="x"), section("C", 8, sessions=12)]
    assert [course.sessions for course in planned_courses(sections, Scheme())] == [12, 12]


def test_a_planned_section_that_lacks_a_value_is_named():
    with pytest.raises(IncompleteSectionError, match=r"“A”.*Wage"):
        form_classes([section("A", 3, wage=None)], Scheme())


def test_a_scenario_changes_every_section():
    inputs = Inputs(planned_courses([section("A", 1, together="x"), section("B", 3, 1, together="x")], Scheme()))
    (course,) = ScenarioChanges(fee_percent={ALL: Decimal(10)}, students_by_course={"A": 7}).apply(inputs).courses
    assert [part.students for part in course.sections] == [2, 5]
    assert course.income == (2 * 3 + 5 * 1) * 550


def test_run_inputs_keep_sections_and_teachers_and_plain_ones_keep_format_1():
    plain = Inputs(planned_courses([section("A", 1)], Scheme()))
    sections = [section("A", 1, together="x", section_id="7", department="Art"), section("B", 3, None, together="x")]
    rich = replace(plain, courses=planned_courses(sections, Scheme()), teachers=(Teacher("T 1", "PhD", Decimal(7)),))
    assert [snapshot.freeze(inputs)["format"] for inputs in (plain, rich)] == [1, 2]
    assert snapshot.thaw(snapshot.freeze(rich)) == rich


@pytest.mark.parametrize(
    ("listed", "written"),
    [
        ("Teacher, First", "first  TEACHER"),
        ("De Mo, Tutor", "Tutor DeMo"),
        ("Teacher 7", "Teacher 7 (123) [Primary]; Other Teacher"),
        ("مدرس یکم", "يكم مدرس"),
    ],
)
def test_names_match_in_any_case_spacing_order_and_letter_form(listed, written):
    assert TeacherList([Teacher(listed), Teacher("Other Teacher")]).find(written) == Teacher(listed)


def test_a_name_that_fits_several_is_not_guessed():
    teachers = TeacherList([Teacher("One, Teacher", "PhD"), Teacher("Teacher One", "MSc")])
    assert (teachers.find("teacher one"), len(teachers.fitting("teacher one"))) == (None, 2)


def test_the_teachers_list_comes_before_the_rate_table_and_after_the_listing():
    lacks = {"from_teachers": frozenset({"degree", "wage"}), "from_rates": frozenset({"wage"})}
    sections = [section("A", 3, teacher=name, **lacks) for name in ("T 1", "T 2")] + [section("C", 3, teacher="T 1")]
    teachers = TeacherList([Teacher("T 1", "PhD", Decimal(99)), Teacher("T 2", "PhD")])
    filled = fill_in(sections, Scheme(), {"wage.2.1": Decimal(70)}, teachers)
    assert [(one.degree, one.wage) for one in filled] == [(2, 99), (2, 70), (1, 60)]


@pytest.mark.parametrize(
    ("days", "time", "when"),
    [("M W M W", "9-10 9-10", "M W 9-10"), ("M M", "9-10 14-15", "M M 9-10 14-15"), ("n/a", "Arranged", "Arranged")],
)
def test_a_meeting_is_told_once(days, time, when):
    assert Meeting(days, time).when == when
