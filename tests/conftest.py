import gc
import os
import shutil
from contextlib import ExitStack

import pytest
from hypothesis import HealthCheck, settings

from planning.models import User
from planning.services.queue import dispatch, execution
from scripts.harness.processes import NotInstalledError, Server, clean_environment
from tests.support.site import example_semester, finished_run

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """As in the server. Otherwise the collector walks every module and test again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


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


@pytest.fixture(scope="session")
def after_first_start(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first-start") / "data"
    with Server(clean_environment(CVPWEB_DATA_DIR=folder)):
        pass
    return folder


@pytest.fixture
def migrated(environment, after_first_start):
    """An environment whose data folder has had its first start, which takes seconds. It has no account yet."""
    shutil.copytree(after_first_start, environment["CVPWEB_DATA_DIR"])
    return environment


@pytest.fixture
def server(start, migrated):
    return start(Server, migrated)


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
