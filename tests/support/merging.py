"""Listings to merge, and a method that tries every set of actions. It shares no code with the solver."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random

from planning.domain.classes.forming import form_classes, planned_courses
from planning.domain.classes.sections import Meeting, Section
from planning.domain.merging.assumptions import MergeAssumptions
from planning.domain.merging.case import build_case
from planning.domain.merging.gains import Pricing
from planning.domain.model.inputs import Bounds, Inputs
from planning.domain.model.minimum_sizes import MinimumSize
from planning.domain.model.scheme import Group, Scheme
from planning.domain.model.teachers import Teacher, TeacherList

STAY = "stay"
MINIMUMS = {"Graduate": 4, "First year": 15, "Honours": 0}
SCHEME_WITH_MINIMUMS = Scheme(minimum_sizes=tuple(MinimumSize(*rule) for rule in MINIMUMS.items()))
# The first two overlap.
MEETINGS = (Meeting("MW", "09:00-10:15"), Meeting("W", "10:00-11:00"), Meeting("TR", "09:00-10:15"))
KINDS = ("Lecture", "LECTURE", "Laboratory", "Thesis")
RESTRICTIONS = ("", "Nursing", "nursing.", "Physics")


def section(name, students, *, units=3, fee=100, wage=50, capacity=20, degree=1, sessions=4, **more):
    more = {"code": name.rpartition("-")[0], "section_id": name, "capacity": capacity} | more
    return Section(name, students, Decimal(units), degree, 1, sessions, Decimal(fee), Decimal(wage), **more)


def priced(sections, reference, *, least=None, scheme=None, uppers=None, **terms):
    scheme = scheme or Scheme()
    teachers = TeacherList(Teacher(name, least_units=Decimal(units)) for name, units in (least or {}).items())
    inputs = Inputs(planned_courses(sections, scheme), scheme)
    inputs = replace(inputs, bounds={Group(*group, 1): Bounds(None, most) for group, most in (uppers or {}).items()})
    case = build_case(form_classes(sections, scheme), inputs, teachers, MergeAssumptions(**terms))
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


def with_policy(sections, seed):
    """The same sections with levels, contracts, and all that can make a merge doubtful."""
    random = Random(seed)

    def mostly(usual, *others):
        return random.choice(others) if random.random() < 0.2 else usual

    return [
        replace(
            one,
            name=f"{one.name} {mostly('Kites I', 'KITES, I', 'Kites II', '')}".strip(),
            kind=mostly(*KINDS),
            meetings=mostly((random.choice(MEETINGS),), ()),
            restriction=mostly(*RESTRICTIONS),
            contract=mostly("", "salaried", "salaried", "per_session"),
            level=random.choice(("", "", "Graduate", "First year", mostly("", "Honours"))),
        )
        for one in sections
    ]


def doubts_by_definition(mover, host):
    """For sections whose name is one word and then any title, with meetings, kinds and restrictions from above."""

    def bare(text):
        return "".join(filter(str.isalnum, text.lower()))

    titles = {bare(one.name.partition(" ")[2]) for one in (mover, host)} - {""}
    hours = {MEETINGS.index(meeting) // 2 for one in (mover, host) for meeting in one.meetings}
    found = {
        "titles": len(titles) > 1,
        "same_hour": mover.teacher == host.teacher and mover.meetings and host.meetings and len(hours) == 1,
        "kinds": bare(mover.kind) != bare(host.kind),
        "meetings": bool(mover.meetings) != bool(host.meetings),
        "restriction": bare(host.restriction) not in ("", bare(mover.restriction)),
        "individual_study": "Thesis" in (mover.kind, host.kind),
    }
    return [reason for reason, holds in found.items() if holds]


def front_by_trying_all(sections, sessions, least, terms, accepted=(), rejected=(), uppers=None):
    """`uppers` has typed maximums by band and degree."""
    uppers = uppers or {}

    def band(size):
        return 1 + (size > 2) + (size > 5)

    def is_small(one, size):
        return size < MINIMUMS.get(one.level, 10)

    small = [(band(one.students), one.degree) for one in sections if is_small(one, one.students)]
    plan = {(size, degree): sessions[Group(size, degree, 1)] for size, degree in small}

    def raised(size, degree):
        if (size, degree) in plan:
            return plan[size, degree]
        start = next((plan[larger, degree] for larger in range(size, 4) if (larger, degree) in plan), 16)
        start = min(start, uppers.get((size, degree), start))
        return max(
            [start, *(count for (smaller, higher), count in plan.items() if smaller <= size and higher >= degree)]
        )

    def number(size, degree):
        above = product(range(size, 4), range(1, degree + 1))
        return plan[size, degree] if (size, degree) in plan else min(raised(*group) for group in above)

    @cache
    def wages(one, size):
        count = one.own_sessions or number(band(size), one.degree) if is_small(one, size) else 16
        return 0 if one.contract == "salaried" else Fraction(one.units) * Fraction(one.wage) * count

    def may_grow_to(one, size):
        group = (band(size), one.degree)
        is_first = is_small(one, size) and not one.own_sessions and group not in plan
        return size <= (one.capacity or 0) and not (is_first and number(*group) > uppers.get(group, 99))

    def ways(at, one):
        if at in dict(accepted):
            return [dict(accepted)[at]]
        hosts = [to for to, other in enumerate(sections) if to != at and other.code == one.code and other.capacity]
        hosts = [to for to in hosts if terms.get("allow_doubtful") or not doubts_by_definition(one, sections[to])]
        going = [] if one.keep or not is_small(one, one.students) else hosts + [None] * terms["allow_closing"]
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
            not may_grow_to(sections[to], sections[to].students + more) for to, more in taken_in.items()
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
