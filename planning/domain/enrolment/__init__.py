"""An adopted plan on later enrolment."""
