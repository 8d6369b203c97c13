"""The Django project: settings, routes, the Celery app and the command."""

# Importing it also makes the released paths under `cvpweb` work.
import planning  # noqa: F401

__version__ = "1.2.0"
