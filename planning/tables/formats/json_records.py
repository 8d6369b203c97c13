"""A JSON array of records, alone or under one key, or one record on each line. The keys become the header."""

import json
import re
from collections.abc import Iterator
from typing import Any

from planning.domain.common.errors import PlanningError
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Cell, cell_text
from planning.tables.formats.number_formats import plain_number
from planning.tables.limits import ReadLimits, check_shape
from planning.tables.sheet import Sheet

JSON_START = re.compile(r'\s*(\[\s*[{\[\]]|\{\s*["}])')
_SPACE = re.compile(r"\s*")
# Estimated bytes for a parsed object or array, and for a value in one.
_CONTAINER_BYTES, _VALUE_BYTES = 200, 70


def read_json_records(text: str, limits: ReadLimits) -> Sheet:
    parsed_bytes = _CONTAINER_BYTES * (text.count("{") + text.count("[")) + _VALUE_BYTES * text.count(",")
    limits.held_bytes += parsed_bytes
    limits.check()
    sheet, columns = Sheet("", limits), dict[str, int]()
    sheet.add_row(1, [])
    try:
        for number, record in enumerate(_records(list(_documents(text))), start=2):
            for key, value in record.items():
                if key not in columns:
                    check_shape(1, len(columns) + 1)
                    sheet.put(1, columns.setdefault(key, len(columns)), _cell(key))
                sheet.put(number, columns[key], _cell(value))
            if not number % 1000:
                limits.check()
    except json.JSONDecodeError as error:
        message = _("This file is JSON, but is damaged or cut short at line %(line)d, character %(column)d.")
        raise PlanningError(message % {"line": error.lineno, "column": error.colno}) from None
    except RecursionError:
        raise _no_records() from None
    limits.held_bytes -= parsed_bytes
    limits.check()
    return sheet


def _documents(text: str) -> Iterator[Any]:
    # Whole numbers stay text, so that a long ID keeps its digits.
    decoder, end = json.JSONDecoder(parse_int=str, strict=False), 0
    while (space := _SPACE.match(text, end)) and space.end() < len(text):
        document, end = decoder.raw_decode(text, space.end())
        yield document


def _records(documents: list[Any]) -> list[dict[str, Any]]:
    found = list(_arrays_of_records(documents if len(documents) > 1 else documents[0]))
    if len(found) != 1:
        raise _no_records()
    return found[0]


def _arrays_of_records(value: Any) -> Iterator[list[dict[str, Any]]]:
    if isinstance(value, dict):
        for inner in value.values():
            yield from _arrays_of_records(inner)
    elif isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
        yield value


def _no_records() -> PlanningError:
    return PlanningError(
        _("This file is JSON, but not one array of records. Export one record for each section, or use a CSV file.")
    )


def _cell(value: Any) -> Cell:
    """A list, such as a section's teachers, becomes one cell with a line for each item."""
    if isinstance(value, list):
        return "\n".join(cell_text(_cell(item)) for item in value)
    if isinstance(value, dict):
        return " ".join(cell_text(_cell(item)) for item in value.values())
    if isinstance(value, float):
        return plain_number(value)
    # An escape may stand for half a character.
    return "" if value is None else str(value).encode(errors="replace").decode()
