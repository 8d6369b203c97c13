from django.contrib import messages
from django.db.models import Case, Expression, FloatField, Q, QuerySet, When
from django.db.models.functions import Cast, Coalesce, Lower
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from planning.domain.errors import PlanningError
from planning.domain.names import PERSIAN_LETTERS, tidy
from planning.domain.problem import bounds_notices, build_problem
from planning.domain.scheme import Group
from planning.domain.sentences import overhead_reading
from planning.domain.uniform import Budget
from planning.forms.semesters import NextSemesterForm, SemesterForm
from planning.models import CourseRecord, Semester
from planning.services import semesters
from planning.services.adoptions import adoptions_of
from planning.services.taking_over import create_semester
from planning.views.access import Request, planners_change, planners_only
from planning.views.shared import editing, get_or_post, page_of, posted

_LONGEST_SEARCH = 200


def _searched(semester: Semester, text: str) -> QuerySet[CourseRecord]:
    courses = semester.courses.all()
    if not text:
        return courses
    matches = Q()
    for spelling in {text, text.translate(PERSIAN_LETTERS)}:
        matches |= Q(name__icontains=spelling) | Q(teacher__icontains=spelling)
    try:
        group = Group.parse(text)
    except PlanningError:
        return courses.filter(matches)
    if group in semester.scheme:
        band = semester.scheme.bands[group.band - 1]
        matches |= Q(students__range=band, degree=group.degree, category=group.category)
    return courses.filter(matches)


def _sorted(semester: Semester, courses: QuerySet[CourseRecord], sort: str) -> QuerySet[CourseRecord]:
    band = Case(*(When(students__range=span, then=index) for index, span in enumerate(semester.scheme.bands)))
    orders: dict[str, list[Expression]] = {
        "name": [Lower("name")],
        "teacher": [Lower("teacher")],
        "group": [band, Cast("degree", FloatField()), Cast("category", FloatField())],
        "overhead": [Coalesce(Cast("overhead", FloatField()), float(semester.default_overhead))],
        **{name: [Cast(name, FloatField())] for name in ("students", "units", "sessions", "fee", "wage")},
    }
    keys = orders.get(sort.removeprefix("-"), [])
    return courses.order_by(*(key.desc() if sort.startswith("-") else key.asc() for key in keys), "pk")


@require_safe
def semester_page(request: Request, semester_id: int) -> HttpResponse:
    semester = get_object_or_404(Semester, pk=semester_id)
    search, sort = tidy(request.GET.get("search", ""))[:_LONGEST_SEARCH], request.GET.get("sort", "")
    page = page_of(request, _sorted(semester, _searched(semester, search), sort))
    inputs = semester.load_inputs()
    problem = build_problem(inputs)
    columns = {
        "name": _("Course"),
        "teacher": _("Teacher"),
        "group": _("Group"),
        "students": _("Students"),
        "units": _("Units"),
    }
    columns |= {"sessions": _("Approved sessions"), "fee": _("Fee"), "wage": _("Wage"), "overhead": _("Overhead")}
    if not any(course.teacher for course in inputs.courses):
        del columns["teacher"]
    context = {
        "semester": semester,
        "currency": semester.currency,
        "problem": problem,
        "budget": Budget.of(problem),
        "students": sum(totals.students for totals in problem.groups),
        "notices": bounds_notices(inputs, problem),
        "overhead_reading": overhead_reading(),
        "page": page,
        "rows": [
            (record, group := record.to_course(semester.scheme).group, semester.scheme.label(group)) for record in page
        ],
        "columns": columns,
        "search": search,
        "sort": sort,
    }
    return render(request, "semesters/courses.html", context)


@planners_only
@get_or_post
def new_semester(request: Request) -> HttpResponse:
    form = NextSemesterForm(posted(request))
    if form.is_valid():
        create_semester(semester=form.instance, taken=form.taken(), user=request.user)
        return redirect(form.instance)
    return render(request, "semesters/new.html", {"form": form})


@planners_change
@get_or_post
def settings_page(request: Request, semester_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        form = SemesterForm(posted(request), instance=semester)
        if form.is_valid():
            semesters.save_semester(semester=semester, user=request.user)
            messages.success(request, _("The settings were saved."))
            return redirect(semester)
    context = {
        "semester": Semester.objects.get(pk=semester_id),
        "form": form,
        "adopted": adoptions_of(semester).exists(),
    }
    return render(request, "semesters/settings.html", context)


@planners_only
@require_POST
def delete_semester(request: Request, semester_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        try:
            on_purpose = request.user.is_superuser and tidy(request.POST.get("confirm_name", "")) == semester.name
            semesters.delete_semester(semester=semester, user=request.user, with_adoptions=on_purpose)
        except PlanningError as error:
            messages.error(request, str(error))
            return redirect("semester_settings", semester_id)
    messages.success(request, _("“%(name)s” was deleted.") % {"name": semester.name})
    return redirect("dashboard")
