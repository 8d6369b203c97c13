import pytest

pytest.register_assert_rewrite("tests.stateful.term", "tests.stateful.steps")
