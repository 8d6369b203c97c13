"""A semester's classification and minimum sizes."""
