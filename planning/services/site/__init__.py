"""Accounts, languages, backups and the upkeep of the server."""
