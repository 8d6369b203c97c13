"""Handing runs to workers, and solving them there."""
