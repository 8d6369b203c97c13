class PlanningError(Exception):
    """Something that the user can mend. The message is written for them and is shown as it is."""
