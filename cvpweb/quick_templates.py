"""A template loader that gives Django's commonest nodes a short cut. The HTML is the same.

A table's cells are mostly plain text, whole numbers, fixed words and links. For each, Django would look up the
language, its number formats, the time zone or the routes again, and try every attribute as a key first.
"""

from collections.abc import Callable
from functools import lru_cache
from html import escape
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.template import Context, Template
from django.template.base import FilterExpression, Node, Variable, VariableNode, render_value_in_context
from django.template.defaulttags import URLNode
from django.template.loaders import base, cached
from django.template.smartif import TokenBase
from django.templatetags.i18n import TranslateNode
from django.templatetags.static import StaticNode
from django.urls import NoReverseMatch, get_script_prefix, get_urlconf, reverse
from django.utils.functional import cached_property
from django.utils.safestring import SafeString
from django.utils.translation import trans_real

_STAND_IN = 987_654_321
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


def _quicken_names(part: object) -> None:
    """Those in a node's own arguments, conditions and filters."""
    if isinstance(part, FilterExpression):
        part.var = _quicker_name(part.var)
        for _filter, arguments in part.filters:
            arguments[:] = [(is_name, _quicker_name(argument)) for is_name, argument in arguments]
    elif isinstance(part, TokenBase):
        _quicken_names(vars(part))
    elif isinstance(part, dict | list | tuple):
        for inner in part.values() if isinstance(part, dict) else part:
            _quicken_names(inner)


class _Value(VariableNode):
    def render(self, context: Context) -> str:
        value = self.filter_expression.resolve(context)
        kind = type(value)
        if kind is str and context.autoescape:
            return escape(value)
        # Whole numbers have no separators, since USE_THOUSAND_SEPARATOR is off.
        if kind is SafeString or kind is int:
            return str(value)
        return render_value_in_context(value, context)


class _FixedWords(TranslateNode):
    _said: tuple[object, str] = (None, "")

    def render(self, context: Context) -> str:
        catalogue, (said_from, words) = trans_real.catalog(), self._said
        if said_from is not catalogue:
            words = super().render(context)
            self._said = catalogue, words
        return words


@lru_cache(maxsize=1024)
def _address_format(name: str, arguments: int, _site: tuple[object, ...]) -> str | None:
    """The route's address with %d for each argument, found by reversing it for a number that stands out."""
    try:
        address = escape(reverse(name, args=[_STAND_IN] * arguments))
    except NoReverseMatch:
        return None
    return (
        address.replace("%", "%%").replace(str(_STAND_IN), "%d") if address.count(str(_STAND_IN)) == arguments else None
    )


class _Link(URLNode):
    def render(self, context: Context) -> str:
        name, *numbers = (part.resolve(context) for part in (self.view_name, *self.args))
        plain = context.autoescape and all(type(number) is int and 0 < number < _STAND_IN for number in numbers)
        site = (get_urlconf(), get_script_prefix())
        if plain and ":" not in name and (address := _address_format(name, len(numbers), site)):
            return address % tuple(numbers)
        return super().render(context)


class _StaticFile(StaticNode):
    @cached_property
    def _address(self) -> str:
        return super().render(Context())

    def render(self, context: Context) -> str:
        return self._address if context.autoescape else super().render(context)


def _quicker_kind(node: Any) -> type[Node] | None:
    kind = type(node)
    if kind is VariableNode:
        return _Value
    if kind is URLNode and not (node.kwargs or node.asvar):
        return _Link
    if kind is StaticNode and not (node.varname or node.path.is_var or node.path.filters):
        return _StaticFile
    if kind is TranslateNode and not (node.asvar or node.message_context or node.filter_expression.filters):
        return _FixedWords if node.filter_expression.var.lookups is None else None
    return None


class _Quickening(base.Loader):
    def get_template(self, template_name: str, skip: Any = None) -> Template:
        template = super().get_template(template_name, skip)
        for node in template.nodelist.get_nodes_by_type(Node):
            node.__class__ = _quicker_kind(node) or node.__class__
            if not isinstance(node, TranslateNode):  # It tells its variable to translate while it renders.
                _quicken_names(vars(node))
        return template


class Loader(cached.Loader, _Quickening):
    """In this order, a template is changed once, before it is cached."""
