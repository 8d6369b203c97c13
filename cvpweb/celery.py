"""Where `celery -A cvpweb` finds the app."""

import os

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cvpweb.settings")

from planning.services.queue.celery_app import app

__all__ = ["app"]
