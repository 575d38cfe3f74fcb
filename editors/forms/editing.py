"""What the workbench's scripts send."""

import json
from typing import Any

from django import forms
from django.http import HttpRequest

from engine.errors import InputError


class SaveForm(forms.Form):
    text = forms.CharField(required=False, strip=False)
    version = forms.IntegerField(min_value=0)
    confirm = forms.BooleanField(required=False)


class ChoiceForm(forms.Form):
    """A choice point, named by its span in the text that the revisor sees."""

    text = forms.CharField(required=False, strip=False)
    start = forms.IntegerField(min_value=0)
    end = forms.IntegerField(min_value=0)
    option = forms.CharField(required=False, strip=False)


class PrefixForm(forms.Form):
    text = forms.CharField(required=False, strip=False)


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
