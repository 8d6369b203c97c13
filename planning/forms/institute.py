from django import forms

from planning.forms.fields import NameField
from planning.models import Institute


class InstituteForm(forms.ModelForm[Institute]):
    class Meta:
        model = Institute
        fields = ["name"]
        field_classes = {"name": NameField}
