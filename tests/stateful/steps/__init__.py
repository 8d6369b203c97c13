"""Each module here has a class `Steps`, made from `Term`. The test plays histories of all their rules together."""
