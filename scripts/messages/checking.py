"""What can be wrong with a catalogue."""

import io
import re
from collections.abc import Iterator
from gettext import GNUTranslations

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo

_PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[-+#0-9.]*[sdfrg]|%\{[^}]*\}|\{\w*\}")
_TAG = re.compile(r"</?[a-zA-Z][^<>]*>")


def forms(text: object) -> list[str]:
    """The singular and plural forms of a message's original or of its translation."""
    return [str(form or "") for form in text] if isinstance(text, list | tuple) else [str(text or "")]


def is_translated(message: Message) -> bool:
    return all(forms(message.string)) and not message.fuzzy


def compiled(catalog: Catalog) -> bytes:
    file = io.BytesIO()
    write_mo(file, catalog)
    return file.getvalue()


def faults(catalog: Catalog, template: Catalog, binary: bytes) -> Iterator[str]:
    """`template` holds the messages that the code uses, and `binary` is the catalogue's compiled file."""
    for wanted in filter(lambda message: message.id, template):
        found = catalog.get(wanted.id, wanted.context)
        if found is None or forms(found.id) != forms(wanted.id) or not all(forms(found.string)):
            yield f"missing: {forms(wanted.id)[0]}"
        elif found.fuzzy:
            yield f"fuzzy: {forms(wanted.id)[0]}"
        elif fault := mismatch(forms(wanted.id), forms(found.string)):
            yield f"{fault}: {forms(wanted.id)[0]}"
    for message in [*catalog, *catalog.obsolete.values()]:
        if message.id and template.get(message.id, message.context) is None:
            yield f"obsolete: {forms(message.id)[0]}"
    if not binary or _contents(binary) != _contents(compiled(catalog)):
        yield "uncompiled: django.mo differs from django.po"


def mismatch(originals: list[str], translations: list[str]) -> str:
    """How translations differ from their originals in what the program depends on; empty if they do not."""
    for index, translation in enumerate(translations):
        # A singular may spell out its count, or show it as the plural does.
        models = originals if index == 0 and len(translations) > 1 else originals[-1:]
        if _placeholders(translation) not in map(_placeholders, models):
            return "differing placeholders"
        if _PLACEHOLDER.search(originals[-1]) and _has_bare_percent(translation) > _has_bare_percent(originals[-1]):
            return "a percent sign that is not doubled"
        if sorted(_TAG.findall(translation)) not in (sorted(_TAG.findall(model)) for model in models):
            return "differing markup"
    return ""


def _placeholders(text: str) -> tuple[set[str], list[str]]:
    """Named ones may move and repeat; the others are filled in order."""
    found = [each for each in _PLACEHOLDER.findall(text) if each != "%%"]
    named = {each for each in found if re.match(r"%[({]|\{\w", each)}
    return named, [each for each in found if each not in named]


def _has_bare_percent(text: str) -> bool:
    return "%" in _PLACEHOLDER.sub("", text)


def _contents(binary: bytes) -> dict[object, str]:
    """Without the header, which names the version of Babel."""
    return {key: text for key, text in vars(GNUTranslations(io.BytesIO(binary)))["_catalog"].items() if key}
