from collections.abc import Callable
from typing import Any

from django.contrib import admin, messages
from django.contrib.admin.utils import unquote
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.admin.base import user_of
from planning.domain.common.errors import PlanningError
from planning.forms.site.people import NewPersonForm, PersonForm, PersonPasswordForm, known_departments
from planning.models import User
from planning.services.site import people, sign_on

_NAMES = ("first_name", "last_name", "email")
_ROLES = ("is_planner", "is_approver", "is_superuser")
_ROLES_HELP = _("Someone without a role is a viewer, who may read but not change anything.")
_LIMITS = ("sees_pay", "departments")

admin.site.unregister(Group)


@admin.register(User)
class PersonAdmin(UserAdmin[User]):
    form, add_form = PersonForm, NewPersonForm
    change_password_form = PersonPasswordForm
    list_display = ["username", "first_name", "last_name", *_ROLES, "limits", "is_active", "last_login"]
    list_filter = [*_ROLES, "is_active"]
    filter_horizontal = []
    actions = None

    def get_fieldsets(self, request: HttpRequest, obj: User | None = None) -> Any:
        if obj:
            account = ["username", "password", *_NAMES, *(["unlink"] if obj.sign_on_subject else [])]
        else:
            account = ["username", *_NAMES, *(["usable_password"] if sign_on.is_on() else []), "password1", "password2"]
        return [
            (None, {"fields": account}),
            (_("Roles"), {"fields": [*_ROLES, "is_active"] if obj else _ROLES, "description": _ROLES_HELP}),
            (_("What they see"), {"fields": _LIMITS if known_departments(obj) else _LIMITS[:1]}),
        ]

    @admin.display(description=_("Sees"))
    def limits(self, person: User) -> str:
        seen = ", ".join(person.departments) if person.is_limited else gettext("Everything")
        return seen if person.may_see_pay else gettext("%(departments)s, without pay") % {"departments": seen}

    def get_readonly_fields(self, request: HttpRequest, obj: User | None = None) -> list[str]:
        # Nobody can remove themselves, so there is always an administrator.
        return ["is_superuser", "is_active"] if obj == request.user else []

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return obj != request.user and super().has_delete_permission(request, obj)

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        unlink = bool(form and form.cleaned_data.get("unlink"))
        people.save_person(person=obj, user=user_of(request), unlink=unlink)

    def delete_model(self, request: HttpRequest, obj: User) -> None:
        people.delete_person(person=obj, user=user_of(request))

    def changeform_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return _showing_refusal(super().changeform_view, request, *args, **kwargs)

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        return _showing_refusal(super().user_change_password, request, id, form_url)

    def construct_change_message(self, request: HttpRequest, form: Any, formsets: Any, add: bool = False) -> Any:
        """The only hook of Django's password view that has both the request and the form."""
        if isinstance(form, PersonPasswordForm):
            people.save_person(person=form.user, user=user_of(request))
        return super().construct_change_message(request, form, formsets, add)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        person = self.get_object(request, unquote(object_id))
        if person and self.has_delete_permission(request, person) and (records := people.records_naming(person)):
            return _showing_refusal(self._offer_to_deactivate, request, person, records)
        return _showing_refusal(super().delete_view, request, object_id, extra_context)

    def _offer_to_deactivate(self, request: HttpRequest, person: User, records: dict[str, int]) -> HttpResponse:
        if "deactivate" in request.POST:
            people.deactivate_person(person=person, user=user_of(request))
            messages.success(request, gettext("%(name)s can no longer log in.") % {"name": person})
            return redirect("admin:planning_user_changelist")
        context = {
            **self.admin_site.each_context(request),
            "title": gettext("%(name)s cannot be deleted") % {"name": person},
            "opts": self.opts,
            "object": person,
            "records": records.items(),
        }
        return TemplateResponse(request, "admin/deactivate.html", context)


def _showing_refusal(
    view: Callable[..., HttpResponse], request: HttpRequest, *args: Any, **kwargs: Any
) -> HttpResponse:
    try:
        with transaction.atomic():
            return view(request, *args, **kwargs)
    except PlanningError as error:
        messages.error(request, str(error))
        return redirect(request.get_full_path())
