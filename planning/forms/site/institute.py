from typing import Any

from django import forms

from planning.forms.common.fields import NameField
from planning.models import Institute, User


class InstituteForm(forms.ModelForm[Institute]):
    class Meta:
        model = Institute
        fields = ["name", "review_on"]
        field_classes = {"name": NameField}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # A program written for 1.1 posts only the name, and must not switch the review off.
        left_out = self.is_bound and "with_review" not in self.data
        self.offers_review = self.initial["review_on"] or User.objects.filter(is_active=True).count() > 1
        if left_out or not self.offers_review:
            del self.fields["review_on"]
