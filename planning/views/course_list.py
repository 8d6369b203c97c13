"""Searching, sorting and listing a semester's classes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Case, Count, Expression, F, FloatField, IntegerField, Q, QuerySet, When
from django.db.models.functions import Cast, Coalesce, Lower
from django.utils.translation import gettext as _

from cvpweb.kept_queries import KeptQuery
from planning.domain.classes.forming import Standing
from planning.domain.classes.wording import standing_labels
from planning.domain.courses import Course
from planning.domain.departments import WHOLE, Scope
from planning.domain.errors import PlanningError
from planning.domain.names import PERSIAN_LETTERS, tidy
from planning.domain.scheme import Group
from planning.models import CourseRecord, Semester
from planning.models.sections import SectionQuerySet
from planning.services.rosters import has_named_teachers
from planning.tables.cells import latin_digits
from planning.views.access import Request
from planning.views.shared import PAGE_SIZE

_LONGEST_SEARCH = 200
_SECTIONS_LISTED = 6  # A lecture may be shared by dozens of laboratory sections.
_SEARCHED = ("name", "teacher", "section_id", "code", "department")
_SIZE = Coalesce("class_size", "students")


@dataclass(frozen=True)
class ListedClass:
    lead: CourseRecord
    sections: list[CourseRecord]
    course: Course | None = None  # If it is planned, and the page needs its figures.

    @property
    def students(self) -> int:
        return sum(section.students for section in self.sections)

    @property
    def is_shared(self) -> bool:
        return len(self.sections) > 1

    @property
    def first_sections(self) -> list[CourseRecord]:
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
    def _earning(self) -> list[CourseRecord]:
        return [section for section in self.sections if section.students and section.units]


def listed_classes(
    semester: Semester, leads: Iterable[CourseRecord], courses: Mapping[int, Course] | None = None
) -> list[ListedClass]:
    members = {lead.pk: [lead] for lead in leads}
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
        band = semester.scheme.bands[group.band - 1]
        sized = Q(class_size__range=band) | Q(class_size=None, students__range=band)
        matches |= sized & Q(part_of=None, degree=group.degree, category=group.category)
    return leads_where(semester, matches)


def _sorted(
    semester: Semester, leads: QuerySet[CourseRecord], courses: Mapping[int, Course], sort: str
) -> QuerySet[CourseRecord]:
    band = Case(*(When(size__range=span, then=index) for index, span in enumerate(semester.scheme.bands)))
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
        "capacity": [F("capacity")],
        "overhead": [Coalesce(Cast("overhead", FloatField()), float(semester.default_overhead))],
        **{name: [Cast(name, FloatField())] for name in ("units", "fee", "wage")},
    }
    keys = orders.get(sort.removeprefix("-"), [])
    order = (key.desc(nulls_last=True) if sort.startswith("-") else key.asc(nulls_last=True) for key in keys)
    return leads.alias(size=_SIZE).order_by(*order, "pk")


def _counts(leads: QuerySet[CourseRecord]) -> QuerySet[CourseRecord, Any]:
    return leads.order_by().values_list("standing").annotate(Count("pk"))


_counts_of_all = KeptQuery(lambda semester: _counts(CourseRecord.all_sections.filter(semester=semester, part_of=None)))


def _columns(shown: Standing, courses: Mapping[int, Course], *, with_pay: bool) -> dict[str, str]:
    columns = {"name": _("Course"), "teacher": _("Teacher")}
    sizes = {"students": _("Students"), "units": _("Units")}
    if shown is not Standing.PLANNED:
        return columns | sizes | {"capacity": _("Capacity")}
    if not any(course.teacher for course in courses.values()):
        del columns["teacher"]
    amounts = {"sessions": _("Approved sessions"), "fee": _("Fee"), "wage": _("Wage"), "overhead": _("Overhead")}
    if not with_pay:
        del amounts["wage"]
    return columns | {"group": _("Group")} | sizes | amounts


def course_list_context(
    request: Request, semester: Semester, courses: Mapping[int, Course], scope: Scope
) -> dict[str, Any]:
    user, search, sort = request.user, search_text(request), request.GET.get("sort", "")
    if sort.endswith("wage") and not user.may_see_pay:
        sort = ""
    leads = searched(semester, search, user.scope).within(scope)
    stored = dict(_counts_of_all(semester.pk) if scope.is_whole else _counts(searched(semester, "").within(scope)))
    found = dict(_counts(leads)) if search else stored
    tabs = {key: (label, found.get(key, 0)) for key, label in standing_labels().items() if key in stored}
    shown = next((key for key in tabs if key == request.GET.get("show")), next(iter(tabs), Standing.PLANNED))
    pages = Paginator(_sorted(semester, leads.filter(standing=shown), courses, sort), PAGE_SIZE)
    pages.count = found.get(shown, 0)
    page = pages.get_page(request.GET.get("page"))
    return {
        "page": page,
        "rows": [
            (listed, group := listed.course and listed.course.group, group and semester.scheme.label(group))
            for listed in listed_classes(semester, page, courses)
        ],
        "has_sections": bool(stored),
        "has_teachers": has_named_teachers(semester, user.scope),
        "tabs": tabs if set(tabs) - {Standing.PLANNED} else {},
        "shown": shown,
        "columns": _columns(shown, courses, with_pay=user.may_see_pay),
        "search": search,
        "sort": sort,
    }
