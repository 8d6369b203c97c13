"""Programs written against a release keep working: its functions, classes and arguments stay."""

import inspect
import json
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

RELEASED = [
    pytest.param(module, names, id=f"{path.stem}:{module}")
    for path in sorted((Path(__file__).parent / "data").glob("interface-*.json"))
    for module, names in json.loads(path.read_text()).items()
]


@pytest.mark.parametrize(("module", "names"), RELEASED)
def test_every_released_call_is_still_accepted(module, names):
    for name, arguments in names.items():
        found = reduce(getattr, name.split("."), import_module(module))
        if arguments is None:
            continue
        signature = inspect.signature(found)
        own = ["self"] if "self" in signature.parameters else []
        in_order, _star, by_name = (part.split() for part in arguments.partition("*"))
        bound = signature.bind(*own, *in_order, **{keyword: keyword for keyword in by_name})
        moved = [key for key, value in bound.arguments.items() if isinstance(value, str) and key != value]
        assert not moved, name


def test_released_readers_give_what_they_gave():
    assert import_module("planning.sheets.delimited").read_delimited("a;b\n1;2") == ([["a", "b"], ["1", "2"]], ";")
    assert import_module("planning.sheets.headers").count_known_headers(["Units", "Credits", "Fee", "x"]) == 2
    assert import_module("planning.tables.measures").currency_in_header("Fee USD") == "USD"
