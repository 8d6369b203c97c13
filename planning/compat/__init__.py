"""What releases up to 1.1.1 offered, and our own code no longer uses. Programs should use `planning.api`."""
