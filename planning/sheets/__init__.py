"""The import paths of release 1.0.0. New code imports from `tables`, `importing` and `exporting`."""

import sys
from importlib import import_module
from types import ModuleType

# Each old module, and the modules that now hold its names.
_MOVED = {
    "books": ["exporting.workbook_writer"],
    "bounds": ["importing.bounds"],
    "cells": ["tables.cells"],
    "course_rows": ["importing.course_rows"],
    "courses": ["importing.courses"],
    "decoding": ["tables.decoding"],
    "delimited": ["tables.delimited", "importing.files"],
    "exports": ["exporting.csv_files"],
    "fronts": ["importing.fronts"],
    "furniture": ["importing.furniture"],
    "headers": ["importing.headers"],
    "labels": ["importing.labels"],
    "limits": ["tables.limits"],
    "mapping": ["importing.mapping"],
    "matching": ["importing.matching"],
    "numbers": ["tables.measures", "tables.numbers", "importing.numbers"],
    "plan_workbook": ["exporting.plan_workbook"],
    "plausibility": ["importing.plausibility"],
    "problems": ["tables.problems"],
    "reading": ["importing.outcome"],
    "records": ["importing.small_tables"],
    "table": ["tables.table", "importing.files"],
    "workbook": ["tables.workbook"],
}


def _alias(name: str, homes: list[str]) -> ModuleType:
    modules = [import_module(f"planning.{home}") for home in homes]
    if len(modules) == 1:
        return modules[0]
    joined = ModuleType(f"{__name__}.{name}")
    for module in modules:
        vars(joined).update({key: value for key, value in vars(module).items() if not key.startswith("__")})
    return joined


for _name, _homes in _MOVED.items():
    globals()[_name] = sys.modules[f"{__name__}.{_name}"] = _alias(_name, _homes)
