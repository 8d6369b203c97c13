"""Planning a semester's small classes. `planning.api` is the part for other programs."""

from planning.compat import finder

finder.install()
