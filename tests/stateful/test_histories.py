"""Random histories of a term, each checked after every step against an independent calculation.

For a long run: TESTS_HISTORIES=2000 TESTS_SEED=1 pytest tests/stateful --hypothesis-show-statistics
"""

import os
import pkgutil
from importlib import import_module

import pytest
from hypothesis import Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test

from tests.stateful import steps

HISTORIES = int(os.environ.get("TESTS_HISTORIES", "20"))
STEPS = tuple(import_module(f"{steps.__name__}.{found.name}").Steps for found in pkgutil.iter_modules(steps.__path__))


@pytest.mark.django_db(transaction=True)
def test_every_figure_agrees_through_a_term():
    history = seed(int(os.environ.get("TESTS_SEED", "0")))(type("History", STEPS, {}))
    # Shrinking replays hundreds of histories, so it is left to whoever looks into a failure.
    phases = [Phase.generate, *[Phase.shrink] * ("TESTS_SHRINK" in os.environ)]
    run_state_machine_as_test(history, settings=settings(max_examples=HISTORIES, stateful_step_count=12, phases=phases))
