"""The Celery app, set up from Django's settings."""

import os

from celery import Celery
from django.conf import settings

# Celery prefers these to anything that it is told, and on a shared machine they belong to some other program.
for _name in [name for name in os.environ if name.startswith("CELERY_")]:
    del os.environ[_name]

QUEUE = "cvpweb"
_TASKS_ON_A_CONNECTION = 1000

app = Celery("cvpweb", broker=settings.BROKER_URL or "memory://", include=["planning.services.queue.tasks"])
# The database, not Redis, knows which runs are due, so there is no result backend and no late acknowledgement.
app.conf.update(
    task_default_queue=QUEUE,
    task_ignore_result=True,
    task_publish_retry=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    # Otherwise every task connects to the database anew, which takes as long as a small run.
    CELERY_DB_REUSE_MAX=_TASKS_ON_A_CONNECTION,
)
