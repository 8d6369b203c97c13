"""A request for a class, and sending the review list."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.charts.style import thinned
from planning.domain.advice.grid import build_grid
from planning.domain.classes.departments import is_one_teachers_pay
from planning.domain.common.money import format_money, format_number
from planning.domain.review_list.wishes import MAX_REASON_LENGTH, Wish, WishKind
from planning.forms.common.fields import DayField, NameField
from planning.models import Run, User
from planning.services.plans.recounts import runs_by_count
from planning.services.plans.runs import Result
from planning.services.review_list.listing import ReviewList

_PLANS_OFFERED = 300


class RequestForm(forms.Form):
    # A kind, or "merge:" and a class's id. The service says why one is not possible.
    wish = forms.RegexField(
        r"^(keep|sessions|close|merge:[0-9]{1,17})\Z", error_messages={"required": _("Choose what you request.")}
    )
    sessions = forms.IntegerField(label=_("Sessions for this class"), required=False)
    reason = NameField(
        label=_("Reason"),
        max_length=MAX_REASON_LENGTH,
        help_text=_("The approver sees it, and the council's report gives it."),
        widget=forms.TextInput({"list": "usual-reasons"}),
    )

    def clean(self) -> None:
        if self.cleaned_data.get("wish") == "sessions" and self.cleaned_data.get("sessions", 0) is None:
            self.add_error("sessions", gettext("Say how many sessions."))

    def to_wish(self, class_id: int) -> Wish:
        kind, _colon, host = self.cleaned_data["wish"].partition(":")
        sessions = self.cleaned_data["sessions"] if kind == WishKind.SESSIONS else None
        return Wish(class_id, WishKind(kind), sessions, int(host) if host else None)

    @staticmethod
    def initial_for(wish: Wish) -> dict[str, Any]:
        return {"wish": wish.kind.value if wish.host is None else f"merge:{wish.host}", "sessions": wish.sessions}


class SendingForm(forms.Form):
    deadline = DayField(label=_("Last day to answer"))
    plan = forms.TypedChoiceField(
        label=_("Proposed plan"),
        coerce=lambda value: tuple(map(int, value.split(":"))),
        help_text=_("It stays the proposal until you choose another or adopt one."),
    )

    def __init__(self, data: Any, *, listed: ReviewList, user: User, picked: tuple[Run, int] | None = None) -> None:
        """`picked` is a run and a total of sessions, from a link on that plan's page."""
        super().__init__(data, initial={"deadline": listed.review.deadline})
        review, field = listed.review, self.fields["plan"]
        assert isinstance(field, forms.TypedChoiceField)
        if listed.adoption or not (listed.latest_run and listed.plan):
            del self.fields["plan"]
            return
        self.initial["plan"] = f"{(review.run or listed.latest_run).pk}:{listed.plan.sessions}"
        choices = _plans_of(listed.latest_run, user)
        for run in runs_by_count(listed.latest_run).values():
            if run and run.is_done and run != listed.latest_run:
                choices |= _plans_of(run, user)
        choices.setdefault(self.initial["plan"], gettext("The one that was sent"))
        if picked and (key := f"{picked[0].pk}:{picked[1]}") in (offered := _plans_of(picked[0], user, picked[1])):
            choices[key], self.initial["plan"] = offered[key], key
        field.choices = list(choices.items())


def _plans_of(run: Run, user: User, also: int | None = None) -> dict[str, str]:
    """A long front is thinned, but keeps the plan with `also` sessions."""
    result = Result(run)
    recommended, inputs = build_grid(result.front).choice, result.inputs
    points = {*thinned(result.front.points(), _PLANS_OFFERED), (recommended.sessions, recommended.profit)}
    if also is not None and (plan := result.plan(also)):
        points.add((plan.sessions, plan.profit))
    shows_profit = user.may_see_pay or not is_one_teachers_pay(inputs.courses)
    plans = {}
    for sessions, profit in sorted(points):
        words = {"sessions": format_number(sessions), "unit": inputs.weighting.unit(sessions)}
        label = " ".join(words.values())
        if shows_profit:
            words["profit"] = format_money(profit, inputs.currency)
            label = gettext("%(sessions)s %(unit)s, profit %(profit)s") % words
        if sessions == recommended.sessions:
            label = gettext("%(plan)s (recommended)") % {"plan": label}
        plans[f"{run.pk}:{sessions}"] = label
    return plans
