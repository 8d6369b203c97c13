"""Finding the messages that the code and the templates mark."""

import io
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import DEFAULT_KEYWORDS, extract
from django.utils.translation.template import templatize

_KEYWORDS = DEFAULT_KEYWORDS | {
    "gettext_lazy": None,
    "gettext_noop": None,
    "ngettext_lazy": DEFAULT_KEYWORDS["ngettext"],
    "pgettext_lazy": DEFAULT_KEYWORDS["pgettext"],
}
# Commands always speak English.
_LEFT_OUT = ("cvpweb/serving/management/", "planning/management/", "planning/migrations/")


def extracted(root: Path) -> Catalog:
    catalog = Catalog()
    for place, source in _sources(root):
        for _, message, comments, context in extract(
            "python", io.BytesIO(source.encode()), _KEYWORDS, ["Translators:"]
        ):
            catalog.add(message, locations=[(place, 0)], auto_comments=comments, context=context)
    return catalog


def _sources(root: Path) -> Iterator[tuple[str, str]]:
    files = [*root.glob("planning/**/*.py"), *root.glob("templates/**/*.html"), *root.glob("templates/**/*.txt")]
    for place in sorted(file.relative_to(root).as_posix() for file in files):
        if place.startswith(_LEFT_OUT):
            continue
        source = (root / place).read_text(encoding="utf-8")
        if not place.endswith(".py"):
            # Python's tokenizer would object to a template's indentation.
            source = "\n".join(line.strip() for line in templatize(source, origin=place).splitlines())
        yield place, source
