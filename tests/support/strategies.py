"""Small random semesters."""

from decimal import Decimal

from hypothesis import strategies as st

from planning.domain.model.inputs import Bounds, Counting, Inputs, Rules, Weighting
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Group, Scheme

SCHEME = Scheme(degrees=("BSc", "MSc", "PhD"), categories=("Theory", "Lab"))
GROUPS = st.builds(Group, st.integers(1, 3), st.integers(1, 3), st.sampled_from([1, 1, 1, 2]))
UNITS = st.sampled_from(["1", "2", "3", "0.5", "1.25"]).map(Decimal)
TYING_WAGES = st.sampled_from(["0", "10", "10", "20"]).map(Decimal)
WAGES = TYING_WAGES | st.decimals(0, 500, places=2)
# Neighbouring wages that a float cannot tell apart.
HUGE_WAGES = st.integers(0, 9).map(lambda offset: Decimal(2**53 + offset))
RULES = st.builds(Rules, st.booleans(), st.booleans()) | st.just(Rules())
FAIR_RULES = st.builds(Rules, st.booleans(), st.booleans(), st.integers(0, 2))


@st.composite
def semesters(draw, wages=WAGES, units=UNITS, rules=RULES, countings=(Counting.GROUPS,), may_contradict=False):
    groups = draw(st.lists(GROUPS, min_size=1, max_size=6, unique=True))
    courses = tuple(
        PlannedClass(
            "",
            group,
            draw(units),
            draw(st.integers(*SCHEME.bands[group.band - 1])),
            draw(st.integers(0, 2)),
            draw(st.sampled_from(["0", "45.5", "1704828"]).map(Decimal)),
            draw(wages),
            draw(st.sampled_from([None, Decimal("0.75"), Decimal(1)])),
        )
        for group in groups + draw(st.lists(st.sampled_from(groups), max_size=3))
    )
    lowers, uppers = (
        (st.integers(0, 4), st.integers(1, 4)) if may_contradict else (st.integers(0, 2), st.integers(2, 4))
    )
    return Inputs(
        courses,
        SCHEME,
        bounds=draw(
            st.dictionaries(st.sampled_from(groups), st.builds(Bounds, st.none() | lowers, st.none() | uppers))
        ),
        rules=draw(rules),
        weighting=Weighting(draw(st.sampled_from(countings)), {group: draw(st.integers(1, 30)) for group in groups}),
        full_term_sessions=3,
        default_overhead=draw(st.sampled_from(["0", "0.2"]).map(Decimal)),
        fixed_cost=draw(st.sampled_from(["0", "1000.01"]).map(Decimal)),
    )
