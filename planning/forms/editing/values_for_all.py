from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from planning.domain.common.checks import check_amount, check_sessions
from planning.domain.common.fields import Field
from planning.domain.common.money import plain
from planning.domain.model.scheme import Scheme
from planning.forms.common.concurrent_edits import GuardedForm
from planning.forms.common.fields import AmountField, ShareField
from planning.importing.corrections.values_for_all import changeable, parsed
from planning.importing.vocabulary.mapping import ColumnMapping, FeeBasis, WageBasis


class ValuesForAllForm(GuardedForm, forms.Form):
    prefix = "all"

    def __init__(self, data: Any, *, mapping: ColumnMapping, scheme: Scheme, with_pay: bool) -> None:
        super().__init__(data)
        values = {field: text for field, text in changeable(mapping).items() if with_pay or field is not Field.WAGE}
        self.scheme, self.stored = scheme, parsed(values, scheme)
        for field, value in self.stored.items():
            self.fields[field.value] = self._field(field, {"label": field.label, "initial": value})
            self.fields[field.value].help_text = _meaning(field, mapping)

    def _field(self, field: Field, options: Mapping[str, Any]) -> forms.Field:
        if field in (Field.DEGREE, Field.CATEGORY):
            names = self.scheme.degree_names if field is Field.DEGREE else self.scheme.category_names
            return forms.TypedChoiceField(choices=list(enumerate(names, start=1)), coerce=int, **options)
        if field is Field.OVERHEAD:
            return ShareField(**options)
        return AmountField(check=check_sessions if field is Field.SESSIONS else check_amount, **options)

    def changes(self) -> dict[Field, str]:
        """As a column mapping holds them."""
        changed = {field: new for field, old in self.stored.items() if (new := self.cleaned_data[field.value]) != old}
        return {field: self._text(field, value) for field, value in changed.items()}

    def _text(self, field: Field, value: Any) -> str:
        if field in (Field.DEGREE, Field.CATEGORY):
            return str((self.scheme.degrees if field is Field.DEGREE else self.scheme.categories)[value - 1])
        return plain(Decimal(value))


def _meaning(field: Field, mapping: ColumnMapping) -> str:
    sentences = []
    if field is Field.FEE and Field.FEE_BASIS not in mapping.columns:
        whole = mapping.defaults.get(Field.FEE_BASIS) == FeeBasis.COURSE
        sentences.append(
            _("What one student pays for the whole course.") if whole else _("What one student pays for one unit.")
        )
    if field is Field.WAGE:
        bases = {
            WageBasis.UNIT_SESSION: _("What the teacher is paid for one unit in one session."),
            WageBasis.SESSION: _("What the teacher is paid for one session of the course."),
            WageBasis.UNIT_TERM: _("What the teacher is paid for one unit over a full term."),
        }
        sentences.append(bases[mapping.wage_basis])
    if field in mapping.columns:
        sentences.append(_("Only where column “%(column)s” is empty.") % {"column": mapping.columns[field]})
    return " ".join(sentences)
