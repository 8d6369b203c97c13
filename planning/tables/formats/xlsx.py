"""Excel's workbooks since 2007."""

import posixpath
import re
from collections import defaultdict
from functools import lru_cache
from urllib.parse import unquote
from zipfile import ZipFile

from planning.tables.cells import Cell
from planning.tables.formats.formulas import Placeholders, without_result
from planning.tables.formats.number_formats import BUILT_IN, Shown, iso_moment, plain_number, shown_by
from planning.tables.formats.xml_stream import XmlReader
from planning.tables.limits import MAX_SHEETS, ReadLimits
from planning.tables.sheet import Sheet, Wanted

_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")
_ELEMENT_BYTES = 500


def read_xlsx(archive: ZipFile, wanted: Wanted, budget: ReadLimits) -> list[Sheet]:
    paths = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    folder, main = posixpath.split(_main_part(archive, paths, budget))

    def path_of(target: str) -> str:
        """A target is relative to the main part, unless it starts with a slash. Some programs omit that slash."""
        relative = posixpath.normpath(posixpath.join(folder, unquote(target))).lstrip("/").lower()
        return relative if relative in paths else target.lstrip("/").lower()

    def parse(reader: XmlReader, target: str) -> None:
        with archive.open(paths[path_of(target)]) as stream:
            reader.parse(stream)

    index, strings = _Index(budget), _Strings(budget)
    parse(index, main)
    parse(index, f"_rels/{main}.rels")
    links = {link["Id"]: (link["Type"].rpartition("/")[2], link["Target"]) for link in index.found["Relationship"]}
    parts = {"styles": "styles.xml", "sharedStrings": "sharedStrings.xml"}
    parts = {kind: target for kind, target in [*parts.items(), *links.values()] if path_of(target) in paths}
    for kind, reader in (("styles", index), ("sharedStrings", strings)):
        if kind in parts:
            parse(reader, parts[kind])
    if len(index.found["sheet"]) > MAX_SHEETS:
        raise ValueError
    sheets, styles = [], index.styles()
    for entry in index.found["sheet"]:
        kind, target = links.get(entry.get("id", ""), ("", ""))
        if kind == "worksheet":
            sheets.append(sheet := Sheet(entry["name"], budget, visible=entry.get("state", "visible") == "visible"))
            if wanted(sheet.name, sheet.visible):
                stale = index.says("calcPr", "fullCalcOnLoad")
                placeholders = Placeholders(sheet, all_doubtful=stale)
                parse(_Cells(sheet, strings.found, styles, placeholders), target)
                if stale or not index.found["calcPr"]:
                    placeholders.replace()
    return sheets


def _main_part(archive: ZipFile, paths: dict[str, str], budget: ReadLimits) -> str:
    """The package's own links name it. Excel calls it xl/workbook.xml, but any name is allowed."""
    package = _Index(budget)
    if "_rels/.rels" in paths:
        with archive.open(paths["_rels/.rels"]) as stream:
            package.parse(stream)
    targets = (link["Target"] for link in package.found["Relationship"] if link["Type"].endswith("/officeDocument"))
    return posixpath.normpath(next(targets, "xl/workbook.xml")).lstrip("/")


class _Index(XmlReader):
    """The few elements that matter in the workbook's list of sheets, its links and its styles."""

    def __init__(self, budget: ReadLimits) -> None:
        super().__init__(budget)
        self.found: dict[str, list[dict[str, str]]] = defaultdict(list)
        self._part = ""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self._part = name if self.depth == 2 else self._part
        in_place = (self._part, name) in (("numFmts", "numFmt"), ("cellXfs", "xf"), ("sheets", "sheet"))
        if in_place or name in ("Relationship", "workbookPr", "calcPr"):
            self.found[name].append(attributes)
            self.budget.held_bytes += _ELEMENT_BYTES + sum(60 + len(value) for value in attributes.values())

    def says(self, name: str, attribute: str) -> bool:
        return any(element.get(attribute) in _TRUE for element in self.found[name])

    def styles(self) -> dict[str, Shown]:
        codes = BUILT_IN | {int(entry["numFmtId"]): entry.get("formatCode", "") for entry in self.found["numFmt"]}
        from_1904 = self.says("workbookPr", "date1904")
        return {
            str(position): shown_by(codes.get(int(style.get("numFmtId", 0)), ""), from_1904)
            for position, style in enumerate(self.found["xf"])
        }


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


class _Strings(XmlReader):
    def __init__(self, budget: ReadLimits) -> None:
        super().__init__(budget)
        self.found: list[str] = []
        self._runs: list[str] = []
        self._phonetic = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.text.clear()
        self._phonetic |= name == "rPh"

    def end(self, name: str) -> None:
        if name == "t" and not self._phonetic:
            self._runs.append(run := self.take_text())
            self.budget.held_bytes += run.__sizeof__()
        elif name == "rPh":
            self._phonetic = False
        elif name == "si":
            self.found.append(_unescaped("".join(self._runs)))
            self.budget.held_bytes += 8
            self._runs.clear()


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), _column(letters)


class _Cells(XmlReader):
    """This sees millions of elements, so it takes them from the parser directly, the commonest first."""

    def __init__(self, sheet: Sheet, strings: list[str], styles: dict[str, Shown], placeholders: Placeholders) -> None:
        super().__init__(sheet.budget)
        self.sheet, self.strings, self.styles = sheet, strings, styles
        self.placeholders = placeholders
        self._number, self._column, self._hidden, self._phonetic = 0, -1, False, False
        self._cell: dict[str, str] = {}
        self._value = ""
        self._formula: str | None = None

    def on_start(self, name: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        name = self.local[name]
        if name == "c":
            self._cell, self._value, self._formula = attributes, "", None
            reference = attributes.get("r")
            self._column = _column(reference.rstrip("0123456789")) if reference else self._column + 1
        elif name in ("v", "t", "f"):
            self.text.clear()
        elif name == "row":
            self._number, self._column = int(attributes.get("r") or self._number + 1), -1
            self._hidden = attributes.get("hidden") in _TRUE or attributes.get("ht") == "0"
        elif name == "rPh":
            self._phonetic = True
        elif name == "col" and (attributes.get("hidden") in _TRUE or attributes.get("width") == "0"):
            self.sheet.hide_columns(int(attributes["min"]) - 1, int(attributes["max"]) - 1)
        elif name == "mergeCell" and ":" in attributes["ref"]:
            first, last = attributes["ref"].replace("$", "").split(":")
            self.sheet.merge(*_place(first), *_place(last))

    def on_end(self, name: str) -> None:
        self.depth -= 1
        name = self.local[name]
        if name == "v":
            self._value = "".join(self.text)
        elif name == "c":
            if self._formula is not None:
                self._end_formula(self._formula)
            elif self._value:
                self.sheet.put(self._number, self._column, self._read())
        elif name == "t" and not self._phonetic:
            self._value = (self._value + self.take_text())[:40_000]
        elif name == "f":
            self._formula = self.take_text()
        elif name == "row" and self._hidden:
            self.sheet.hide_row(self._number)
        elif name == "rPh":
            self._phonetic = False

    def _end_formula(self, formula: str) -> None:
        if self._value:
            self.sheet.put(self._number, self._column, self._read())
            has_result = self._value not in ("0", "0.0") or formula == "0"
            self.placeholders.note(self._number, self._column, formula, has_result=has_result)
        elif self._cell.get("t") != "str":  # There the result is an empty text.
            self.sheet.put(self._number, self._column, without_result(formula))

    def _read(self) -> Cell:
        kind, value = self._cell.get("t", "n"), self._value
        if kind == "n":
            try:
                return self.styles.get(self._cell.get("s", "0"), plain_number)(float(value))
            except ValueError:
                return value
        if kind == "s":
            return self.strings[int(value)]
        if kind == "b":
            return str(value in _TRUE)
        return iso_moment(value) if kind == "d" else _unescaped(value)
