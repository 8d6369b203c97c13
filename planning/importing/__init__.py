"""From a table to sections, bounds, teachers or fronts."""
