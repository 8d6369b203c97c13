"""Where enrolment will end."""
