"""Merging small classes into other sections of their course, and closing them. Not part of the paper."""
