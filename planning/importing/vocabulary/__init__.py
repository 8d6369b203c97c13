"""The words, numbers and records that every step of reading uses."""
