"""The page of a semester's size bands, degrees, categories and minimum sizes."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from planning.domain.classes.forming import lacking
from planning.domain.common.errors import PlanningError
from planning.domain.common.money import format_number
from planning.forms.editing.classification import PolicyForm
from planning.models import Semester
from planning.services.plans.adoptions import adoptions_of
from planning.services.policy.classification import IncompleteClassesError, preview_classification, save_classification
from planning.services.policy.preview import ClassificationPreview, count_by_rule
from planning.views.common.access import Request, planners_change
from planning.views.common.helpers import editing, get_or_post, posted

_MOST_LISTED = 200
_MOST_LACKING = 20
_MOST_LEVELS = 30


@planners_change
@get_or_post
def classification_page(request: Request, semester_id: int) -> HttpResponse:
    """The first post gives a preview. Saving needs its token, so nothing is saved that was not shown."""
    context: dict[str, Any] = {}
    with editing(request, semester_id) as semester:
        form = PolicyForm(posted(request), semester=semester, with_pay=request.user.may_see_pay)
        if form.is_valid():
            token = form.proposal.token(semester)
            try:
                if "save" in request.POST and request.POST["save"] == token:
                    return _save(request, semester, form)
                preview = preview_classification(semester=semester, proposal=form.proposal, user=request.user)
                context = _preview_context(preview) | {"token": token, "outdated": "save" in request.POST}
            except IncompleteClassesError as error:
                form.ask_for_rates(error.rates)
                context = _lacking_context(error, with_pay=request.user.may_see_pay)
            except PlanningError as error:
                form.add_error(None, str(error))
    levels = semester.records.exclude(level="").order_by("level").values_list("level", flat=True).distinct()
    context |= {
        "semester": semester,
        "form": form,
        "currency": semester.currency,
        "levels": list(levels[:_MOST_LEVELS]),
        "has_codes": semester.records.exclude(code="").exists(),
        "by_rule": context["preview"].by_rule if "preview" in context else count_by_rule(semester),
        "usual_minimum": (form.proposal.scheme if "preview" in context else semester.scheme).full_size(),
        "unchanged": form.proposal.scheme == semester.scheme,
        "adopted": adoptions_of(semester).exists(),
    }
    return render(request, "policy/classification.html", context)


def _save(request: Request, semester: Semester, form: PolicyForm) -> HttpResponse:
    moved = save_classification(semester=semester, proposal=form.proposal, user=request.user)
    counts = {"before": format_number(moved.before.classes), "after": format_number(moved.after.classes)}
    messages.success(request, _("The classification was saved. Small classes: %(after)s (%(before)s before).") % counts)
    return redirect(semester)


def _preview_context(preview: ClassificationPreview) -> dict[str, Any]:
    lists = (
        (_("Become small"), preview.entering),
        (_("No longer planned"), preview.leaving),
        (_("Change group"), preview.regrouped),
    )
    return {
        "preview": preview,
        "moves": [(title, len(rows), rows[:_MOST_LISTED], len(rows[_MOST_LISTED:])) for title, rows in lists if rows],
    }


def _lacking_context(error: IncompleteClassesError, *, with_pay: bool) -> dict[str, Any]:
    listed = list(error.sections.items())[:_MOST_LACKING]
    return {
        "lacks_rates": bool(error.rates),
        "lacks_hidden_wage": not with_pay and any(key.startswith("wage") for key in error.rates),
        "lacking_count": len(error.sections),
        "lacking": [(pk, one.title, ", ".join(field.label for field in lacking(one))) for pk, one in listed],
    }
