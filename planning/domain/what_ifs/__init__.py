"""Scenarios, and comparing their fronts."""
