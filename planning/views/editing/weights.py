from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from planning.domain.model import ahp
from planning.domain.model.inputs import Counting, Weighting
from planning.forms.common.group_grid import group_grids
from planning.forms.editing.weights import WeightsForm
from planning.services.editing.weights import groups_with_courses, save_weights
from planning.views.common.access import Request, planners_change
from planning.views.common.helpers import editing, get_or_post, posted
from planning.views.plans.runs import start_run


@planners_change
@get_or_post
def weights_page(request: Request, semester_id: int) -> HttpResponse:
    with editing(request, semester_id) as semester:
        form = WeightsForm(posted(request), semester=semester, groups=groups_with_courses(semester))
        if saved := form.is_valid() and "refresh" not in request.POST:
            counting = Counting(form.cleaned_data["counting"])
            save_weights(
                semester=semester,
                counting=counting,
                typed=form.typed(),
                judgements=form.judgements(),
                user=request.user,
            )
    judgements = form.judgements()
    priorities = [ahp.priorities(axis, judgements) for axis, _fields in form.comparisons()]
    if saved:
        if counting is Counting.AHP and not all(found.consistent for found in priorities):
            messages.warning(request, _("Some comparisons contradict each other: a consistency ratio is above 0.1."))
        if "run" in request.POST:
            return start_run(request, semester_id)
        messages.success(request, _("The weights were saved."))
        return redirect("weights", semester_id)
    weights = ahp.group_weights(semester.scheme, judgements)
    context = {
        "semester": semester,
        "form": form,
        "ways": [(counting, Weighting(counting).explanation) for counting in Counting],
        "priorities": priorities,
        "grids": group_grids(semester.scheme, lambda group: weights[group] if group in form.groups else None),
        "rounding_rule": ahp.rounding_rule(),
        "most_compared": ahp.MOST_COMPARED,
    }
    return render(
        request, "editing/weights/outcome.html" if "refresh" in request.POST else "editing/weights/page.html", context
    )
