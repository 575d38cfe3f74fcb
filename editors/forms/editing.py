"""What the workbench's scripts send."""

import json
from typing import Any

from django import forms
from django.http import HttpRequest

from editors.http import number
from engine.errors import InputError
from translation.models import Term
from translation.services.revising.replacing import PREVIEWED

LARGEST = 2**53


class EffortForm(forms.Form):
    seconds = forms.FloatField(required=False, min_value=0, max_value=86_400)
    typed = forms.IntegerField(required=False, min_value=0, max_value=1_000_000)


class SaveForm(EffortForm):
    text = forms.CharField(required=False, strip=False)
    version = forms.IntegerField(min_value=0, max_value=LARGEST)
    confirm = forms.BooleanField(required=False)
    approve = forms.BooleanField(required=False)
    match = forms.CharField(required=False, strip=False, help_text="The memory's text, if taken")


class ChoiceForm(EffortForm):
    """A choice point, named by its span in the text that the revisor sees."""

    text = forms.CharField(required=False, strip=False)
    start = forms.IntegerField(min_value=0)
    end = forms.IntegerField(min_value=0)
    option = forms.CharField(required=False, strip=False)


class TextForm(forms.Form):
    text = forms.CharField(required=False, strip=False)


class NumberForm(forms.Form):
    number = forms.IntegerField(min_value=0, max_value=LARGEST)


class CommentForm(TextForm):
    all_languages = forms.BooleanField(required=False)


class ResolveForm(NumberForm):
    resolved = forms.BooleanField(required=False)


class TermForm(forms.Form):
    source = forms.CharField(max_length=200)
    target = forms.CharField(max_length=200)
    definition = forms.CharField(required=False, max_length=2000)
    status = forms.ChoiceField(choices=Term.Status.choices)


class RangeForm(forms.Form):
    """Positions among the segments that the address lists."""

    first = forms.IntegerField(required=False, min_value=0, max_value=LARGEST)
    last = forms.IntegerField(required=False, min_value=0, max_value=LARGEST)
    approve = forms.BooleanField(required=False)


class ReplaceForm(RangeForm):
    find = forms.CharField(strip=False, max_length=1000)
    replacement = forms.CharField(required=False, strip=False, max_length=1000)
    match_case = forms.BooleanField(required=False)
    whole_words = forms.BooleanField(required=False)
    previewed = forms.JSONField(required=False)

    def clean_previewed(self) -> dict[int, str]:
        sent = self.cleaned_data["previewed"] or {}
        if not isinstance(sent, dict) or len(sent) > PREVIEWED:
            raise forms.ValidationError(f"Give the texts of at most {PREVIEWED} targets, by id.")
        return {number(target): str(text) for target, text in sent.items()}


def read_json(request: HttpRequest, kind: type[forms.Form]) -> dict[str, Any]:
    """JSON, since a browser rewrites the line ends in a posted form."""
    try:
        data = json.loads(request.body)
    except (ValueError, RecursionError):
        data = None
    if not isinstance(data, dict):
        raise InputError("The request must be a JSON object.")
    form = kind(data)
    if not form.is_valid():
        field, errors = next(iter(form.errors.items()))
        raise InputError(f"{field}: {errors[0]}")
    return form.cleaned_data
