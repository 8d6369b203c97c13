"""Working a value out once for each object."""

import functools
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeVar

Value = TypeVar("Value")


class cached_property(functools.cached_property[Value]):
    """Without the lock that Python 3.11 shares among all objects, behind which one person would wait for another."""

    def __init__(self, make: Callable[[Any], Value]) -> None:
        super().__init__(make)
        self.lock = nullcontext()
