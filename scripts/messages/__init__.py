"""Keeps the translation catalogues in step with the code, without the gettext programs."""
