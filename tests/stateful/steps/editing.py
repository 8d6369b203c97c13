"""Uploading again, and editing sections, rates, bounds and weights."""

from contextlib import suppress
from decimal import Decimal

from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from planning.domain.common.errors import PlanningError
from planning.domain.model.inputs import Bounds, Counting
from planning.domain.model.scheme import Group
from planning.services.editing import bounds, class_exceptions, classes, rates, sections, semesters, weights
from tests.stateful.term import ANY, ROWS, SIZES, Term, pick

GROUPS = st.builds(Group, st.integers(1, 3), st.integers(1, 2), st.just(1))


class Steps(Term):
    @rule(
        sizes=st.dictionaries(ANY, SIZES | st.just(0), max_size=3),
        dropped=st.none() | ANY,
        added=st.none() | ROWS,
        backwards=st.booleans(),
    )
    def upload_again(self, sizes, dropped, added, backwards):
        # The first section stays small, since a file without a small class is refused.
        first, *others = sorted(self.listing, key=lambda name: int(name[2:]))
        for number, size in sizes.items():
            self.listing[pick(others, number)] |= {"Students": size}
        if dropped is not None and len(others) > 2:
            del self.listing[pick(others, dropped)]
        if added:
            number = next(free for free in range(99) if all(int(name[2:]) != free for name in self.listing))
            self.listing[f"{added['Code']}-{number}"] = added
        if backwards:
            self.listing = dict(reversed(self.listing.items()))
        semester = self.semester
        lasting = dict(semester.records.filter(class_size=None).exclude(keep="").values_list("name", "keep"))
        if not self.upload_if_it_can_be():
            return
        keeps = dict(semester.records.values_list("name", "keep"))
        assert first in keeps
        assert all(keeps.get(name, reason) == reason for name, reason in lasting.items())

    @rule(number=ANY, change=st.fixed_dictionaries({"students": SIZES}) | st.sampled_from(({"fee": 130}, {"wage": 75})))
    def edit(self, number, change):
        record = self.section(number)
        for name, value in change.items():
            setattr(record, name, value if name == "students" else Decimal(value))
            if name != "students":
                setattr(record, f"{name}_from_rates", False)
        sections.save_section(record=record, user=self.user)

    @precondition(lambda self: self.rated)
    @rule(number=ANY, rate=st.sampled_from((5, 8, 13)))
    def change_a_rate(self, number, rate):
        semester = self.semester
        key = pick(sorted(key for key in semester.rates if key.endswith(".1")), number)
        changed = {key: Decimal(rate if key.startswith("sessions") else 11 * rate)}
        rates.save_rates(semester=semester, rates=semester.rates | changed, user=self.user)

    @rule(group=GROUPS, lower=st.sampled_from((None, 5, 10)), upper=st.sampled_from((None, None, 10, 13)))
    def type_bounds(self, group, lower, upper):
        semester, typed = self.semester, {group: Bounds(lower, upper)}
        with suppress(PlanningError):
            bounds.check_bounds(semester.load_inputs(), typed)
            bounds.save_bounds(semester=semester, bounds=typed, user=self.user)

    @rule(size=st.booleans(), degree=st.booleans(), gap=st.sampled_from((None, None, 2)))
    def set_rules(self, size, degree, gap):
        semester = self.semester
        semester.size_rule, semester.degree_rule, semester.degree_gap = size, degree, gap
        semesters.save_semester(semester=semester, user=self.user)

    @rule(counting=st.sampled_from((Counting.GROUPS, Counting.COURSES, Counting.STUDENTS)))
    def set_weights(self, counting):
        gain = self.semester.load_inputs().applied.gain
        weights.save_weights(semester=self.semester, counting=counting, typed={}, judgements={}, user=self.user)
        assert self.semester.load_inputs().applied.gain == gain

    @rule(number=ANY, sessions=st.sampled_from((None, 3, 12)))
    def make_or_end_an_exception(self, number, sessions):
        if not (record := self.section(number, standing="planned")):
            return
        if sessions:
            class_exceptions.make_exception(record=record, sessions=sessions, reason="Laboratory", user=self.user)
        else:
            class_exceptions.end_exception(record=record, user=self.user)

    @rule(one=ANY, other=ANY)
    def join_or_split(self, one, other):
        one, other = self.section(one), self.section(other)
        if one.lead_id != other.lead_id:
            classes.join_classes(semester=self.semester, records=[one, other], user=self.user)
        elif one.class_size is not None:
            classes.split_off(record=one, user=self.user)
