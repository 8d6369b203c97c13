"""The front of merging and closing, on the sweeping and summing of the sessions front."""
