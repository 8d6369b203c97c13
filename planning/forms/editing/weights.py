from fractions import Fraction
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from planning.domain.common.limits import MAX_WEIGHT
from planning.domain.model import ahp
from planning.domain.model.inputs import Counting
from planning.domain.model.scheme import Group
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.group_grid import CategoryGrid, group_grids
from planning.models import Semester


def _scale(first: str, second: str) -> list[tuple[str, str]]:
    words = {
        3: gettext("%(name)s: a little more (3×)"),
        5: gettext("%(name)s: clearly more (5×)"),
        7: gettext("%(name)s: much more (7×)"),
        9: gettext("%(name)s: far more (9×)"),
    }

    def label(name: str, times: int) -> str:
        return words.get(times, gettext("%(name)s: %(times)d×")) % {"name": name, "times": times}

    return [
        *((str(times), label(first, times)) for times in range(9, 1, -1)),
        ("1", gettext("They matter equally")),
        *((f"1/{times}", label(second, times)) for times in range(2, 10)),
    ]


class WeightsForm(GuardedForm, forms.Form):
    counting = forms.ChoiceField(
        label=_("Sessions are counted"),
        choices=lambda: [(counting.value, counting.label) for counting in Counting],
        widget=forms.RadioSelect,
    )

    def __init__(self, data: Any, *, semester: Semester, groups: set[Group]) -> None:
        super().__init__(data, initial={"counting": semester.counting})
        self.semester, self.groups, self.axes = semester, groups, ahp.axes_of(semester.scheme)
        for group in groups:
            field = forms.IntegerField(
                min_value=1,
                max_value=MAX_WEIGHT,
                required=False,
                initial=semester.weights.get(group.id),
                error_messages={"invalid": gettext("Use whole numbers: for 1 and 1.5, type 2 and 3.")},
            )
            label = gettext("Weight of %(group)s") % {"group": semester.scheme.label(group)}
            field.widget.attrs.update({"placeholder": "1", "aria-label": label})
            self.fields[f"weight-{group.id}"] = field
        for axis in self.axes:
            for pair in axis.pairs():
                first, second = (axis.names[index] for index in pair)
                self.fields[axis.pair_key(*pair)] = forms.ChoiceField(
                    label=gettext("%(first)s or %(second)s?") % {"first": first, "second": second},
                    choices=_scale(first, second),
                    required=False,
                    initial=semester.judgements.get(axis.pair_key(*pair), "1"),
                    widget=forms.Select({"data-refresh": ""}),
                )

    def weight_grids(self) -> list[CategoryGrid]:
        return group_grids(
            self.semester.scheme, lambda group: self[f"weight-{group.id}"] if group in self.groups else None
        )

    def comparisons(self) -> list[tuple[ahp.Axis, list[forms.BoundField]]]:
        return [(axis, [self[axis.pair_key(*pair)] for pair in axis.pairs()]) for axis in self.axes if axis.names[1:]]

    def typed(self) -> dict[Group, int]:
        """Groups that have no courses just now keep their weights."""
        weights = {Group.parse(group): weight for group, weight in self.semester.weights.items()}
        weights |= {group: self.cleaned_data[f"weight-{group.id}"] for group in self.groups}
        return {group: weight for group, weight in weights.items() if weight}

    def judgements(self) -> dict[str, Fraction]:
        given = self.cleaned_data if self.is_bound else self.semester.judgements
        keys = (axis.pair_key(*pair) for axis in self.axes for pair in axis.pairs())
        return {key: Fraction(given.get(key) or 1) for key in keys}
