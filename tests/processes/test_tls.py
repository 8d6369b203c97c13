"""A real nginx with the configuration that the docs give, and a real Redis, both with TLS."""

import re
import ssl

import pytest
import trustme

from scripts.environment import ROOT
from scripts.harness.client import PASSWORD, Client
from scripts.harness.processes import Nginx, Postgres, Redis, Server, Worker, free_port, wait_for
from tests.support.builders import csv_of
from tests.support.live import FINISHED_ONCE, Site


@pytest.fixture
def authority(tmp_path):
    made = trustme.CA()
    made.cert_pem.write_to_path(tmp_path / "ca.pem")
    made.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "server.pem")
    return made


def documented_nginx(port, upstream, certificate):
    text = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/deployment.md").read_text(), re.DOTALL)[1]
    text = text.replace("listen 443", f"listen 127.0.0.1:{port}").replace("http://127.0.0.1:8000", upstream)
    return re.sub(r"/etc/ssl/\S+(?=;)", str(certificate), text)


def test_behind_two_proxies(start, environment, tmp_path, authority):
    environment |= {"CVPWEB_HTTPS": "true", "CVPWEB_PROXIES": "2", "CVPWEB_PROCESSES": "2"}
    server = start(Server, environment | {"CVPWEB_DATABASE_URL": start(Postgres).new_database()})
    port = free_port()
    start(Nginx, documented_nginx(port, server.url, tmp_path / "server.pem"), tmp_path)
    url, tls = f"https://127.0.0.1:{port}", ssl.create_default_context(cafile=tmp_path / "ca.pem")

    def visitor(address):
        """The outer proxy is played by the header that it would send to nginx."""
        return Client(url, {"Origin": url, "X-Forwarded-For": address}, tls)

    administrator = visitor("[2001:db8::1]:5000")
    administrator.create_administrator(server.setup_path)
    assert "<code>2001:db8::1</code>" in administrator.get("/status/").text
    # More than the 1 MB that nginx takes by default.
    large = csv_of(*(f"{'C' * 90}{row},3,2,1,1,4,100,10,0" for row in range(10))) + b"\n" * 1_500_000
    assert administrator.start_upload("Large", large).status == 200

    guesser = visitor("192.0.2.1")
    guesser.get("/login/")
    for _guess in range(5):
        guesser.post("/login/", {"username": "admin", "password": "wrong"})
    assert guesser.post("/login/", {"username": "admin", "password": PASSWORD}).status == 429
    assert visitor("192.0.2.2, 192.0.2.1").log_in().status == 429
    assert [visitor(address).log_in().path for address in ("192.0.2.2:5000", "unknown")] == ["/", "/"]
    assert "Traceback" not in server.output


def test_the_worker_and_the_server_trust_the_same_redis(start, environment, tmp_path, authority):
    redis = start(Redis, certificate=tmp_path / "server.pem")
    trusting = f"{redis.url}?ssl_cert_reqs=CERT_REQUIRED&ssl_ca_certs={tmp_path / 'ca.pem'}"
    another = start(Redis)
    environment |= {"CVPWEB_BROKER_URL": trusting, "CELERY_BROKER_URL": another.url}
    environment |= {"CELERY_BROKER_READ_URL": another.url, "CELERY_RESULT_BACKEND": "nonsense://"}
    site = Site(start(Server, environment), environment)
    site.start_quick_run()
    wait_for(lambda: "Messages waiting: 1" in site.client.get("/status/").text, "the message")

    class Refused(Worker):
        def is_ready(self):
            return re.search("Cannot connect to rediss.*certificate verify failed", self.output)

    refused = start(Refused, environment | {"CVPWEB_BROKER_URL": redis.url})
    assert re.search("the worker waits for it.*certificate verify failed", refused.output)
    refused.kill()
    start(Worker, environment)
    assert site.outcome() == FINISHED_ONCE
