"""Sections, and the classes that they form when they are taught together."""
