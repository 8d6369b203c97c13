"""Runs, results, adoptions and reports."""
