"""The people in a section's cell for its teacher, which may hold several."""

import re
from functools import lru_cache

from planning.domain.model.teachers import is_named

# A semicolon inside brackets is part of a note.
_ONE_NAME = re.compile(r"(?:\([^)]*\)|\[[^]]*\]|[^;؛])+")
# “(P)” and “[Primary, 60%]” say what a person does in one section, and are no part of the name.
_ROLE = re.compile(r"(?<=.)(\[[^]]*\]|\((P|Primary)\))", re.IGNORECASE)


@lru_cache(maxsize=8192)
def names_in(text: str) -> tuple[str, ...]:
    """Without “Staff” and the like."""
    names = (" ".join(_ROLE.sub("", part).split()) for part in _ONE_NAME.findall(text))
    return tuple(filter(is_named, names))


def first_name_in(text: str) -> str:
    """A class is paid once, to this person. Empty if it names nobody."""
    return next(iter(names_in(text)), "")
