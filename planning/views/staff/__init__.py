"""The teachers' list."""
