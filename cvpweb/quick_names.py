"""Looking a template's names up, such as `course.group.id`, without trying every attribute as a key first."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.template.base import FilterExpression, Variable
from django.template.smartif import TokenBase

_NOT_PLAIN = object  # Being callable, it sends the name to Django.


@lru_cache(maxsize=1024)
def _needs_django(kind: Any) -> bool:
    return issubclass(kind, Callable) or hasattr(kind, "__getitem__")  # type: ignore[arg-type]


class _Name(Variable):
    """Follows keys and attributes without the exceptions that Django raises on the way. The rest is left to it."""

    lookups: tuple[str, ...]

    def resolve(self, context: Any) -> Any:
        names = iter(self.lookups)
        first = next(names)
        for layer in reversed(context.dicts):
            if first in layer:
                value = layer[first]
                break
        else:
            return super().resolve(context)
        try:
            for name in names:
                if type(value) is dict:
                    value = value.get(name, _NOT_PLAIN)
                elif _needs_django(type(value)):  # type: ignore[arg-type]
                    return super().resolve(context)
                else:
                    value = getattr(value, name, _NOT_PLAIN)
        except ObjectDoesNotExist:
            return super().resolve(context)
        return super().resolve(context) if callable(value) else value


def _quicker_name(part: Any) -> Any:
    return _Name(part.var) if type(part) is Variable and part.lookups and not part.translate else part


def quicken_names(part: object) -> None:
    """Those in a node's own arguments, conditions and filters."""
    if isinstance(part, FilterExpression):
        part.var = _quicker_name(part.var)
        for _filter, arguments in part.filters:
            arguments[:] = [(is_name, _quicker_name(argument)) for is_name, argument in arguments]
    elif isinstance(part, TokenBase):
        quicken_names(vars(part))
    elif isinstance(part, dict | list | tuple):
        for inner in part.values() if isinstance(part, dict) else part:
            quicken_names(inner)
