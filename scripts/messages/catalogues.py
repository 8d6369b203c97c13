"""One language's files, and the JSON that a translator may work in instead."""

from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from scripts.messages.checking import compiled, faults, forms, is_translated, mismatch

# A date that moved would make every update a change.
_DATE = datetime(2026, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Language:
    root: Path
    code: str

    @property
    def source(self) -> Path:
        return self.root / "planning/locale" / self.code / "LC_MESSAGES/django.po"

    @property
    def binary(self) -> Path:
        return self.source.with_suffix(".mo")

    def read(self) -> Catalog:
        if not self.source.exists():
            return Catalog(self.code, header_comment="", project="cvpweb", revision_date=_DATE, fuzzy=False)
        with self.source.open("rb") as file:
            return read_po(file, abort_invalid=True)

    def updated(self, template: Catalog) -> Catalog:
        """A reworded message keeps its old translation as a fuzzy one, which is not shown."""
        catalog = self.read()
        catalog.update(template)
        catalog.creation_date = _DATE
        return catalog

    def write(self, catalog: Catalog) -> None:
        self.source.parent.mkdir(parents=True, exist_ok=True)
        with self.source.open("wb") as file:
            write_po(file, catalog, width=120, include_lineno=False, ignore_obsolete=True)
        self.binary.write_bytes(compiled(self.read()))

    def faults(self, template: Catalog) -> list[str]:
        return list(faults(self.read(), template, self.binary.read_bytes() if self.binary.exists() else b""))


def languages(root: Path) -> list[Language]:
    return [Language(root, file.parts[-3]) for file in sorted(root.glob("planning/locale/*/LC_MESSAGES/django.po"))]


def untranslated(catalog: Catalog) -> list[dict[str, Any]]:
    entries = []
    for message in catalog:
        if message.id and not is_translated(message):
            originals = forms(message.id)
            entry = {
                "id": originals[0],
                "plural": originals[1] if message.pluralizable else None,
                "context": message.context,
                "comments": message.auto_comments,
                "locations": sorted({place for place, _ in message.locations}),
                "similar": message.string if message.fuzzy else None,
            }
            blank = [""] * catalog.num_plurals if message.pluralizable else ""
            entries.append({key: value for key, value in entry.items() if value} | {"translation": blank})
    return entries


def shares(entries: list[dict[str, Any]], count: int) -> list[list[dict[str, Any]]]:
    """About equally long, and in order, so that the messages of one page stay together."""
    parts: list[list[dict[str, Any]]] = [[] for _ in range(count)]
    total, done = sum(len(entry["id"]) for entry in entries), 0
    for entry in entries:
        parts[(done + len(entry["id"]) // 2) * count // total].append(entry)
        done += len(entry["id"])
    return parts


def merge(catalog: Catalog, entries: list[dict[str, Any]]) -> list[str]:
    """Takes the sound translations, and says what is wrong with the others. One text may serve all plural forms."""
    refused = []
    for entry in entries:
        translations = forms(entry.get("translation"))
        if not any(translations):
            continue
        message = catalog.get(entry["id"], entry.get("context"))
        if message is None or not message.id:
            refused.append(f"obsolete: {entry['id']}")
            continue
        needed = catalog.num_plurals if message.pluralizable else 1
        if len(translations) == 1:
            translations *= needed
        if len(translations) != needed or not all(translations):
            refused.append(f"needs {needed} form(s): {entry['id']}")
        elif fault := mismatch(forms(message.id), translations):
            refused.append(f"{fault}: {entry['id']}")
        else:
            message.string = tuple(translations) if message.pluralizable else translations[0]
            message.flags.discard("fuzzy")
    return refused
