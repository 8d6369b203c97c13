"""A template loader that gives Django's commonest nodes a short cut. The HTML is the same.

A table's cells are mostly plain text, whole numbers, fixed words and links. For each, Django would look up the
language, its number formats, the time zone or the routes again.
"""

from functools import lru_cache
from html import escape
from typing import Any

from django.template import Context, Template
from django.template.base import Node, VariableNode, render_value_in_context
from django.template.defaulttags import CycleNode, IfChangedNode, URLNode
from django.template.loader_tags import BlockNode, ExtendsNode, IncludeNode
from django.template.loaders import base, cached
from django.templatetags.i18n import TranslateNode
from django.templatetags.static import StaticNode
from django.urls import NoReverseMatch, get_script_prefix, get_urlconf, reverse
from django.utils.functional import cached_property
from django.utils.safestring import SafeString
from django.utils.translation import trans_real

from cvpweb.quick_names import quicken_names

_STAND_IN = 987_654_321
_WITH_STATE = (BlockNode, CycleNode, ExtendsNode, IfChangedNode)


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
        whole_page: Any = context.render_context.dicts[0]
        site = whole_page.get("site") or whole_page.setdefault("site", (get_urlconf(), get_script_prefix()))
        if plain and ":" not in name and (address := _address_format(name, len(numbers), site)):
            return address % tuple(numbers)
        return super().render(context)


class _StaticFile(StaticNode):
    @cached_property
    def _address(self) -> str:
        return super().render(Context())

    def render(self, context: Context) -> str:
        return self._address if context.autoescape else super().render(context)


class _Included(IncludeNode):
    """A part with a fixed name is looked up once. Unless its tags keep state, it needs no scope for that."""

    _part: Template | None = None

    def render(self, context: Context) -> SafeString:
        if self._part is None:
            assert context.template
            part = context.template.engine.get_template(self.template.var)
            self._keeps_state = bool(part.nodelist.get_nodes_by_type(_WITH_STATE))  # type: ignore[arg-type]
            self._part = part
        if self._keeps_state:
            return super().render(context)
        context.dicts.append({name: value.resolve(context) for name, value in self.extra_context.items()})
        try:
            return self._part.nodelist.render(context)
        finally:
            context.dicts.pop()


def _quicker_kind(node: Any) -> type[Node] | None:
    kind = type(node)
    if kind is VariableNode:
        return _Value
    if kind is URLNode and not (node.kwargs or node.asvar):
        return _Link
    if kind is StaticNode and not (node.varname or node.path.is_var or node.path.filters):
        return _StaticFile
    if kind is IncludeNode and not (node.isolated_context or node.template.is_var or node.template.filters):
        return None if node.template.var.startswith(".") else _Included
    if kind is TranslateNode and not (node.asvar or node.message_context or node.filter_expression.filters):
        return _FixedWords if node.filter_expression.var.lookups is None else None
    return None


class _Quickening(base.Loader):
    def get_template(self, template_name: str, skip: Any = None) -> Template:
        template = super().get_template(template_name, skip)
        for node in template.nodelist.get_nodes_by_type(Node):
            node.__class__ = _quicker_kind(node) or node.__class__
            if not isinstance(node, TranslateNode):  # It tells its variable to translate while it renders.
                quicken_names(vars(node))
        return template


class Loader(cached.Loader, _Quickening):
    """In this order, a template is changed once, before it is cached."""
