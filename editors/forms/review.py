from django import forms

from translation.models.review import Category, Severity


class MarkForm(forms.Form):
    category = forms.ChoiceField(choices=Category.choices)
    severity = forms.ChoiceField(choices=Severity.choices)


class WithdrawalForm(forms.Form):
    number = forms.IntegerField(min_value=0, max_value=2**62)
