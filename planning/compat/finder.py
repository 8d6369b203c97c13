"""Serves the tables in `aliases` through Python's import system.

Nothing is imported before it is asked for, so an alias loads no model before Django is ready.
"""

import pkgutil
import sys
from collections import defaultdict
from collections.abc import Sequence
from functools import partial, reduce
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from planning.compat import aliases

_MODULES: dict[str, str | tuple[str, ...]] = {"planning.sheets": ()}
_NAMES: dict[str, dict[str, str]] = defaultdict(dict)
_PACKAGES: set[str] = set()


def install() -> None:
    for found in pkgutil.iter_modules(aliases.__path__):
        tables = vars(import_module(f"{aliases.__name__}.{found.name}"))
        _MODULES.update(tables.get("MODULES", {}))
        for module, names in tables.get("NAMES", {}).items():
            _NAMES[module].update(names)
    _PACKAGES.update(name.rpartition(".")[0] for name in _MODULES)
    sys.meta_path.insert(0, _Finder())
    for name in _PACKAGES & sys.modules.keys():
        _add_released_names(sys.modules[name])


def _resolve(module: str, target: str) -> Any:
    home, _colon, name = target.rpartition(":")
    return pkgutil.resolve_name(f"{home or module}:{name}")


def _released_name(module: str, name: str) -> Any:
    if target := _NAMES.get(module, {}).get(name):
        return _resolve(module, target)
    if f"{module}.{name}" in _MODULES:
        return import_module(f"{module}.{name}")
    for home in () if name.startswith("__") else reversed(_MODULES.get(module, ())):
        if hasattr(found := import_module(home), name):
            return getattr(found, name)
    raise AttributeError(f"module {module!r} has no attribute {name!r}")


class _ReleasedAttribute:
    """A method or property that a class once had."""

    def __init__(self, module: str, target: str) -> None:
        self._find = partial(_resolve, module, target)

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        found = self._find()
        return found.__get__(instance, owner) if hasattr(found, "__get__") else found


def _add_released_names(module: ModuleType) -> None:
    vars(module)["__getattr__"] = partial(_released_name, module.__name__)
    for name, target in _NAMES.get(module.__name__, {}).items():
        *owners, attribute = name.split(".")
        if owners:
            setattr(reduce(getattr, owners, module), attribute, _ReleasedAttribute(module.__name__, target))


class _MovedModule(Loader):
    def exec_module(self, module: ModuleType) -> None:
        home = _MODULES[module.__name__]
        if isinstance(home, str):
            # An import gives whatever is in sys.modules afterwards, so both paths give one object.
            sys.modules[module.__name__] = import_module(home)
        else:
            _add_released_names(module)


class _ModuleWithReleasedNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _add_released_names(module)


class _Finder(MetaPathFinder):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name in _MODULES:
            return ModuleSpec(name, _MovedModule(), is_package=name in _PACKAGES)
        spec = PathFinder.find_spec(name, path) if name in _NAMES or name in _PACKAGES else None
        if spec and spec.origin:
            spec.loader = _ModuleWithReleasedNames(name, spec.origin)
        return spec
