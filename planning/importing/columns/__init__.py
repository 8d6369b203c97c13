"""Suggesting which column holds what."""
