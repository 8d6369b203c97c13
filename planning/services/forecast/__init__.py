"""Keeping enrolment over time, and forecasting from it."""
