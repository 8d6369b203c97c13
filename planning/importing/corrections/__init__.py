"""Laying people's corrections over a listing while it is read."""
