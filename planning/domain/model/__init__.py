"""The planning model: groups, classes, bounds, rules, plans, and a run's stored inputs."""
