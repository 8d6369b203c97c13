"""What Redis can tell of the queue and the workers. Every call gives up within about a second."""

import time
from dataclasses import dataclass, field
from functools import lru_cache

from django.conf import settings
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from planning.services.queue.celery_app import QUEUE

TIMEOUT_SECONDS = 1
ANNOUNCE_EVERY_SECONDS = 1
_ANNOUNCEMENT_LIFE_SECONDS = 5
_WORKER_KEY = "cvpweb:worker:"
# A failure is cached for this long. Otherwise pages that wait for a frozen Redis would use up all threads.
_REST_AFTER_FAILURE_SECONDS = 2


@dataclass(frozen=True)
class BrokerStatus:
    reachable: bool
    waiting: int = 0
    workers: list[str] = field(default_factory=list)
    # Why it cannot be reached, such as a certificate that is not trusted.
    reason: str = ""


_failures: dict[str, tuple[float, BrokerStatus]] = {}


@lru_cache(maxsize=1)
def _client(url: str) -> Redis:
    """Its pool connects again by itself, after a fork or when Redis has been away."""
    return Redis.from_url(
        url,
        socket_timeout=TIMEOUT_SECONDS,
        socket_connect_timeout=TIMEOUT_SECONDS,
        retry=Retry(NoBackoff(), 0),
        decode_responses=True,
    )


def broker_status() -> BrokerStatus | None:
    """None when there is no broker, and runs are solved inside the web server."""
    if not settings.BROKER_URL:
        return None
    rest_until, failed = _failures.get(settings.BROKER_URL, (0, None))
    if failed and time.monotonic() < rest_until:
        return failed
    try:
        redis = _client(settings.BROKER_URL)
        keys = redis.scan_iter(f"{_WORKER_KEY}*", count=1000)
        return BrokerStatus(True, int(redis.llen(QUEUE)), sorted({key.removeprefix(_WORKER_KEY) for key in keys}))
    except RedisError as error:
        failed = BrokerStatus(False, reason=str(error))
        _failures[settings.BROKER_URL] = (time.monotonic() + _REST_AFTER_FAILURE_SECONDS, failed)
        return failed


def announce_worker(name: str) -> None:
    """Celery's own ping makes the caller wait out a timeout; a key that expires does not."""
    try:
        _client(settings.BROKER_URL).set(_WORKER_KEY + name, "", ex=_ANNOUNCEMENT_LIFE_SECONDS)
    except RedisError:
        return
