"""Hand-outs and today's enrolment."""
