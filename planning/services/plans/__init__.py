"""Runs, their results, adoptions and reports."""
