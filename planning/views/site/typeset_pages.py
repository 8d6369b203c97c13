"""Typesetting a rendered page for a right-to-left reader, so that no template has to think of it.

Only what is read changes: text, labels and the numbers in numeric fields. Addresses, names and data do not.
"""

import re
from functools import cache
from html import escape, unescape

from planning.domain.common.dates import is_persian
from planning.domain.common.typesetting import own_digits, typeset

_ATTRIBUTES = r"""(?:[^>"']|"[^"]*"|'[^']*')*+"""
_PIECE = re.compile(
    rf"<(?P<verbatim>script|style|textarea|code|pre)\b.*?</(?P=verbatim)>|<!--.*?-->"
    r'|<p class="samples">.*?</p>'  # Cells of a file.
    # An option without a value sends its text.
    rf"|<option(?![^>]*\bvalue=){_ATTRIBUTES}>[^<]*"
    rf"|(?P<tag><[a-zA-Z/!]{_ATTRIBUTES}>)|(?P<text>[^<]+)",
    re.DOTALL,
)
_LABEL = re.compile(r'(\s(?:title|alt|aria-label|placeholder|data-confirm|data-label|data-too-large)=")([^"]+)')
_NUMERIC = re.compile(r'<input\b.*\s(?:type="number"|inputmode="(?:decimal|numeric)")', re.DOTALL)
_VALUE = re.compile(r'(\svalue=")([-\d.,%/]+)(?=")')


def typeset_page(page: str) -> str:
    text_of, tag_of = cache(_text), cache(_tag)

    def piece(match: re.Match[str]) -> str:
        if match["text"]:
            return text_of(match[0])
        return tag_of(match[0]) if match["tag"] and "=" in match[0] else match[0]

    return _PIECE.sub(piece, page)


def _text(html: str) -> str:
    if html.isspace():
        return html
    return escape(typeset(unescape(html))) if "&" in html else typeset(html)


def _tag(tag: str) -> str:
    tag = _LABEL.sub(lambda label: label[1] + _text(label[2]), tag)
    if not (is_persian() and _NUMERIC.match(tag)):
        return tag
    # A browser's number field takes and shows only the digits of the browser's own language.
    keys = "" if "inputmode=" in tag or 'min="-' in tag else ' inputmode="numeric"'
    tag = tag.replace(' type="number"', f' type="text"{keys} data-number')
    return _VALUE.sub(lambda value: value[1] + own_digits(value[2]), tag)
