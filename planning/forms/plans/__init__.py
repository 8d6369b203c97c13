"""Choosing and adopting a plan."""
