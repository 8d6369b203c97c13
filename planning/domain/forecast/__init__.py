"""Where enrolment will end, learnt from the institute's own past terms."""
