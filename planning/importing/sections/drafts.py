"""A section while it is being read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from planning.domain.classes.sections import Section
from planning.domain.common.fields import Field
from planning.importing.vocabulary.reading import Rounding
from planning.tables.cells import Cell, cell_text
from planning.tables.problems import CellProblem


@lru_cache(maxsize=1024)
def _interned(message: str) -> str:
    """One object for equal messages, to save memory: each also holds its untranslated text and arguments."""
    return message


@dataclass(slots=True)
class SectionDraft:
    """A fault only becomes a problem once the section's class is known: a full-size one needs no fee."""

    rows: list[int]
    cells: list[Cell]  # Of the first row.
    headers: list[str]
    columns: Mapping[Field, str]
    section: Section = field(init=False)
    faults: dict[Field, CellProblem] = field(default_factory=dict)
    disagreements: list[CellProblem] = field(default_factory=list)  # In its further rows.
    stated_bands: tuple[int | None, int | None] = (None, None)  # By the band column, and by the group ID.
    roundings: tuple[Rounding, ...] = ()

    def cell(self, header: str) -> Cell:
        return self.cells[self.headers.index(header)]

    def text(self, field: Field) -> str:
        return cell_text(self.cell(self.columns[field])) if field in self.columns else ""

    def report(self, field: Field, message: str) -> None:
        message = _interned(message)
        column = self.columns.get(field, field.label)
        self.faults.setdefault(field, CellProblem(self.rows[0], column, self.text(field), message))
