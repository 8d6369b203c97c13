"""Finding merges and closings, and deciding about them."""
