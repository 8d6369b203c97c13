"""Files of past terms: each section's students on several dates."""
