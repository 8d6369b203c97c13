"""A semester's settings, sections, rates, bounds and weights."""
