"""What a plan means in what is taught, and how far the recommendation can be trusted."""
