"""Hand-outs, and the adopted plan on later enrolment."""
