"""The institute's list of teachers."""
