"""Money, text, dates, limits and errors, which everything else uses."""
