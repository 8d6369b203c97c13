"""Logging in, languages, history, errors and the status of the server."""
