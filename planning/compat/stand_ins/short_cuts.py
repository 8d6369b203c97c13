"""The released speed-ups. Each gives the same results in Django's ordinary way."""

from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from django.contrib.sessions.backends.db import SessionStore
from django.db.models import QuerySet
from django.template.loaders.cached import Loader

Value = TypeVar("Value")

__all__ = ["Loader", "SessionStore"]


class KeptQuery(Generic[Value]):
    def __init__(self, make: Callable[..., QuerySet[Any, Value]]) -> None:
        self._make = make

    def __call__(self, *arguments: object) -> list[Value]:
        return list(self._make(*arguments))

    def first(self, *arguments: object) -> Value | None:
        return next(iter(self(*arguments)), None)


class Ring:
    """Within one process. The oldest records make room."""

    def __init__(self, size: int = 16 * 1024**2) -> None:
        self._size = size
        self._records: dict[Hashable, bytes] = {}

    def put(self, label: Hashable, record: bytes) -> None:
        if len(record) <= self._size // 4:
            self._records[label] = record
        while sum(map(len, self._records.values())) > self._size:
            del self._records[next(iter(self._records))]

    def get(self, label: Hashable) -> bytes | None:
        return self._records.get(label)


def shared(label: Hashable, key: object, make: Callable[[], Value]) -> Value:
    return make()


def share_among_processes() -> None:
    """Each process works its own values out."""


def write_kept_queries() -> None:
    """A query is written when it is made."""


def quicken_names(part: object) -> None:
    """Django looks names up itself."""


def with_roomy_stack(respond: Value) -> Value:
    return respond


def few_plain_courses(semester_id: int, scheme: Any) -> Any:
    from planning.models import SectionRecord  # Settings may name this module before the models can be loaded.

    return SectionRecord.all_sections.filter(semester=semester_id).planned_courses(scheme)
