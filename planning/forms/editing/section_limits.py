"""What the form for a section leaves out or refuses for a limited account."""

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from planning.domain.classes.departments import in_order
from planning.domain.model.teachers import TeacherList
from planning.models import SectionRecord, User
from planning.services.editing.workloads import workload_of

_PAY_FLAGS = ("wage_from_rates", "wage_from_teachers")


class WithinLimits(forms.ModelForm[SectionRecord]):
    teachers: TeacherList
    user: User | None = None
    hidden: tuple[str, ...] = ()  # These keep their stored values, and must not be rendered.

    def keep_to_limits(self, user: User | None) -> None:
        self.user = user
        if user and user.is_limited:
            own = in_order(user.departments)
            self.initial["department"] = self.instance.department or own[0]
            self.fields["department"] = forms.ChoiceField(
                label=self.fields["department"].label,
                choices=[(name, name) for name in own],
                disabled=self.fields["department"].disabled,
            )
        if user and not user.may_see_pay:
            self.hidden = ("wage", *_PAY_FLAGS)
            for name in self.hidden:
                self.fields[name] = forms.Field(disabled=True, required=False)
            if not self.instance.pk:
                self.initial = {**self.initial, **dict.fromkeys(_PAY_FLAGS, True)}

    def clean_teacher(self) -> str:
        """Naming someone would show their entry on the teachers' list, and fill their wage in."""
        name: str = self.cleaned_data["teacher"]
        if self.user and self.user.is_limited and (entries := set(self.teachers.fitting(name) if name else ())):
            own = workload_of(self.instance.semester, self.user.scope).classes
            if not entries <= {entry for known in own for entry in self.teachers.fitting(known)}:
                raise ValidationError(
                    _("This teacher has no class in your departments. An institute planner can give them one.")
                )
        return name
