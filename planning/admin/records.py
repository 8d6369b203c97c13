"""Records that the admin shows but never alters."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from planning.admin.base import NoChanging, NoDeleting
from planning.models import Adoption, Change, Run, SavedMapping, Scenario


@admin.register(Run)
class RunAdmin(NoChanging, NoDeleting, admin.ModelAdmin[Run]):
    list_display = ["__str__", "semester", "title", "state", "plan_count", "started_by_name", "created_at"]
    list_filter = ["state", "semester"]
    list_select_related = ["semester"]
    exclude = ["kind", "variant", "semester_fingerprint", "sent_at", "heard_at", "error", "started_by"]
    readonly_fields = ["started_by_name", "failure"]

    @admin.display(description=_("error"))
    def failure(self, run: Run) -> str:
        return run.failure


@admin.register(Adoption)
class AdoptionAdmin(NoChanging, NoDeleting, admin.ModelAdmin[Adoption]):
    list_display = ["__str__", "profit", "adopted_by_name", "adopted_at", "note"]
    list_select_related = ["run__semester"]
    exclude = ["adopted_by"]
    readonly_fields = ["adopted_by_name"]


@admin.register(Change)
class ChangeAdmin(NoChanging, NoDeleting, admin.ModelAdmin[Change]):
    list_display = fields = ("at", "user_name", "semester_name", "what", "change", "old", "new")
    search_fields = ["user_name", "semester_name", "subject"]

    @admin.display(description=_("what"), ordering="subject")
    def what(self, change: Change) -> str:
        return change.shown["subject"]

    @admin.display(description=_("change"), ordering="field")
    def change(self, change: Change) -> str:
        return change.shown_field

    @admin.display(description=_("from"))
    def old(self, change: Change) -> str:
        return change.shown["before"]

    @admin.display(description=_("to"))
    def new(self, change: Change) -> str:
        return change.shown["after"]


@admin.register(Scenario)
class ScenarioAdmin(NoChanging, NoDeleting, admin.ModelAdmin[Scenario]):
    list_display = ["name", "semester", "promoted_at"]
    list_select_related = ["semester"]


@admin.register(SavedMapping)
class SavedMappingAdmin(NoChanging, admin.ModelAdmin[SavedMapping]):
    list_display = ["file_name", "saved_at"]
    exclude = ["signature"]
