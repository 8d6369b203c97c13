"""What a plan earns and costs."""
