"""Editing a grammar, and asking for one to be learnt."""

from django import forms
from django.http import HttpRequest, QueryDict

from editors.forms.base import ServiceForm
from translation.language_names import language_name
from translation.models import Project
from translation.models.grammar import StoredGrammar


class GrammarText(forms.CharField):
    def to_python(self, value: str | None) -> str:
        """Browsers send line breaks as CR LF."""
        return (value or "").replace("\r\n", "\n")


class GrammarForm(ServiceForm):
    name = forms.CharField(max_length=100)
    text = GrammarText()
    base = forms.IntegerField(widget=forms.HiddenInput)
    sentence = forms.CharField(required=False, max_length=1000)

    def __init__(self, request: HttpRequest, stored: StoredGrammar) -> None:
        super().__init__(request)
        self.initial = {"name": stored.name, "text": stored.text, "base": stored.version}


class InductionForm(forms.Form):
    method = forms.ChoiceField(
        choices=[
            ("categorial", "Categorial frames"),
            ("markers", "Marker words"),
        ]
    )
    pairs = forms.IntegerField(
        label="Pairs at most",
        initial=200,
        min_value=10,
        max_value=2000,
        help_text="Sentences of 3 to 12 words go first.",
    )

    def __init__(self, project: Project, data: QueryDict | None = None) -> None:
        super().__init__(data, prefix="induction")
        self.fields["language"] = forms.ChoiceField(
            label="Into", choices=[(code, language_name(code)) for code in project.target_languages]
        )
        self.fields["start"] = forms.ModelChoiceField(
            project.grammars.filter(report__isnull=False),
            label="Start from",
            empty_label="Nothing",
            required=False,
        )
        self.order_fields(["language"])
