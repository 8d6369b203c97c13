"""Laying out anything that has one cell for each group: a table for each category, bands down and degrees across."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from planning.domain.model.scheme import Group, Scheme


@dataclass(frozen=True)
class CategoryGrid:
    category: str
    degrees: tuple[str, ...]
    rows: list[tuple[str, list[Any]]]


def group_grids(scheme: Scheme, cell: Callable[[Group], Any]) -> list[CategoryGrid]:
    """Categories in which every cell is None are left out."""
    grids = []
    for category, name in enumerate(scheme.category_names, start=1):
        rows = [
            (band, [cell(Group(position, degree, category)) for degree in range(1, len(scheme.degrees) + 1)])
            for position, band in enumerate(scheme.band_labels, start=1)
        ]
        if any(found is not None for _label, cells in rows for found in cells):
            grids.append(CategoryGrid(name, scheme.degree_names, rows))
    return grids
