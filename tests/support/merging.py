"""Listings to merge, and a method that tries every set of actions. It shares no code with the solver."""

from collections import Counter
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

from planning.domain.classes.forming import form_classes, planned_courses
from planning.domain.classes.sections import Section
from planning.domain.classes.teachers import Teacher, TeacherList
from planning.domain.inputs import Inputs
from planning.domain.merging.case import build_case
from planning.domain.merging.gains import Pricing
from planning.domain.merging.terms import Terms
from planning.domain.scheme import Group, Scheme

STAY = "stay"


def section(name, students, *, units=3, fee=100, wage=50, capacity=20, degree=1, sessions=4, **more):
    more = {"code": name.rpartition("-")[0], "section_id": name, "capacity": capacity} | more
    return Section(name, students, Decimal(units), degree, 1, sessions, Decimal(fee), Decimal(wage), **more)


def priced(sections, reference, *, least=None, scheme=None, **terms):
    scheme = scheme or Scheme()
    teachers = TeacherList(Teacher(name, least_units=Decimal(units)) for name, units in (least or {}).items())
    inputs = Inputs(planned_courses(sections, scheme), scheme)
    case = build_case(form_classes(sections, scheme), inputs, teachers, Terms(**terms))
    return Pricing(case, {course.group: reference(course.group) for course in inputs.courses})


def random_listing(seed):
    """Sections, sessions by group, least units and terms. Every third seed has sessions that ignore the size rule."""
    random = Random(seed)
    scale = random.choice((1, 1, Decimal("0.37"), 10**9 + 7))
    codes = random.choice(("A", "AB", "ABC"))
    sections = [
        section(
            f"{random.choice(codes)}-{number}",
            random.choice((1, 1, 2, 2, 3, 4, 5, 7, 9, 12)),
            units=random.choice((2, 3, 3, "1.5")),
            fee=random.choice((40, 100)) * scale,
            wage=random.choice((20, 50, 50)) * scale + random.choice((0, 0, 1)),
            capacity=random.choice((None, 5, 9, 14, 20)),
            degree=random.choice((1, 1, 2)),
            overhead=random.choice((None, Decimal("0.25"))),
            teacher=f"Teacher 0{random.randint(1, 3)}",
            keep="New programme" * (random.random() < 0.12),
            own_sessions=11 if (seed + number) % 13 == 0 else None,
        )
        for number in range(random.randint(3, 6))
    ]
    rising = dict(enumerate(sorted(random.sample(range(3, 17), 3)), start=1))
    sessions = {group: rising[group.band] if seed % 3 else random.randint(2, 18) for group in Scheme().groups()}
    least = {f"Teacher 0{number}": random.choice((0, 2, 3, 3, 5)) for number in (1, 2, 3)}
    terms = {
        "allow_closing": random.random() < 0.5,
        "move_loss": Decimal(random.choice(("0", "0.1", "0.125"))),
        "close_loss": Decimal(random.choice(("1", "0.6"))),
        "cancel_fee": random.choice((0, 0, 150)) * Decimal(scale),
    }
    return sections, sessions, least, terms


def front_by_trying_all(sections, sessions, least, terms, accepted=(), rejected=()):
    def band(size):
        return 1 + (size > 2) + (size > 5) + (size > 9)

    present = {(band(one.students), one.degree) for one in sections if one.students < 10}

    @cache
    def wages(one, size):
        if one.own_sessions:
            return Fraction(one.units) * Fraction(one.wage) * one.own_sessions
        bands = [larger for larger in range(band(size), 4) if (larger, one.degree) in present]
        return Fraction(one.units) * Fraction(one.wage) * (sessions[Group(bands[0], one.degree, 1)] if bands else 16)

    def ways(at, one):
        if at in dict(accepted):
            return [dict(accepted)[at]]
        hosts = [to for to, other in enumerate(sections) if to != at and other.code == one.code and other.capacity]
        going = [] if one.keep or one.students > 9 else hosts + [None] * terms["allow_closing"]
        return [STAY, *(to for to in going if (at, to) not in rejected)]

    best = {}
    for choice in product(*(ways(at, one) for at, one in enumerate(sections))):
        if any(choice[to] != STAY for to in choice if to not in (STAY, None)):
            continue
        going = [(sections[at], to) for at, to in enumerate(choice) if to != STAY]
        taken_in, before, after = Counter(), Counter(), Counter()
        for one, to in going:
            taken_in[to] += one.students
        del taken_in[None]
        for one, to in zip(sections, choice, strict=True):
            before[one.teacher] += one.units
            after[one.teacher] += one.units * (to == STAY)
        if any(after[name] < min(units, before[name]) for name, units in least.items()) or any(
            sections[to].students + more > (sections[to].capacity or 0) for to, more in taken_in.items()
        ):
            continue
        gain = Fraction(0)
        for one, to in going:
            loss = terms["close_loss" if to is None else "move_loss"]
            lost = one.students * Fraction(one.units) * Fraction(one.fee) * Fraction(loss)
            gain += wages(one, one.students) - lost - Fraction(terms["cancel_fee"])
        for to, more in taken_in.items():
            gain -= wages(sections[to], sections[to].students + more) - wages(sections[to], sections[to].students)
        students = sum(one.students for one, _to in going)
        best[students] = max(gain, best.get(students, gain))
    front = []
    for students, gain in sorted(best.items()):
        if not front or gain > front[-1][1]:
            front.append((students, gain))
    return front
