from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator
from django.db.models import Count, Q
from django.utils.translation import gettext as _

from planning.domain.classes.filling import fill_in
from planning.domain.classes.forming import Standing, band_of_class, lacking, standing_of
from planning.domain.classes.sections import Section
from planning.domain.common.checks import check_units
from planning.domain.common.limits import MAX_STUDENTS
from planning.domain.model.rates import RATED, rate_label
from planning.domain.model.scheme import Group
from planning.domain.model.teachers import Contract
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import AmountField, NameField, ShareField, as_validation_error, expect_currency
from planning.forms.editing.section_limits import WithinLimits
from planning.models import SectionRecord, User
from planning.models.stored import (
    COURSE_VALUES,
    FROM_TEACHERS,
    RATE_FLAGS,
    SECTION_COLUMNS,
    TEACHER_FLAGS,
    section_from_row,
)
from planning.services.editing.listed_teachers import teacher_list

_TEXTS = ("section_id", "code", "department", "kind")
DETAILS = (*_TEXTS, "capacity")
POLICY = ("level", "contract", "restriction")
_FLAGS = (*zip(RATED, RATE_FLAGS, strict=True), *zip(FROM_TEACHERS, TEACHER_FLAGS, strict=True))


class SectionForm(WithinLimits, GuardedForm, forms.ModelForm[SectionRecord]):
    """One section. The instance must have its semester, whose classification gives the choices."""

    class Meta:
        model = SectionRecord
        fields = [*COURSE_VALUES, *RATE_FLAGS, *DETAILS, *POLICY, *TEACHER_FLAGS]
        field_classes = {
            **dict.fromkeys(["name", "teacher", *_TEXTS, "level", "restriction"], NameField),
            **dict.fromkeys(["units", "fee", "wage"], AmountField),
            "overhead": ShareField,
        }
        widgets = dict.fromkeys([*_TEXTS, "level", "restriction"], forms.TextInput)

    def __init__(self, *args: Any, user: User | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        record = self.instance
        self.semester, self.teachers = record.semester, teacher_list()
        expect_currency(self, self.semester.currency)
        # A planned course of its own must stay one that can earn. Any other section may lack what it does not need.
        self.is_plain = record.standing == Standing.PLANNED and record.class_size is None
        scheme = self.semester.scheme
        for name, names in (("degree", scheme.degree_names), ("category", scheme.category_names)):
            choices = [*([] if self.is_plain else [("", _("Not known"))]), *enumerate(names, start=1)]
            self.fields[name] = forms.TypedChoiceField(
                label=self.fields[name].label, choices=choices, coerce=int, empty_value=None, required=self.is_plain
            )
        self.fields["students"].validators.append(MaxValueValidator(max(MAX_STUDENTS, record.students or 0)))
        self.fields["units"].required = self.is_plain
        if not self.is_plain:
            self.fields["units"].help_text = _("Leave it empty if they are variable.")
        for kind in RATED:
            self.fields[kind].required = self.is_plain and not (self.semester.rate_table or self.teachers)
        # A program written for 1.0.0 posts none of these, and must not empty them.
        details_posted = not self.is_bound or any(self.add_prefix(name) in self.data for name in DETAILS)
        for name in DETAILS:
            self.fields[name].disabled = not details_posted
        for name in TEACHER_FLAGS:
            self.fields[name].disabled = not (details_posted and self.teachers)
        self._offer_policy(may_see_pay=not user or user.may_see_pay)
        self.keep_to_limits(user)

    def _offer_policy(self, *, may_see_pay: bool) -> None:
        """Each field only where the semester uses it. A contract decides pay, so it needs that permission."""
        used = self.semester.records.aggregate(**{f"any_{name}": Count("pk", filter=~Q((name, ""))) for name in POLICY})
        offered = {
            "level": used["any_level"] or self.semester.scheme.minimum_sizes,
            "contract": may_see_pay and (used["any_contract"] or self.teachers.has_salaried),
            "restriction": used["any_restriction"],
        }
        self.policy = [name for name in POLICY if offered[name]]
        self.fields["contract"] = forms.ChoiceField(
            label=self.fields["contract"].label,
            choices=[("", _("As on the teachers' list")), *((one.value, one.label) for one in Contract)],
            help_text=_("Choose “Per session” for a salaried teacher's overload."),
            required=False,
        )
        for name in POLICY:
            self.fields[name].disabled = not offered[name] or (self.is_bound and self.add_prefix(name) not in self.data)

    @property
    def details(self) -> list[forms.BoundField]:
        """The fields that are folded away."""
        names = (*DETAILS, *self.policy, *(TEACHER_FLAGS if self.teachers else ()))
        return [self[name] for name in names if name not in self.hidden]

    @property
    def details_have_errors(self) -> bool:
        return any(field.errors for field in self.details)

    def clean_units(self) -> Decimal | None:
        units = self.cleaned_data["units"]
        if not units and self.is_plain:
            raise ValidationError(_("A course needs more than zero units."))
        with as_validation_error():
            return units and check_units(units)

    def clean_students(self) -> int:
        students: int = self.cleaned_data["students"]
        # Where only small classes are kept, another size is more likely a slip than a wish.
        only_small = self.is_plain and not self.semester.records.exclude(standing=Standing.PLANNED).exists()
        scheme = self.semester.scheme
        if only_small and not scheme.minimum_sizes and scheme.band_of(students) is None:
            spans = ", ".join(band.span for band in scheme.bands)
            raise ValidationError(
                _("This is not an intensive course: the size bands are %(spans)s.") % {"spans": spans}
            )
        return students

    def clean_section_id(self) -> str:
        wanted: str = self.cleaned_data["section_id"]
        if (
            wanted
            and wanted != self.instance.section_id
            and (other := self.semester.records.filter(section_id=wanted).first())
        ):
            if self.user and not self.semester.records.within(self.user.scope).filter(pk=other.pk).exists():
                raise ValidationError(_("A class of another department has this section ID already."))
            raise ValidationError(_("“%(name)s” has this section ID already.") % {"name": other})
        return wanted

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        data, scheme = self.cleaned_data, self.semester.scheme
        for kind, flag in _FLAGS:
            # Typing over a value that followed the rate table or the teachers' list means that it should stop.
            if kind in self.changed_data and flag not in self.changed_data and data[kind] is not None:
                data[flag] = False
        members = fill_in(self._edited_class(), scheme, self.semester.rates, self.teachers)
        section = members[0]
        data.update({kind: getattr(section, kind) for kind, _flag in _FLAGS})
        if section.earns and standing_of(members, scheme) is Standing.PLANNED:
            self._check_complete(section, band_of_class(members, scheme) or 0)

    def _edited_class(self) -> list[Section]:
        """This section as it was typed, and then the others of its class."""
        record = self.instance
        edited = section_from_row(tuple(self.cleaned_data.get(name, getattr(record, name)) for name in SECTION_COLUMNS))
        if record.class_size is None:
            return [edited]
        return [edited, *self.semester.records.of_class(record.lead_id).exclude(pk=record.pk).stored().sections]

    def _check_complete(self, section: Section, band: int) -> None:
        missing = [field.value for field in lacking(section)]
        unknown = [name for name in missing if name not in RATED]
        for name in unknown:
            self.add_error(name, _("A section of a small class needs this."))
        for kind in () if unknown else missing:
            label = rate_label(kind, Group(band, section.degree or 0, section.category or 0), self.semester.scheme)
            no_rate = _("The rate table has no “%(rate)s”.") % {"rate": label}
            if kind in self.hidden:
                self.add_error(None, _("Nothing was saved: this class needs a wage, and you may not see or set pay."))
                continue
            self.add_error(
                kind, no_rate if kind in section.from_rates else _("Give a value, or take it from the rate table.")
            )
