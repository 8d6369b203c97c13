"""The web servers behind `start`: Waitress for one process, Gunicorn for several."""

# Each can hold 8 connections, and PostgreSQL allows 100 unless it is told otherwise.
_MOST_PROCESSES = 6


def processes_for(cores: int) -> int:
    """One to spare, so that no core stands idle while a process waits for the database."""
    return min(cores + 1, _MOST_PROCESSES)
