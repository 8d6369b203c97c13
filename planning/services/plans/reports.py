"""Gathering what a report says about a stored plan."""

from datetime import date, datetime

from django.utils import timezone
from django.utils.formats import date_format

from planning.domain.common.dates import is_persian, jalali_text
from planning.domain.common.translation import gettext as _
from planning.domain.model.plans import Plan
from planning.domain.report import Report
from planning.models import Adoption, Run
from planning.services.editing.listed_teachers import people_in
from planning.services.plans.adoptions import adoption_in_force, reasons_to_confirm
from planning.services.plans.runs import Result
from planning.services.site.institute import institute_name


def day(when: date) -> str:
    return jalali_text(when) if is_persian() else date_format(when)


def moment(when: datetime) -> str:
    local = timezone.localtime(when)
    return f"{day(local)}{'،' if is_persian() else ','} {local:%H:%M}"


def adoption_of(run: Run, plan: Plan) -> Adoption | None:
    """The latest of this very plan."""
    return next((one for one in run.adoptions.all() if one.sessions == plan.sessions and one.ref == plan.ref), None)


def _status(run: Run, plan: Plan) -> tuple[str, str]:
    """Whether the plan was adopted, and the note that was left if so."""
    if run.is_what_if:
        return _("A what-if plan, for “%(title)s”. It has not been adopted.") % {"title": run.shown_title}, ""
    own = adoption_of(run, plan)
    if own is None:
        return _("A proposal. It has not been adopted."), ""
    status = _("Adopted by %(who)s on %(when)s.") % {"who": own.adopted_by_name, "when": moment(own.adopted_at)}
    if own != adoption_in_force(run.semester):
        status += " " + _("Another plan has been adopted since.")
    return status, own.note


def report_of(result: Result, plan: Plan) -> Report:
    run = result.run
    warnings = reasons_to_confirm(run)
    if run.semester.is_example:
        warnings.append(_("These courses are synthetic."))
    title = _("Intensive courses: %(semester)s") % {"semester": run.semester.name}
    names = institute_name(), people_in(result.inputs).name_of
    return Report(title, *_status(run, plan), warnings, result.inputs, result.problem, result.front, plan, *names)
