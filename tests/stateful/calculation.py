"""A semester's ledger, worked out from plain rows by the definitions alone. It imports nothing from the product."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import NamedTuple

GROUPS = list(product((1, 2, 3), (1, 2), (1, 2, 3)))


class Line(NamedTuple):
    name: str
    department: str
    kind: str
    students: int
    sessions: int
    income: Fraction
    overhead: Fraction
    wages: Fraction
    other: Fraction


def profit(lines):
    return sum(line.income - line.overhead - line.wages - line.other for line in lines)


class Policy(NamedTuple):
    bands: tuple = (2, 5, 9)  # The most students of each.
    minimum_sizes: tuple = ()  # (level, students)
    salaried: frozenset = frozenset()  # The teachers whom the list says to be.

    def band(self, size, level):
        """None if a class of this size is full-size."""
        if size >= next((least for name, least in self.minimum_sizes if name == level), self.bands[-1] + 1):
            return None
        return next((number for number, most in enumerate(self.bands, start=1) if size <= most), len(self.bands))


class Adopted(NamedTuple):
    """A class that had a line when the plan was adopted."""

    names: list  # Of its sections, the one that is paid for first.
    salary: list  # Its salary line, if it had one.


@dataclass
class Class:
    rows: list
    policy: Policy
    taken_in: int = 0

    @property
    def own(self):
        return sum(row["students"] for row in self.rows)

    @property
    def paid(self):
        earning = [row for row in self.rows if row["students"]] or self.rows
        return max(earning, key=lambda row: row["units"] * (row["wage"] or 0))

    @property
    def is_small(self):
        """Before any merging."""
        return self.own > 0 and self.policy.band(self.own, self.paid["level"]) is not None

    @property
    def group(self):
        size = self.policy.band(self.own + self.taken_in, self.paid["level"])
        return size and (size, self.paid["degree"], self.paid["category"])

    @property
    def is_salaried(self):
        contract = self.paid["contract"]
        return contract == "salaried" if contract else self.paid["teacher"] in self.policy.salaried

    @property
    def names(self):
        return [row["name"] for row in sorted(self.rows, key=lambda row: row is not self.paid)]

    @property
    def exception(self):
        return max((row["own_sessions"] for row in self.rows if row["own_sessions"] is not None), default=None)


@dataclass
class Semester:
    rows: list  # Each a dict of a section's values, with Fractions for amounts. Names are unique.
    full_term: int
    overhead: Fraction
    fixed_cost: Fraction
    size_rule: bool
    degree_rule: bool
    bounds: dict  # (lower, upper) by group.
    minimums: dict  # The rate table's, by group.
    move_loss: Fraction
    close_loss: Fraction
    cancel_fee: Fraction
    merges: list = field(default_factory=list)  # (name, name or None), in the order in which they were applied.
    policy: Policy = field(default_factory=Policy)

    def classes(self):
        found = []
        for row in self.rows:
            linked = [one for one in found if any(_labels(row) & _labels(other) for other in one)]
            members = [other for one in linked for other in one] + [row]
            found = [one for one in found if one not in linked] + [sorted(members, key=self.rows.index)]
        return [Class(rows, self.policy) for rows in found]

    def merged(self):
        """The classes that stay, and each that goes with whether it closes."""
        classes, gone = self.classes(), []
        for name, into in self.merges:
            single = {one.rows[0]["name"]: one for one in classes if len(one.rows) == 1 and one.own}
            mover, host = single.get(name), single.get(into)
            if not mover or not mover.is_small or mover.paid["keep"] or mover.taken_in:
                continue
            if into is not None:
                if not host or host.paid["code"] != mover.paid["code"]:
                    continue
                if host.own + host.taken_in + mover.own > (host.paid["capacity"] or 0):
                    continue
                host.taken_in += mover.own
            classes.remove(mover)
            gone.append((mover, into is None))
        return classes, gone

    def groups(self):
        """Those for which a plan has a number."""
        classes, _gone = self.merged()
        return {one.group for one in classes if one.is_small and one.group and one.exception is None}

    def is_below(self, one, other):
        by_size = one[0] <= other[0] if self.size_rule else one[0] == other[0]
        by_degree = one[1] >= other[1] if self.degree_rule else one[1] == other[1]
        return by_size and by_degree and one[2] == other[2]

    def sessions(self, group, plan):
        def raised(other):
            if other in plan:
                return plan[other]
            lower, upper = self.bounds.get(other, (None, None))
            larger = [plan[size, *other[1:]] for size in (2, 3) if size > other[0] and (size, *other[1:]) in plan]
            start = self.minimums.get(other, larger[0] if larger else self.full_term)
            start = lower if lower is not None else start if upper is None else min(start, upper)
            return max([start, *(count for below, count in plan.items() if self.is_below(below, other))])

        return plan[group] if group in plan else min(raised(one) for one in GROUPS if self.is_below(group, one))

    def adopted(self):
        """The classes that have lines, in the ledger's order."""
        classes, gone = self.merged()
        small = sorted((one for one in classes if one.is_small), key=lambda one: (not one.group, self._first(one)))
        return [Adopted(one.names, self._salary(one)) for one in (*small, *(one for one, _closes in gone))]

    def _first(self, one):
        return self.rows.index(one.rows[0])

    def _salary(self, one):
        paid = one.paid
        amount = paid["units"] * (paid["wage"] or 0) * self.full_term
        return [Line(paid["name"], paid["department"], "salary", 0, 0, 0, 0, amount, 0)] * one.is_salaried

    @staticmethod
    def _salaries_that_stay(adopted, today):
        """Of the adopted classes that no class of today continues. Each continues one, its namesake if it can."""
        continued = {}
        for old in adopted:
            new = next((one.paid["name"] for name in old.names for one in today if name in one.names), None)
            if new and (new not in continued or old.names[0] == new):
                continued[new] = old
        return [line for old in adopted if old not in continued.values() for line in old.salary]

    def ledger(self, plan, adopted=()):
        """`adopted` is what `adopted()` gave when the plan was adopted."""
        classes, gone = self.merged()
        small_at_start = {name for one in adopted for name in one.names}
        taught = [one for one in classes if one.is_small or (one.own and small_at_start.intersection(one.names))]
        every = [*taught, *(one for one, _closes in gone)]
        lines = [*(line for one in every for line in self._salary(one)), *self._salaries_that_stay(adopted, every)]
        for one in taught:
            if not one.group:
                kind, sessions = "filled", self.full_term
            elif one.exception is not None:
                kind, sessions = "exception", one.exception
            else:
                kind, sessions = "planned", self.sessions(one.group, plan)
            lines.append(self._line(one, kind, sessions, kept=1, other=0))
        for one, closes in gone:
            kind, loss = ("closed", self.close_loss) if closes else ("moved", self.move_loss)
            lines.append(self._line(one, kind, 0, kept=1 - loss, other=self.cancel_fee))
        if self.fixed_cost:
            lines.append(Line("", "", "fixed", 0, 0, 0, 0, 0, self.fixed_cost))
        return sorted(lines)

    def _line(self, one, kind, sessions, *, kept, other):
        income = overhead = 0
        for row in one.rows:
            earned = row["students"] * row["units"] * (row["fee"] or 0)
            income += earned * kept
            overhead += earned * (self.overhead if row["overhead"] is None else row["overhead"])
        paid = one.paid
        wages = 0 if one.is_salaried else paid["units"] * paid["wage"] * sessions
        return Line(paid["name"], paid["department"], kind, one.own, sessions, income, overhead, wages, other)


def _labels(row):
    labels = {("listed", "" if row["apart"] else row["together"]), ("by hand", row["joined"])}
    return {label for label in labels if label[1]}
