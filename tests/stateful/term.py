"""One semester through a term: how it starts, how steps reach it, and what must hold after each of them."""

from contextlib import ExitStack
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from django.core.management import call_command
from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant

from planning.domain.classes.departments import WHOLE, Scope
from planning.domain.common.errors import PlanningError
from planning.domain.common.fields import Field
from planning.domain.finance.plan_share import PlanShare
from planning.domain.model import snapshot
from planning.domain.model.ledger import ledger_of
from planning.domain.model.problem import build_problem
from planning.domain.model.rates import rate_key
from planning.domain.model.scheme import Scheme
from planning.models import Semester, User
from planning.services.after_adoption.follow_up import FollowUp
from planning.services.plans.adoptions import adoption_in_force
from planning.services.upload import drafts
from tests.stateful import calculation

DEPARTMENTS = ("Arts", "Science")
SIZES = st.sampled_from((1, 1, 2, 2, 3, 4, 5, 6, 8, 9, 10, 14))
ANY = st.integers(0, 99)  # For `pick`.
ROWS = st.fixed_dictionaries(
    {
        "Code": st.sampled_from("AAB"),
        "Students": SIZES,
        "Units": st.sampled_from((2, 3)),
        "Degree": st.sampled_from(("MSc", "MSc", "PhD")),
        "Category": st.sampled_from(("Basic", "Basic", "Basic", "Laboratory")),
        "Capacity": st.sampled_from((9, 20, 20)),
        "Department": st.sampled_from(DEPARTMENTS),
        "Level": st.sampled_from(("", "First", "Graduate")),
        "Contract": st.sampled_from(("", "", "", "Salaried", "Per session")),
        "Overhead": st.sampled_from(("", "25%")),
        "Sessions": st.sampled_from((4, 7, 11)),
        "Fee": st.sampled_from((100, 240)),
        "Wage": st.sampled_from((50, 90)),
    }
)
_RATED = {"Fee": Field.FEE, "Wage": Field.WAGE, "Sessions": Field.SESSIONS}
_RATES = {
    rate_key(kind, group): Decimal(rate)
    for group in Scheme().groups()
    for kind, rate in (("fee", 200), ("wage", 40 + 25 * group.degree), ("sessions", 3 * group.band + group.category))
}


def pick(items, number):
    items = list(items)
    return items[number % len(items)] if items else None


def plain(lines):
    """The product's lines, as the calculation writes them."""
    return sorted(
        calculation.Line(
            line.name, line.department, line.kind.value, line.students, line.sessions,
            *map(Fraction, (line.income, line.overhead, line.wages, line.other)),
        )
        for line in lines
    )  # fmt: skip


class Term(RuleBasedStateMachine):
    """A step changes the semester through a service, and notes here whatever the calculation must know of it."""

    def __init__(self):
        super().__init__()
        self.cleanup = ExitStack()
        self.listing = {}  # The registrar's rows, by name.
        self.merges = []  # The applied actions, by name.
        self.policy = calculation.Policy()
        self.small_at_adoption = []
        self.adopted_lines = None

    @initialize(rows=st.lists(ROWS, min_size=3, max_size=7), with_ids=st.booleans(), rated=st.booleans(), commits=ANY)
    def upload_first(self, rows, with_ids, rated, commits):
        # Rolling back is much quicker than emptying the database, but a backup sees only what is committed.
        self.commits = commits % 10 == 9
        if self.commits:
            self.cleanup.callback(call_command, "flush", interactive=False, inhibit_post_migrate=True)
        else:
            self.cleanup.enter_context(transaction.atomic())
            self.cleanup.callback(transaction.set_rollback, True)
        self.user = User.objects.create(username="admin", is_superuser=True)
        self.with_ids, self.rated = with_ids, rated
        rows[0] |= {"Students": 2, "Level": ""}
        self.listing = {f"{row['Code']}-{number}": row for number, row in enumerate(rows)}
        self.semester_id = self.upload(Semester(name="Autumn", default_overhead=Decimal("0.2"), fixed_cost=70)).pk

    def teardown(self):
        self.cleanup.close()

    @property
    def semester(self):
        return Semester.objects.get(pk=self.semester_id)

    def file(self):
        rows = [
            {"Course": name, "Teacher": f"Teacher {name}", **({"Section ID": f"S{name}"} if self.with_ids else {})}
            | {header: value for header, value in sorted(row.items()) if not (self.rated and header in _RATED)}
            for name, row in self.listing.items()
        ]
        return "\n".join(",".join(map(str, cells)) for cells in (rows[0], *map(dict.values, rows))).encode()

    def upload(self, semester):
        """Saves `listing`, with the way of reading it that the first upload chose."""
        draft = drafts.start_upload(user=self.user, semester=semester, file_name="listing.csv", content=self.file())
        if self.rated and not semester.pk:
            mapping = replace(drafts.Upload(draft).mapping, from_rates=list(_RATED.values()))
            drafts.set_mapping(draft=draft, mapping=mapping)
            drafts.set_rates(upload=drafts.Upload(draft), rates=_RATES)
        upload = drafts.Upload(draft)
        return drafts.confirm(upload=upload, review_token=upload.review_token, user=self.user)

    def upload_if_it_can_be(self):
        """A join or a correction may have filled the one small class, or may need an answer."""
        try:
            self.upload(self.semester)
        except PlanningError as error:
            if "no intensive courses" in str(error) or "Answer the questions" in str(error):
                return False
            raise
        return True

    def section(self, number, **filters):
        return pick(self.semester.records.filter(**filters).order_by("name"), number)

    def calculated(self, semester=None):
        """From the stored sections and settings, and the actions that the steps noted."""
        semester = semester or self.semester
        rows = [
            {name: Fraction(value) if isinstance(value, Decimal) else value for name, value in row.items()}
            for row in semester.records.order_by("pk").values()
        ]
        terms = {"move_loss": "0.1", "close_loss": "1", "cancel_fee": "0"}
        return calculation.Semester(
            rows=rows,
            full_term=semester.full_term_sessions,
            overhead=Fraction(semester.default_overhead),
            fixed_cost=Fraction(semester.fixed_cost),
            size_rule=semester.size_rule,
            degree_rule=semester.degree_rule,
            bounds={_group(one.group): (one.lower, one.upper) for one in semester.bounds.all()},
            minimums={_group(key[9:]): int(rate) for key, rate in semester.rates.items() if key[:9] == "sessions."},
            merges=self.merges,
            policy=self.policy,
            **{name: Fraction(semester.merge_settings.get(name, usual)) for name, usual in terms.items()},
        )

    @invariant()
    def every_figure_agrees(self):
        semester = self.semester
        inputs, expected = semester.load_inputs(), self.calculated(semester)
        assert semester.fingerprint == snapshot.fingerprint(snapshot.freeze(inputs))
        self._check_ledger(inputs, expected)
        self._check_gain(semester, inputs, expected)
        if adoption := adoption_in_force(semester):
            self._check_today(FollowUp(adoption, semester), expected)

    def _check_ledger(self, inputs, expected):
        problem = build_problem(inputs)
        assert set(problem.by_group) == expected.groups()
        plan = problem.value({group: 3 * group.band - group.degree + group.category for group in problem.by_group})
        lines = plain(ledger_of(inputs, plan.sessions_of))
        assert lines == expected.ledger(plan.by_group)
        assert plan.profit == calculation.profit(lines)
        assert sum(line.students for line in lines) == sum(one.own for one in expected.classes() if one.is_small)
        whole = PlanShare(inputs, plan, WHOLE, with_pay=True).account
        parts = [PlanShare(inputs, plan, Scope(frozenset({name})), with_pay=True).account for name in DEPARTMENTS]
        assert whole.profit == plan.profit == sum(part.profit for part in parts) - inputs.fixed_cost
        assert (whole.students, whole.fixed_cost) == (sum(part.students for part in parts), expected.fixed_cost)
        assert replace(snapshot.thaw(snapshot.freeze(inputs)), bounds=inputs.bounds) == inputs

    def _check_gain(self, semester, inputs, expected):
        if inputs.applied.merges:
            reference = semester.merged_at
            before = calculation.profit(replace(expected, merges=[]).ledger(reference))
            assert inputs.applied.reference.profit == before
            assert inputs.applied.gain == calculation.profit(expected.ledger(reference)) - before

    def _check_today(self, follow_up, expected):
        assert plain(follow_up.adopted.lines) == self.adopted_lines
        assert follow_up.then.profit == follow_up.adoption.profit
        lines = expected.ledger(follow_up.adopted.plan.by_group, self.small_at_adoption)
        if follow_up.has_changed:
            assert plain(follow_up.current.lines) == lines
            effects = sum(move.effect for move in follow_up.classes)
            fixed = follow_up.current.today.fixed_cost - follow_up.adopted.today.fixed_cost
            assert effects - fixed == follow_up.change
        assert follow_up.now.profit == calculation.profit(lines)


def _group(text):
    return tuple(map(int, text.split(".")))
