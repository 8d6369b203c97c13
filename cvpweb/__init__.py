"""The Django project: settings, routes, the Celery app and the command."""

__version__ = "1.1.1"
