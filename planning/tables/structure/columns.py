"""One set of columns for blocks whose headers differ."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_col_to_name

from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import fold
from planning.domain.common.translation import gettext as _
from planning.tables.cells import Meaning
from planning.tables.limits import check_shape
from planning.tables.measures import basis_words, measure_of


@dataclass(frozen=True)
class _Column:
    header: str  # Unique.
    name: str  # As in the file; empty if it has none.
    row: int  # Of the header that brought it.
    position: int


class Columns:
    def __init__(self, meaning: Meaning) -> None:
        self._meaning = meaning
        self._columns: list[_Column] = []

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self._columns]

    def add(self, name: str, row: int, position: int) -> int:
        letter, taken = xl_col_to_name(position), self.headers
        header = name or f"({letter})"
        while header in taken:
            header = f"{header} [{letter}]"
        self._columns.append(_Column(header, name, row, position))
        check_shape(1, len(self._columns) - 1)
        return len(taken)

    def place(self, names: Sequence[str], used: Sequence[int], row: int) -> dict[int, int]:
        """For each used position under the header in `row`, its column: that of the same name, or else meaning."""
        known, places = list(enumerate(self._columns)), dict[int, int]()
        free: dict[object, list[int]] = {}
        for index, column in known:
            free.setdefault(_key(column.name) or column.position, []).append(index)
        for position in used:
            if same := free.get(_key(names[position]) or position):
                places[position] = same.pop(0)
        rest = {position: self._stands_for(names[position]) for position in used if position not in places}
        for position, meaning in rest.items():
            alike = [
                index
                for index, column in known
                if meaning and index not in places.values() and self._stands_for(column.name) == meaning
            ]
            if len(alike) == 1 and list(rest.values()).count(meaning) == 1:
                places[position] = alike[0]
        for position, index in places.items():
            _check_same_measure(self._columns[index], names[position], row)
        return {
            position: places[position] if position in places else self.add(names[position], row, position)
            for position in used
        }

    def _stands_for(self, name: str) -> str:
        return self._meaning(name) or self._meaning(name.partition("(")[0])


def _key(name: str) -> str:
    return fold(name) or name


def _check_same_measure(column: _Column, name: str, row: int) -> None:
    if not measure_of(column.name).agrees_with(measure_of(name)) or basis_words(column.name) != basis_words(name):
        raise PlanningError(
            _("Row %(row)s has the header “%(own)s” where row %(first)s has “%(header)s”, so their numbers cannot be "
              "added up. Give both in the same unit.")
            % {"row": row, "own": name, "first": column.row, "header": column.name}
        )  # fmt: skip
