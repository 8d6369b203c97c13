"""How far a typed plan lies from the front, in words."""

from planning.domain.advice.choosing import Assessment
from planning.domain.advice.sentences import counted
from planning.domain.advice.taught import teaching_of
from planning.domain.common.money import format_money, format_number
from planning.domain.common.translation import gettext as _
from planning.domain.model.inputs import Inputs
from planning.domain.model.plans import Front


def distance_from_front(assessment: Assessment, front: Front, inputs: Inputs) -> list[str]:
    if not assessment.better:
        if assessment.broken:
            return [_("No plan that keeps the bounds and rules beats it on both sessions and profit.")]
        if not front.complete:
            return [_("None of the plans found before time ran out beats it.")]
        return [_("It is as good as a best plan: none gives more sessions without less profit.")]
    cheapest, fullest = assessment.better[0], assessment.better[-1]
    lines = []
    own, other = (teaching_of(plan, inputs).student_sessions for plan in (assessment.plan, fullest.after))
    if own > other:
        ahead = _("Counted by students, it beats the plan on the curve that the same money buys: "
                  "%(own)s student-sessions against %(other)s.")  # fmt: skip
        lines.append(ahead % {"own": format_number(own), "other": format_number(other)})
    if cheapest.gain:
        below = _("As the chart counts, it lies %(amount)s below the curve of best plans: "
                  "its %(sessions)s can be had for that much less.")  # fmt: skip
        amount = format_money(cheapest.gain, inputs.currency)
        lines.append(below % {"amount": amount, "sessions": counted(assessment.plan.sessions, inputs)})
        own, other = (teaching_of(plan, inputs).sessions for plan in (assessment.plan, cheapest.after))
        if own > other:
            fewer = _("That cheaper plan really teaches fewer sessions: %(other)s against %(own)s.")
            lines.append(fewer % {"own": format_number(own), "other": format_number(other)})
    if fullest.sessions:
        short = _("The same money could reach %(most)s on the chart.")
        lines.append(short % {"most": counted(fullest.after.sessions, inputs)})
    return lines
