"""What the review says about a listing that has been read."""
