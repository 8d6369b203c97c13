"""Scenarios, and the cost of the rules."""
