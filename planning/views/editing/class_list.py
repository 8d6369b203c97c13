"""Searching, sorting and listing a semester's classes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Case, Count, Expression, F, FloatField, IntegerField, Q, QuerySet, When
from django.db.models.functions import Cast, Coalesce, Lower
from django.utils.translation import gettext as _

from planning.domain.classes.departments import WHOLE, Scope
from planning.domain.classes.forming import Standing
from planning.domain.classes.wording import standing_labels
from planning.domain.common.errors import PlanningError
from planning.domain.common.folding import PERSIAN_LETTERS, tidy
from planning.domain.common.limits import MAX_STUDENTS
from planning.domain.model.planned_classes import PlannedClass
from planning.domain.model.scheme import Band, Group, Scheme
from planning.models import SectionRecord, Semester
from planning.models.sections import SectionQuerySet
from planning.services.editing.workloads import has_named_teachers
from planning.tables.cells import latin_digits
from planning.views.common.access import Request
from planning.views.common.helpers import PAGE_SIZE
from planning.views.editing.corrections import corrections_of, summary_of

_LONGEST_SEARCH = 200
_SECTIONS_LISTED = 6  # A lecture may be shared by dozens of laboratory sections.
_SEARCHED = ("name", "teacher", "section_id", "code", "department", "level")
_SIZE = Coalesce("class_size", "students")


@dataclass(frozen=True)
class ListedClass:
    lead: SectionRecord
    sections: list[SectionRecord]
    course: PlannedClass | None = None  # If it is planned, and the page needs its figures.

    @property
    def students(self) -> int:
        return sum(section.students for section in self.sections)

    @property
    def minimum(self) -> int | None:
        """None if its level is exempt."""
        return None if self.lead.minimum == 0 else self.lead.semester.scheme.full_size(self.lead.minimum)

    @property
    def shortfall(self) -> int:
        return max(0, (self.minimum or 0) - self.students)

    @property
    def is_shared(self) -> bool:
        return len(self.sections) > 1

    @property
    def first_sections(self) -> list[SectionRecord]:
        return self.sections[:_SECTIONS_LISTED]

    @property
    def more_sections(self) -> int:
        return len(self.sections[_SECTIONS_LISTED:])

    @property
    def standing(self) -> str:
        return standing_labels()[Standing(self.lead.standing)]

    @property
    def has_one_fee(self) -> bool:
        return len({section.fee for section in self._earning}) < 2

    @property
    def has_one_overhead(self) -> bool:
        return len({section.overhead for section in self._earning}) < 2

    @property
    def _earning(self) -> list[SectionRecord]:
        return [section for section in self.sections if section.students and section.units]


def listed_classes(
    semester: Semester, leads: Iterable[SectionRecord], courses: Mapping[int, PlannedClass] | None = None
) -> list[ListedClass]:
    members = {lead.pk: [lead] for lead in leads}
    for (lead,) in members.values():
        lead.semester = semester  # Otherwise each would load it again.
    if shared := [pk for pk, (lead,) in members.items() if lead.class_size is not None]:
        for record in semester.records.filter(part_of__in=shared):
            members[record.lead_id].append(record)
    return [
        ListedClass(sections[0], sorted(sections, key=lambda record: record.pk), (courses or {}).get(pk))
        for pk, sections in members.items()
    ]


def search_text(request: Request) -> str:
    return tidy(request.GET.get("search", ""))[:_LONGEST_SEARCH]


def leads_where(semester: Semester, matches: Q) -> SectionQuerySet:
    """One record for each class that has a matching section."""
    return semester.records.filter(
        pk__in=semester.records.filter(matches).values(lead=Coalesce("part_of", "pk", output_field=IntegerField()))
    )


def _spans(scheme: Scheme) -> list[Band]:
    """A small class that is larger than the last band is in it."""
    return [*scheme.bands[:-1], scheme.bands[-1]._replace(most=MAX_STUDENTS)]


def searched(semester: Semester, text: str, scope: Scope = WHOLE) -> SectionQuerySet:
    """Only sections that the scope's own departments list are searched."""
    if not text:
        return semester.records.filter(part_of=None)
    spellings = {text, text.translate(PERSIAN_LETTERS), latin_digits(text) or text}
    matches = Q(*((f"{name}__icontains", spelling) for name in _SEARCHED for spelling in spellings), _connector=Q.OR)
    if scope.departments is not None:
        matches &= Q(department__in=scope.departments)
    try:
        group = Group.parse(text)
    except PlanningError:
        return leads_where(semester, matches)
    if group in semester.scheme:
        band = _spans(semester.scheme)[group.band - 1]
        sized = Q(class_size__range=band) | Q(class_size=None, students__range=band)
        sized &= ~Q(standing=Standing.FULL_SIZE)
        matches |= sized & Q(part_of=None, degree=group.degree, category=group.category)
    return leads_where(semester, matches)


def _sorted(
    semester: Semester, leads: QuerySet[SectionRecord], courses: Mapping[int, PlannedClass], sort: str
) -> QuerySet[SectionRecord]:
    band = Case(*(When(size__range=span, then=index) for index, span in enumerate(_spans(semester.scheme))))
    # A class of several sections may have other approved sessions than its lead.
    shared = defaultdict(list)
    for pk, course in courses.items() if sort.endswith("sessions") else ():
        if course.sections:
            shared[course.sessions].append(pk)
    sessions = (When(pk__in=ids, then=count) for count, ids in shared.items())
    orders: dict[str, list[Expression | F]] = {
        "name": [Lower("name")],
        "teacher": [Lower("teacher")],
        "group": [band, F("degree"), F("category")],
        "students": [F("size")],
        "sessions": [Case(*sessions, default=F("sessions"), output_field=IntegerField())],
        "minimum": [Coalesce("minimum", semester.scheme.full_size(), output_field=IntegerField())],
        "capacity": [F("capacity")],
        "overhead": [Coalesce(Cast("overhead", FloatField()), float(semester.default_overhead))],
        **{name: [Cast(name, FloatField())] for name in ("units", "fee", "wage")},
    }
    keys = orders.get(sort.removeprefix("-"), [])
    order = (key.desc(nulls_last=True) if sort.startswith("-") else key.asc(nulls_last=True) for key in keys)
    return leads.alias(size=_SIZE).order_by(*order, "pk")


def _counts(leads: QuerySet[SectionRecord]) -> QuerySet[SectionRecord, Any]:
    return leads.order_by().values_list("standing").annotate(Count("pk"))


def _columns(shown: Standing, courses: Mapping[int, PlannedClass], *, with_pay: bool, minimums: bool) -> dict[str, str]:
    columns = {"name": _("Course"), "teacher": _("Teacher")}
    sizes = {"students": _("Students"), **({"minimum": _("Minimum size")} if minimums else {}), "units": _("Units")}
    if shown is not Standing.PLANNED:
        return columns | sizes | {"capacity": _("Capacity")}
    if not any(course.teacher for course in courses.values()):
        del columns["teacher"]
    amounts = {"sessions": _("Approved sessions"), "fee": _("Fee"), "wage": _("Wage"), "overhead": _("Overhead")}
    if not with_pay:
        del amounts["wage"]
    return columns | {"group": _("Group")} | sizes | amounts


def class_list_context(
    request: Request, semester: Semester, courses: Mapping[int, PlannedClass], scope: Scope
) -> dict[str, Any]:
    user, search, sort = request.user, search_text(request), request.GET.get("sort", "")
    if sort.endswith("wage") and not user.may_see_pay:
        sort = ""
    leads = searched(semester, search, user.scope).within(scope)
    stored = dict(_counts(searched(semester, "").within(scope)))
    found = dict(_counts(leads)) if search else stored
    tabs = {key: (label, found.get(key, 0)) for key, label in standing_labels().items() if key in stored}
    shown = next((key for key in tabs if key == request.GET.get("show")), next(iter(tabs), Standing.PLANNED))
    pages = Paginator(_sorted(semester, leads.filter(standing=shown), courses, sort), PAGE_SIZE)
    pages.count = found.get(shown, 0)
    page = pages.get_page(request.GET.get("page"))
    classes, summary = listed_classes(semester, page, courses), summary_of(request, semester)
    on_page = [section for listed in classes for section in (listed.lead, *listed.first_sections)]
    return {
        "page": page,
        "rows": [
            (listed, group := listed.course and listed.course.group, group and semester.scheme.label(group))
            for listed in classes
        ],
        "correction_counts": summary,
        "corrections": corrections_of(request, semester, on_page) if summary else [],
        "has_sections": bool(stored),
        "has_teachers": has_named_teachers(semester, user.scope),
        "tabs": tabs if set(tabs) - {Standing.PLANNED} else {},
        "shown": shown,
        "columns": _columns(shown, courses, with_pay=user.may_see_pay, minimums=bool(semester.scheme.minimum_sizes)),
        "search": search,
        "sort": sort,
    }
