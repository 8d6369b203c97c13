"""Sliders, scenarios and studies."""
