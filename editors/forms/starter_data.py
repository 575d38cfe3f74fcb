from django import forms
from django.http import QueryDict

from translation.engines.opus import SIZE_LIMIT
from translation.language_names import language_name
from translation.models import Project


class FetchForm(forms.Form):
    corpus = forms.CharField(
        label="Name in OPUS",
        max_length=100,
        required=False,
        widget=forms.TextInput({"placeholder": "Such as Tatoeba"}),
    )
    megabytes = forms.IntegerField(
        label="Size limit in MB", initial=SIZE_LIMIT >> 20, min_value=1, max_value=2000
    )

    def __init__(self, project: Project, data: QueryDict | None = None) -> None:
        super().__init__(data, prefix="opus")
        self.fields["language"] = forms.ChoiceField(
            label="Translated into",
            choices=[(code, language_name(code)) for code in project.target_languages],
        )
        self.order_fields(["language"])
