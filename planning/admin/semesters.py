from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.admin.base import LockingAdmin, NoAdding, user_of
from planning.domain.classes.forming import Standing
from planning.domain.classes.wording import standing_labels
from planning.forms.editing.sections import POLICY, SectionForm
from planning.forms.editing.semesters import ClassificationForm, NewSemesterForm, SemesterForm
from planning.models import Classification, SectionRecord, Semester
from planning.models.stored import IncompleteRecordError
from planning.services.editing import sections, semesters


@admin.register(Classification)
class ClassificationAdmin(LockingAdmin[Classification]):
    form = ClassificationForm
    list_display = ["name", "outline", "changed_at"]
    readonly_fields = ["group_ids"]
    fieldsets = [
        (
            None,
            {
                "fields": ["name", "bands", "degrees", "categories", "group_ids"],
                "description": _(
                    "New semesters start from the classification that was changed last. "
                    "Existing semesters keep the one they were made with."
                ),
            },
        )
    ]

    @admin.display(description=_("size bands, degrees and categories"))
    def outline(self, classification: Classification) -> str:
        scheme = classification.scheme
        return " · ".join(map(", ".join, ([band.span for band in scheme.bands], scheme.degrees, scheme.categories)))

    @admin.display(description=_("group IDs"))
    def group_ids(self, classification: Classification) -> str:
        scheme = classification.scheme
        return format_html_join(
            "", "<div><b>{}</b> {}</div>", ((group.id, scheme.label(group)) for group in scheme.groups())
        )


@admin.register(Semester)
class SemesterAdmin(LockingAdmin[Semester]):
    list_display = ["name", "starts_on", "currency", "course_count"]
    search_fields = ["name"]
    actions = None

    def get_form(self, request: HttpRequest, obj: Semester | None = None, change: bool = False, **kwargs: Any) -> Any:
        return SemesterForm if obj else NewSemesterForm

    def save_model(self, request: HttpRequest, obj: Semester, form: Any, change: bool) -> None:
        semesters.save_semester(semester=obj, user=user_of(request))

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        # Bounds and runs cannot be deleted one by one, but they do go with their semester.
        deleted, counts, _permissions, protected = super().get_deleted_objects(objs, request)
        return deleted, counts, set(), protected

    def delete_model(self, request: HttpRequest, obj: Semester) -> None:
        semesters.delete_semester(semester=obj, user=user_of(request))


class StandingFilter(admin.SimpleListFilter):
    title = _("class")
    parameter_name = "standing"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(standing.value, label) for standing, label in standing_labels().items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet[SectionRecord]) -> QuerySet[SectionRecord]:
        return queryset.filter(standing=self.value()) if self.value() else queryset


@admin.register(SectionRecord)
class SectionAdmin(NoAdding, LockingAdmin[SectionRecord]):
    list_display = [
        "__str__", "section_id", "semester", "class_standing", "teacher",
        "students", "units", "sessions", "fee", "wage",
    ]  # fmt: skip
    list_filter = ["semester", StandingFilter]
    list_select_related = ["semester"]
    search_fields = ["name", "teacher", "section_id", "code", "department"]
    readonly_fields = ["semester", "class_standing"]

    @admin.display(description=_("class"), ordering="standing")
    def class_standing(self, record: SectionRecord) -> str:
        label = standing_labels()[Standing(record.standing)]
        if record.class_size is not None:
            label = gettext("%(standing)s, with other sections") % {"standing": label}
        return format_html('<a href="{}">{}</a>', reverse("class_page", args=[record.semester_id, record.pk]), label)

    def _locked(self, view: Any, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            return super()._locked(view, request, *args, **kwargs)
        except IncompleteRecordError as error:
            self.message_user(request, f"{gettext('Nothing was changed.')} {error}", messages.ERROR)
            return redirect("admin:planning_courserecord_change", error.record_id)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self._locked(super().delete_view, request, *args, **kwargs)

    def get_fields(self, request: HttpRequest, obj: SectionRecord | None = None) -> Any:
        unused = set(POLICY) - set(SectionForm(instance=obj).policy if obj else ())
        return [name for name in super().get_fields(request, obj) if name not in unused]

    def get_form(
        self, request: HttpRequest, obj: SectionRecord | None = None, change: bool = False, **kwargs: Any
    ) -> Any:
        return SectionForm

    def save_model(self, request: HttpRequest, obj: SectionRecord, form: Any, change: bool) -> None:
        sections.save_section(record=obj, user=user_of(request))

    def delete_model(self, request: HttpRequest, obj: SectionRecord) -> None:
        sections.delete_sections(semester=obj.semester, records=[obj], user=user_of(request))

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[SectionRecord]) -> None:
        for semester in Semester.objects.filter(pk__in=queryset.values("semester")):
            sections.delete_sections(
                semester=semester, records=queryset.filter(semester=semester), user=user_of(request)
            )
