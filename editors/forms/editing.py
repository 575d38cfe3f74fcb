"""What the workbench's scripts send."""

import json
from typing import Any

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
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
    restored = forms.BooleanField(required=False, help_text="The text came back by undo or redo")
    unanswered = forms.JSONField(required=False, help_text="Texts sent since `version`")

    def clean_unanswered(self) -> list[str]:
        sent = self.cleaned_data["unanswered"] or []
        if not isinstance(sent, list):
            raise forms.ValidationError("Give a list of texts.")
        return [str(text) for text in sent]


class ChoiceForm(EffortForm):
    """Some words, named by their span in the text that the revisor sees."""

    text = forms.CharField(required=False, strip=False)
    start = forms.IntegerField(min_value=0)
    end = forms.IntegerField(min_value=0)
    option = forms.CharField(required=False, strip=False)
    origin = forms.CharField(required=False, help_text="Of an alternative; an option has none")


class TextForm(forms.Form):
    text = forms.CharField(required=False, strip=False)


class NumberForm(forms.Form):
    number = forms.IntegerField(min_value=0, max_value=LARGEST)


class RestoreForm(NumberForm):
    version = forms.IntegerField(required=False, min_value=0, max_value=LARGEST)


class SendBackForm(TextForm):
    version = forms.IntegerField(required=False, min_value=0, max_value=LARGEST)


class ConsentForm(forms.Form):
    agreed_to = forms.CharField(required=False, help_text="The consequence that was shown")


class SplitForm(NumberForm, ConsentForm):
    pass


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

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first is not None and last is not None and first > last:
            raise forms.ValidationError(f"The range runs backwards, from {first} to {last}.")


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
        raise InputError(str(errors[0]) if field == NON_FIELD_ERRORS else f"{field}: {errors[0]}")
    return form.cleaned_data
