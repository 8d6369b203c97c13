"""The tables of a web page, one below the other, as Excel opens them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from lxml import etree

from planning.tables.cells import cell_text
from planning.tables.limits import MAX_COLUMNS, ReadLimits
from planning.tables.sheet import LAST_ROW, Sheet

_CHUNK = 64 * 1024
_DEEPEST = 20
_HIDDEN = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", re.IGNORECASE)
_TEXT_INPUTS = ("text", "number")
_BREAKS = {"br", "p", "div", "li", "hr"}
# A raised figure is a footnote's mark: 6¹ is not 61.
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def read_web_page(text: str, budget: ReadLimits) -> Sheet:
    page = _Page(budget)
    # The stubs ask a target to take bytes and comments, which lxml does not.
    parser = etree.HTMLParser(target=page, encoding="utf-8", no_network=True, huge_tree=True)  # type: ignore[arg-type]
    content = text.encode(errors="replace")
    for start in range(0, len(content), _CHUNK):
        parser.feed(content[start : start + _CHUNK])
        budget.check()
    parser.close()
    return page.tables[0].sheet


def _is_hidden(attributes: Mapping[str, str]) -> bool:
    return bool(attributes) and ("hidden" in attributes or bool(_HIDDEN.search(attributes.get("style", ""))))


def _span(attributes: Mapping[str, str], name: str) -> int:
    digits = re.match(r"\s*([0-9]{1,5})", attributes[name]) if name in attributes else None
    return max(1, int(digits[1])) if digits else 1


@dataclass
class _Table:
    sheet: Sheet
    hidden: bool = False
    hidden_group: bool = False
    hidden_row: bool = False
    number: int = 0
    column: int = 0
    described_columns: int = 0
    cell: Mapping[str, str] | None = None
    text: list[str] = field(default_factory=list)
    covered_until: dict[int, int] = field(default_factory=dict)  # For each column, the last row that a span takes.
    open_spans: list[tuple[int, int, int]] = field(default_factory=list)  # Top, left and right, for a rowspan of 0.
    inner: list[tuple[int, Sheet]] = field(default_factory=list)  # The tables in this row's cells, by column.

    def start_cell(self, attributes: Mapping[str, str]) -> None:
        self.end_cell()
        self.number, self.cell = self.number or 1, attributes
        while self.covered_until.get(self.column, 0) >= self.number:
            self.column += 1

    def end_cell(self) -> None:
        if self.cell is None:
            return
        text = "".join(self.text).strip()
        self.sheet.put(self.number, self.column, text)
        bottom, right = self.number + _span(self.cell, "rowspan") - 1, self.column + _span(self.cell, "colspan") - 1
        if re.match(r"\s*0+(?!\d)", self.cell.get("rowspan", "")):
            bottom = LAST_ROW
            self.open_spans.append((self.number, self.column, right))
        else:
            self.sheet.merge(self.number, self.column, bottom, right)
        if bottom > self.number:
            self.covered_until |= dict.fromkeys(range(self.column, min(right + 1, MAX_COLUMNS)), bottom)
        if text and _is_hidden(self.cell):
            self.sheet.hide_columns(self.column, right)
        self.column, self.cell, self.text = right + 1, None, []

    def end_row(self) -> None:
        self.end_cell()
        # A table inside a record lists such things as its meetings. Elsewhere the outer table only lays out the page.
        is_record = sum(cell != "" for cell in self.sheet.rows.get(self.number, ())) > 1
        for column, inner in self.inner if is_record else ():
            own = self.sheet.rows[self.number][column : column + 1]
            texts = (cell_text(cell) for cells in (own, *inner.rows.values()) for cell in cells if cell != "")
            self.sheet.put(self.number, column, " ".join(texts))
            self.sheet.budget.rows -= len(inner.rows)
        if self.hidden or self.hidden_group or self.hidden_row:
            self.sheet.hide_row(self.number)
        for _column, inner in () if is_record else self.inner:
            self.append(inner)
        self.column, self.inner = 0, []

    def end_group(self) -> None:
        """Ends a <tbody> or the like, and with it each cell whose rowspan is 0."""
        self.end_row()
        for top, left, right in self.open_spans:
            self.sheet.merge(top, left, self.number, right)
        self.open_spans, self.covered_until = [], {}

    def append(self, inner: Sheet) -> None:
        shift = next(reversed(self.sheet.rows), 0)
        last = max(inner.rows, default=0)
        self.sheet.rows |= {number + shift: cells for number, cells in inner.rows.items()}
        self.sheet.hidden_rows |= {number + shift for number in inner.hidden_rows}
        self.sheet.hidden_columns |= inner.hidden_columns
        self.sheet.strays += inner.strays
        for top, left, bottom, right in inner.merged:
            self.sheet.merge(top + shift, left, min(bottom, last) + shift, right)
        self.number = max(self.number, shift + last)


class _Select:
    """A list to choose from shows what is selected, or else its first option."""

    def __init__(self, *, several: bool) -> None:
        self._several = several
        self._shown: list[list[str]] = []
        self._current: list[str] | None = None

    def start_option(self, attributes: Mapping[str, str]) -> None:
        is_default = not (self._several or self._shown or "disabled" in attributes)
        self._current = [] if "selected" in attributes or is_default else None
        if self._current is not None:
            self._shown = self._shown if self._several else []
            self._shown.append(self._current)

    def add(self, text: str) -> None:
        if self._current is not None:
            self._current.append(text)

    def shown(self) -> str:
        return "\n".join("".join(texts).strip() for texts in self._shown)


class _Page:
    """The parser's target. The page itself is the outermost table."""

    def __init__(self, budget: ReadLimits) -> None:
        self._budget = budget
        self.tables = [_Table(Sheet("", budget))]
        self._select: _Select | None = None
        self._skipped = self._raised = 0  # How deep inside a script or a hidden part of a cell, and inside <sup>.

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        table = self.tables[-1]
        if self._skipped:
            self._skipped += 1
        elif tag in ("td", "th"):
            self._select = None  # One that was never closed.
            table.start_cell(attributes)
        elif tag in ("tr", "caption"):
            table.end_row()
            table.number, table.hidden_row = table.number + 1, _is_hidden(attributes)
            if tag == "caption":
                table.start_cell({})
        elif tag == "table":
            if len(self.tables) > _DEEPEST:
                raise ValueError
            self.tables.append(_Table(Sheet("", self._budget), hidden=table.hidden or _is_hidden(attributes)))
        elif tag in ("tbody", "thead", "tfoot"):
            table.end_group()
            table.hidden_group = _is_hidden(attributes)
        elif tag == "col":
            first = table.described_columns
            table.described_columns += _span(attributes, "span")
            if _is_hidden(attributes):
                table.sheet.hide_columns(first, table.described_columns - 1)
        elif tag == "select" and not _is_hidden(attributes):
            self._select = _Select(several="multiple" in attributes)
        elif tag == "option" and self._select:
            self._select.start_option(attributes)
        elif tag == "input" and attributes.get("type", "text").lower() in _TEXT_INPUTS and not _is_hidden(attributes):
            self.data(attributes.get("value", ""))
        elif tag in ("script", "style", "template", "datalist") or (table.cell is not None and _is_hidden(attributes)):
            self._skipped = 1
        elif tag in _BREAKS:
            table.text.append("\n" * (table.cell is not None))
        elif tag == "sup":
            self._raised += 1

    def end(self, tag: str) -> None:
        if self._skipped:
            self._skipped -= 1
        elif tag in ("td", "th"):
            self.tables[-1].end_cell()
        elif tag == "table" and len(self.tables) > 1:
            inner = self.tables.pop()
            inner.end_group()
            outer = self.tables[-1]
            if outer.cell is None:
                outer.append(inner.sheet)
            elif inner.sheet.rows:
                outer.inner.append((outer.column, inner.sheet))
                self._budget.held_bytes += 1500
        elif tag in ("tbody", "thead", "tfoot"):
            self.tables[-1].end_group()
        elif tag == "select" and self._select:
            shown, self._select = self._select.shown(), None
            self.data(shown)
        elif tag == "sup":
            self._raised -= 1

    def data(self, text: str) -> None:
        if self._select:
            self._select.add(text)
        elif self.tables[-1].cell is not None and not self._skipped:
            text = text.replace("\n", " ")  # Only <br> and the like break a line.
            self.tables[-1].text.append(text.translate(_RAISED) if self._raised else text)

    def close(self) -> None:
        while len(self.tables) > 1:
            self._skipped = 0
            self.end("table")
        self.tables[0].end_group()
