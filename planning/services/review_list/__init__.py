"""Departments answer what is proposed, and approvers decide their requests."""
