from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from planning.domain.common.folding import tidy
from planning.services.history import visible_to
from planning.services.site.languages import originals
from planning.tables.cells import latin_digits
from planning.views.common.access import Request
from planning.views.common.helpers import get_semester, page_of


def _matching(search: str) -> Q:
    """Our own words are stored in English, whatever the language of the search."""
    spellings = {search, latin_digits(search) or search, *sorted(originals(search, in_part=True), key=len)[:50]}
    columns = ("subject", "field", "user_name")
    return Q(*((f"{name}__icontains", text) for name in columns for text in spellings), _connector=Q.OR)


@require_safe
def history(request: Request, semester_id: int | None = None) -> HttpResponse:
    semester = None if semester_id is None else get_semester(semester_id)
    changes = visible_to(request.user, semester)
    if search := tidy(request.GET.get("search", ""))[:200]:
        changes = changes.filter(_matching(search))
    return render(
        request, "site/history.html", {"semester": semester, "page": page_of(request, changes), "search": search}
    )
