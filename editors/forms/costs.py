from typing import Any

from django import forms
from django.db.models import Q
from django.http import HttpRequest, QueryDict
from django.utils import timezone

from editors.forms.base import ServiceForm
from editors.forms.person_field import PersonField
from editors.forms.planning import due_field, language_choices, steps_of
from translation.models import Project, User
from translation.permissions import Access
from translation.services.managing import planning
from translation.services.managing.analysis import Band


class RateForm(ServiceForm):
    def __init__(self, request: HttpRequest, project: Project) -> None:
        super().__init__(request, initial={"starts": timezone.localdate()})
        self.fields = {
            "step": forms.ChoiceField(choices=steps_of(project)),
            "language": forms.ChoiceField(choices=language_choices(project), required=False),
            "person": PersonField(
                planning.assignable(project), required=False, empty_label="Anyone"
            ),
            "per_word": forms.DecimalField(
                label=f"{project.currency} for a new word",
                min_value=0,
                max_digits=12,
                decimal_places=4,
            ),
            "starts": due_field(),
        }
        self.main_fields = list(self)
        for band, label in Band.choices:
            self.fields[band] = forms.IntegerField(
                label=label, required=False, min_value=0, max_value=200
            )
        self.weight_fields = [self[band] for band in Band.values]

    def rate(self) -> dict[str, Any]:
        given = self.cleaned_data
        weights = {band: given[band] for band in Band.values if given[band] is not None}
        return {field.name: given[field.name] for field in self.main_fields} | {"weights": weights}


class StatementForm(forms.Form):
    """The filters in a statement's address. Only a manager chooses whose it is."""

    def __init__(self, query: QueryDict, access: Access) -> None:
        super().__init__(query)
        self._own = {} if access.can_manage else {"person": access.user}
        documents = access.project.documents.all()
        self.fields["document"] = forms.ModelChoiceField(
            documents, required=False, empty_label="All documents"
        )
        if access.can_manage:
            people = User.objects.filter(
                Q(pk__in=access.project.memberships.values("user")) | Q(is_superuser=True)
            )
            self.fields["person"] = PersonField(people, required=False, empty_label="Everyone")
        self.fields["since"], self.fields["until"] = due_field(), due_field()
        self.fields["since"].label = "From"

    def filters(self) -> dict[str, Any]:
        return self.cleaned_data | self._own
