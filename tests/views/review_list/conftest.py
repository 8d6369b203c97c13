import pytest

from tests.support.review_list import Reviewed


@pytest.fixture
def site(user):
    return Reviewed(user)
