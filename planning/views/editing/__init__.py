"""A semester's settings, classes, rates, bounds and weights."""
