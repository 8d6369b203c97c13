"""Gathering what a report says about a stored plan."""

from datetime import date, datetime

from django.utils import timezone
from django.utils.formats import date_format

from cvpweb.kept_queries import KeptQuery
from planning.domain.dates import is_persian, jalali_text
from planning.domain.plans import Plan
from planning.domain.report import Report
from planning.domain.text import gettext as _
from planning.models import Adoption, Run
from planning.services.adoptions import adoption_in_force, reasons_to_confirm
from planning.services.institute import institute_name
from planning.services.runs import Result

_adoptions_of_run = KeptQuery(lambda run: Adoption.objects.filter(run=run).select_related("adopted_by"))


def day(when: date) -> str:
    return jalali_text(when) if is_persian() else date_format(when)


def moment(when: datetime) -> str:
    local = timezone.localtime(when)
    return f"{day(local)}{'،' if is_persian() else ','} {local:%H:%M}"


def _status(run: Run, plan: Plan) -> tuple[str, str]:
    """Whether the plan was adopted, and the note that was left if so."""
    if run.variant:
        return _("A what-if plan, for “%(title)s”. It has not been adopted.") % {"title": run.shown_title}, ""
    own = next(
        (one for one in _adoptions_of_run(run.pk) if one.sessions == plan.sessions and one.ref == plan.ref), None
    )
    if own is None:
        return _("A proposal. It has not been adopted."), ""
    status = _("Adopted by %(who)s on %(when)s.") % {"who": own.adopted_by, "when": moment(own.adopted_at)}
    if own != adoption_in_force(run.semester):
        status += " " + _("Another plan has been adopted since.")
    return status, own.note


def report_of(result: Result, plan: Plan) -> Report:
    run = result.run
    warnings = reasons_to_confirm(run)
    if run.semester.is_example:
        warnings.append(_("These courses are synthetic."))
    title = _("Intensive courses: %(semester)s") % {"semester": run.semester.name}
    return Report(
        title, *_status(run, plan), warnings, result.inputs, result.problem, result.front, plan, institute_name()
    )
