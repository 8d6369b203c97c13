import pytest

from planning.services.forecast.past_terms import add_past_term
from tests.support.again import uploaded
from tests.support.forecast import last_year, listing, plain_term

# A seven that will probably fill and a two that will not, each beside a section with room. A four whose host will
# run out of seats. The rest brings the total to where the past term stood four weeks before its end.
CLASSES = {"SEVEN": (7, 15), "TWO": (2, 12), "FOUR": (4, 25)}
SIZES = [*(size for pair in CLASSES.values() for size in pair), *[27] * 100]
CODES = [*(code for code in CLASSES for _each in range(2)), *["LARGE"] * 100]


@pytest.fixture
def autumn(user):
    return uploaded(user, listing(SIZES, codes=CODES))


@pytest.fixture
def past(user):
    add_past_term(term=plain_term(last_year(), "Last autumn"), user=user)
