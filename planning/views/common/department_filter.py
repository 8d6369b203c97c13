"""Choosing one department on a page."""

from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlencode

from django.http import Http404

from planning.domain.classes.departments import Scope, department_label, in_order
from planning.models import Semester
from planning.views.common.access import Request

_NO_DEPARTMENT = " "  # No stored name is a space, and an empty value means all.


def department_query(department: str) -> str:
    return urlencode({"department": department or _NO_DEPARTMENT})


@dataclass(frozen=True)
class DepartmentFilter:
    departments: list[str]  # Those that the user may choose from.
    chosen: str | None
    scope: Scope  # What the page is to show.
    kept: list[tuple[str, str]]  # The page's other parameters.

    @property
    def has_choice(self) -> bool:
        return len(self.departments) > 1

    @property
    def options(self) -> list[tuple[str, str, bool]]:
        return [(name or _NO_DEPARTMENT, department_label(name), name == self.chosen) for name in self.departments]

    @property
    def value(self) -> str:
        """For a hidden field of another form."""
        return "" if self.chosen is None else self.chosen or _NO_DEPARTMENT

    @property
    def query(self) -> str:
        """For links that keep the choice."""
        return "" if self.chosen is None else department_query(self.chosen)

    @property
    def prefix(self) -> str:
        """The query, ready for another parameter to follow."""
        return self.query and f"{self.query}&"

    @property
    def label(self) -> str:
        return self.scope.label


def department_filter(
    request: Request, departments: Iterable[str], *, drop: Iterable[str] = (), semester: Semester | None = None
) -> DepartmentFilter:
    """Among the departments of a page's classes. A new choice drops the page number and the parameters named.

    Any department of `semester` can be asked for too, so that a link still opens when its last class has left the page.
    """
    scope, asked = request.user.scope, request.GET.get("department", "")
    offered = [name for name in in_order(departments) if name in scope]
    chosen = ("" if asked == _NO_DEPARTMENT else asked) if asked else None
    if chosen is not None and chosen not in offered:
        if not (semester and chosen in scope and chosen in semester.records.departments()):
            raise Http404
        offered = in_order([*offered, chosen])
    dropped = {"department", "page", *drop}
    kept = [(name, value) for name, values in request.GET.lists() if name not in dropped for value in values]
    return DepartmentFilter(offered, chosen, scope if chosen is None else Scope(frozenset({chosen})), kept)
