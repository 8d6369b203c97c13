"""The dashboard, and the pages of limited accounts."""
