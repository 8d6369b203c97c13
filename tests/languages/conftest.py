import pytest
from django.test import Client

from planning.services.site.languages import speaking


@pytest.fixture
def persian():
    with speaking("fa"):
        yield


@pytest.fixture
def persian_web(user):
    client = Client(headers={"Accept-Language": "fa-IR,fa;q=0.9,en;q=0.5"})
    client.force_login(user)
    return client
