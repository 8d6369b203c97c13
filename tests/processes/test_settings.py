import ssl
import stat
from pathlib import Path

import kombu
import pytest
import redis

from cvpweb import variables
from cvpweb.serving.management.commands import start as start_command
from tests.support.commands import cvpweb


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("RUN_TIME_LIMIT", "5m", lambda: variables.seconds("RUN_TIME_LIMIT", 300)),
        ("HTTPS", "ture", lambda: variables.switch("HTTPS")),
        ("TIME_ZONE", "Tehran", lambda: variables.time_zone("UTC")),
        ("LANGUAGE", "farsi", variables.language),
        ("DATABASE_URL", "foo", variables.database),
        ("BROKER_URL", "localhost:6379", variables.broker_url),
        ("BROKER_URL", "redis://host/zero", variables.broker_url),
        ("BROKER_URL", "redis://host/0?ssl_cert_reqs=required", variables.broker_url),
        ("BROKER_URL", "redis://host/0?socket_timeout=3", variables.broker_url),
        ("BROKER_URL", "rediss://host/0?heartbeat=3", variables.broker_url),
        ("BROKER_URL", "rediss://host/0?ssl_cert_reqs=maybe", variables.broker_url),
        ("BROKER_URL", "rediss://host/0?ssl_ca_cert=ca.pem", variables.broker_url),
        ("BROKER_URL", "rediss://host/0?ssl_ca_certs=missing.pem", variables.broker_url),
        ("PROXIES", "-1", lambda: variables.count("PROXIES", 0)),
        ("ALLOWED_HOSTS", "https://plans.example.edu", variables.host_names),
        ("ALLOWED_HOSTS", "plans.example.edu:8443", variables.host_names),
    ],
)
def test_a_senseless_value_is_named(monkeypatch, name, value, read):
    monkeypatch.setenv(f"CVPWEB_{name}", value)
    with pytest.raises(SystemExit, match=f"CVPWEB_{name} must be"):
        read()


def test_a_new_database_is_private_and_said_to_be_empty(environment):
    folder = Path(environment["CVPWEB_DATA_DIR"])
    folder.mkdir(mode=0o755)
    assert "The database is empty" in cvpweb(environment, "reset_password", "admin").stderr
    assert stat.S_IMODE((folder / "cvpweb.sqlite3").stat().st_mode) == 0o600


def test_the_version_is_our_own(environment):
    assert cvpweb(environment, "--version").stdout.startswith("cvpweb ")


@pytest.mark.parametrize(
    ("given", "database", "verified"),
    [
        ("rediss://:p%40ss@host:6380", "0", True),
        ("rediss://:p%40ss@host:6380/2?ssl_cert_reqs=CERT_REQUIRED", "2", True),
        ("rediss://:p%40ss@host:6380?db=3&ssl_cert_reqs=required&ssl_check_hostname=1", "3", True),
        ("rediss://:p%40ss@host:6380/0?ssl_cert_reqs=CERT_NONE", "0", False),
        ("rediss://:p%40ss@host:6380/0?ssl_cert_reqs=None", "0", False),
    ],
)
def test_celery_and_redis_read_an_address_alike(monkeypatch, given, database, verified):
    monkeypatch.setenv("CVPWEB_BROKER_URL", given)
    for_celery = kombu.Connection(variables.broker_url())
    for_redis = redis.ConnectionPool.from_url(variables.broker_url()).make_connection()
    wanted = ("p@ss", database, ssl.CERT_REQUIRED if verified else ssl.CERT_NONE, verified)
    assert (for_redis.password, str(for_redis.db), for_redis.cert_reqs, for_redis.check_hostname) == wanted
    tls = for_celery.ssl
    assert (for_celery.password, for_celery.virtual_host, tls["ssl_cert_reqs"], tls["ssl_check_hostname"]) == wanted


def test_a_host_with_a_port_is_named(environment):
    started = cvpweb(environment | {"CVPWEB_HOST": "127.0.0.1:8000"}, "start", "--no-browser", "--port", "0")
    assert "CVPWEB_HOST must be an address of this computer" in started.stderr


@pytest.mark.parametrize(
    ("chosen", "processes"),
    [({}, 1), ({"WEB_PROCESSES": 6}, 6), ({"LISTEN_HOST": "0.0.0.0"}, 4), ({"PROXY_COUNT": 1, "WEB_PROCESSES": 1}, 1)],
)
def test_a_laptop_gets_one_process_and_a_server_several(settings, monkeypatch, chosen, processes):
    monkeypatch.setattr(start_command, "usable_cores", lambda: 3)
    for name, value in chosen.items():
        setattr(settings, name, value)
    assert start_command.web_processes() == processes
