"""The lock on a semester, so that what is checked is what is saved. It is held until the transaction ends."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from planning.models import Semester, User
from planning.services.permissions import Right, require


@contextmanager
def locked(semester_id: int) -> Iterator[Semester]:
    """A transaction in which nobody else edits this semester."""
    with transaction.atomic():
        yield Semester.objects.select_for_update().get(pk=semester_id)


@contextmanager
def all_locked() -> Iterator[None]:
    """For a change that may reach any semester, such as one to the teachers' list."""
    with transaction.atomic():
        list(Semester.objects.select_for_update().order_by("pk").values_list("pk"))
        yield


def begin_edit(semester: Semester, user: User | None, *rights: Right) -> None:
    """The first line of a service's transaction: checks the rights, takes the lock and reloads the semester."""
    require(user, *rights)
    semester.refresh_from_db(from_queryset=Semester.objects.select_for_update())
    vars(semester).pop("scheme", None)
