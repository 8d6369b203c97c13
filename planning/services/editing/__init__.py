"""Changing a semester: its settings, sections, classes, rates, bounds and weights."""
