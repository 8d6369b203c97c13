"""The search for the front of merging and closing: fewest students affected, most gain."""
