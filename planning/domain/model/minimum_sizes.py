"""Minimum class sizes by level. A level is a value of the listing's `Level` column, or a range of course numbers."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, Self

from planning.domain.common import limits
from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import tidy, words
from planning.domain.common.money import format_number
from planning.domain.common.translation import gettext as _

MOST_RULES = 50
_NUMBER = re.compile(r"\d+")
_RANGE = re.compile(r"(\d+) ?(?:[-–—]|\.\.|to|تا) ?(\d*)|(\d+) ?\+", re.IGNORECASE)


class MinimumSize(NamedTuple):
    level: str
    students: int  # A class with fewer is small, so 0 exempts the level.

    @classmethod
    def parse(cls, text: str) -> Self:
        """From `LEVEL=N`."""
        level, sign, students = map(tidy, text.rpartition("="))
        if not sign:
            raise PlanningError(_("Write a minimum size as LEVEL=N, such as Graduate=5 or 1-99=15."))
        rule = cls(level, int(students) if re.fullmatch(r"\d{1,9}", students) else -1)
        check_minimum_sizes([rule])
        return rule

    def fits(self, level: str, code: str) -> bool:
        """A single number is a course number only where the section's level is not a number itself."""
        if level and _key(level) == _key(self.level):
            return True
        numbers, number = course_numbers(self.level), course_number(code)
        if numbers is None or number is None or (level.isdecimal() and self.level.isdecimal()):
            return False
        return numbers[0] <= number and (numbers[1] is None or number <= numbers[1])


@lru_cache(maxsize=1024)
def _key(level: str) -> tuple[str, ...]:
    """Equal whatever the case, spacing, punctuation, digits or letter forms."""
    parts = (str(int(word)) if word.isdecimal() else word for word in words(level))
    return tuple(parts) or (level,)


@lru_cache(maxsize=1024)
def course_numbers(level: str) -> tuple[int, int | None] | None:
    """The first and the last of a range such as `100-299` or `300+`. None if the level is a name."""
    if level.isdecimal():
        return int(level), int(level)
    if match := _RANGE.fullmatch(level):
        return int(match[1] or match[3]), int(match[2]) if match[2] else None
    return None


def course_number(code: str) -> int | None:
    match = _NUMBER.search(code[: limits.MAX_NAME_LENGTH])
    return int(match[0]) if match else None


def check_level(level: str) -> None:
    if not level.strip() or len(level) > limits.MAX_NAME_LENGTH:
        message = _("A minimum size needs a level of at most %(most)d characters, such as Graduate or 1-99.")
        raise PlanningError(message % {"most": limits.MAX_NAME_LENGTH})
    first, last = course_numbers(level) or (0, None)
    if last is not None and last < first:
        raise PlanningError(_("The course numbers “%(level)s” must run upwards.") % {"level": level})


def check_minimum_sizes(rules: Sequence[MinimumSize]) -> None:
    if len(rules) > MOST_RULES:
        raise PlanningError(_("There can be at most %(most)d minimum sizes.") % {"most": MOST_RULES})
    seen = set()
    for level, students in rules:
        check_level(level)
        if not 0 <= students <= limits.MAX_STUDENTS:
            message = _("The minimum size for “%(level)s” must be a whole number from 0 to %(most)s.")
            raise PlanningError(message % {"level": level, "most": format_number(limits.MAX_STUDENTS)})
        if (key := course_numbers(level) or _key(level)) in seen:
            raise PlanningError(_("The level “%(level)s” has two minimum sizes.") % {"level": level})
        seen.add(key)
