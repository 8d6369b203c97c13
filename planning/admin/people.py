from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.forms import AdminPasswordChangeForm
from django.contrib.auth.models import Group
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.admin.base import user_of
from planning.domain import text
from planning.forms.people import NewPersonForm, PersonForm, known_departments
from planning.models import User
from planning.services import history

_ROLES = ("is_planner", "is_approver", "is_superuser")
_ROLES_HELP = _("Someone without a role is a viewer, who may read but not change anything.")
_LIMITS = ("sees_pay", "departments")

admin.site.unregister(Group)


class _PasswordForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    # Django's own text is fixed in English when its module is loaded.
    @property
    def usable_password_help_text(self) -> str:  # type: ignore[override]
        return gettext("If this is disabled, the password is removed and the person cannot log in.")


@admin.register(User)
class PersonAdmin(UserAdmin[User]):
    form, add_form = PersonForm, NewPersonForm
    change_password_form = _PasswordForm
    list_display = ["username", "first_name", "last_name", *_ROLES, "limits", "is_active", "last_login"]
    list_filter = [*_ROLES, "is_active"]
    filter_horizontal = []
    actions = None
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
        (_("Roles"), {"fields": [*_ROLES, "is_active"], "description": _ROLES_HELP}),
    ]
    add_fieldsets = [
        (None, {"fields": ["username", "first_name", "last_name", "email", "password1", "password2"]}),
        (_("Roles"), {"fields": _ROLES, "description": _ROLES_HELP}),
    ]

    def get_fieldsets(self, request: HttpRequest, obj: User | None = None) -> Any:
        limits = _LIMITS if known_departments(obj) else _LIMITS[:1]
        return [*super().get_fieldsets(request, obj), (_("What they see"), {"fields": limits})]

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
        subject = gettext("Account of %(name)s") % {"name": obj.username}
        entries = (
            history.unsaved_changes(obj, subject, [*_ROLES, *_LIMITS, "is_active"])
            if change
            else [history.Entry(subject, text.gettext("Created"))]
        )
        obj.save()
        history.record(entries, user=user_of(request), semester=None)
