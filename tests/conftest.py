import os
from contextlib import ExitStack
from importlib import import_module

import pytest
from hypothesis import HealthCheck, settings

from cvpweb.kept_queries import write_kept_queries
from planning import dispatch
from planning.models import User
from planning.services import execution
from scripts.harness.processes import NotInstalledError, Server, clean_environment
from tests.support.site import example_semester, finished_run

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def kept_queries():
    """Written first, as a server does, so that no test's patched constant stays in one for the later tests."""
    import_module("cvpweb.urls")
    write_kept_queries()


@pytest.fixture(autouse=True)
def solve_at_once(monkeypatch):
    """The background thread cannot see a test's uncommitted rows. tests/processes exercises the real one."""

    def solve_queued():
        for run in execution.queued_runs():
            execution.execute_run(run.pk)

    monkeypatch.setattr(dispatch, "wake", solve_queued)


@pytest.fixture
def start():
    """Starts a real program, and ends it after the test. One that is not installed skips the test, except in CI."""
    with ExitStack() as stack:

        def enter(program, *args, **kwargs):
            try:
                return stack.enter_context(program(*args, **kwargs))
            except NotInstalledError as missing:
                if os.environ.get("CI"):
                    raise
                pytest.skip(str(missing))

        yield enter


@pytest.fixture
def environment(tmp_path):
    return clean_environment(CVPWEB_DATA_DIR=tmp_path / "data")


@pytest.fixture
def server(start, environment):
    return start(Server, environment)


@pytest.fixture
def user(db):
    return User.objects.create(username="admin", is_superuser=True)


@pytest.fixture
def web(client, user):
    client.force_login(user)
    return client


@pytest.fixture
def semester(user):
    return example_semester(user)


@pytest.fixture
def run(semester, user):
    return finished_run(semester, user)
