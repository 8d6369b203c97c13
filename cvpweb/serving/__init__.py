"""The web servers behind `start`: Waitress for one process, Gunicorn for several."""
