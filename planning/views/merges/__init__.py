"""Merging and closing."""
