"""Formulas that were never calculated. The cell gets the formula's text, so that it is never read as a number."""

from collections import defaultdict

from planning.tables.sheet import Sheet

_NOTE_BYTES = 200


def without_result(formula: str = "") -> str:
    return "=" + (formula.removeprefix("of:").removeprefix("=")[:200] or "…")


class Placeholders:
    """Finds the false results of programs that cannot calculate, which store 0 or nothing for each formula."""

    def __init__(self, sheet: Sheet, *, all_doubtful: bool = False) -> None:
        """A column with any other result counts as calculated, unless the file asks to be recalculated."""
        self._sheet, self._all_doubtful = sheet, all_doubtful
        self._doubtful: dict[int, list[tuple[int, str]]] = defaultdict(list)
        self._calculated: set[int] = set()

    def note(self, number: int, column: int, formula: str, *, has_result: bool) -> None:
        if has_result:
            self._calculated.add(column)
        elif self._all_doubtful or column not in self._calculated:
            self._doubtful[column].append((number, without_result(formula)))
            self._sheet.budget.held_bytes += _NOTE_BYTES

    def replace(self) -> None:
        for column in self._doubtful.keys() - (set() if self._all_doubtful else self._calculated):
            for number, formula in self._doubtful[column]:
                self._sheet.put(number, column, formula)
            self._sheet.budget.check()
