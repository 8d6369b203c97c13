from typing import Any, TypeVar, cast

from django.contrib import admin
from django.db.models import Model
from django.http import HttpRequest, HttpResponse

from planning.models import User
from planning.services.locks import all_locked

Record = TypeVar("Record", bound=Model)


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


class LockingAdmin(admin.ModelAdmin[Record]):
    """Checks and saves under the semesters' locks, as the pages do. A list edit may span several semesters."""

    def _locked(self, view: Any, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if request.method != "POST":
            return cast(HttpResponse, view(request, *args, **kwargs))
        with all_locked():
            return cast(HttpResponse, view(request, *args, **kwargs))

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._locked(super().changeform_view, request, *args, **kwargs)

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._locked(super().changelist_view, request, *args, **kwargs)


class NoAdding:
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False


class NoChanging(NoAdding):
    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class NoDeleting:
    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False
