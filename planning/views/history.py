from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from planning.domain.names import tidy
from planning.models import Change, Semester
from planning.views.access import Request
from planning.views.shared import page_of


@require_safe
def history(request: Request, semester_id: int | None = None) -> HttpResponse:
    semester = None if semester_id is None else get_object_or_404(Semester, pk=semester_id)
    changes = semester.changes.all() if semester else Change.objects.all()
    if not request.user.may_plan:
        changes = changes.filter(planners_only=False)
    if request.user.is_limited:
        changes = changes.filter(department__in=request.user.departments)
    if search := tidy(request.GET.get("search", ""))[:200]:
        changes = changes.filter(
            Q(subject__icontains=search) | Q(field__icontains=search) | Q(user_name__icontains=search)
        )
    return render(request, "history.html", {"semester": semester, "page": page_of(request, changes), "search": search})
