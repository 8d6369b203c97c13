"""Choosing a file, and matching its columns."""
