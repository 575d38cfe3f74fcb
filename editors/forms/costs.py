from datetime import date, timedelta
from typing import Any

from django import forms
from django.db.models import Q
from django.http import HttpRequest, QueryDict
from django.utils import timezone

from editors.forms.base import ServiceForm
from editors.forms.person_field import PersonField
from editors.forms.planning import due_field, language_choices, steps_of
from translation.models import Project, User
from translation.models.rate import Rate
from translation.permissions import Access, managed_projects
from translation.services.managing import planning, rates
from translation.services.managing.analysis import Band


class RateForm(ServiceForm):
    """A new rate, which may start from the figures of a `present` one."""

    def __init__(self, request: HttpRequest, access: Access, present: Rate | None) -> None:
        self.project = project = access.project
        initial = {"currency": rates.usual_currency(project), "for_all": True}
        if present:
            initial = forms.model_to_dict(present) | present.weights
            initial["for_all"] = present.project_id is None
        super().__init__(request, initial=initial | {"starts": timezone.localdate()})
        people = planning.assignable(project)
        if present and present.person_id:
            people |= User.objects.filter(pk=present.person_id)
        self.fields = {
            "step": forms.ChoiceField(choices=steps_of(project)),
            "language": forms.ChoiceField(choices=language_choices(project), required=False),
            "person": PersonField(people, required=False, empty_label="Anyone"),
            "starts": due_field("From"),
            "per_word": forms.DecimalField(
                label="Price of a new word", min_value=0, max_digits=12, decimal_places=4
            ),
            "currency": forms.CharField(max_length=3, required=False),
        }
        self.main_fields = list(self)
        if access.user.is_admin:
            self.fields["for_all"] = forms.BooleanField(label="For all projects", required=False)
        for band, label in Band.choices:
            self.fields[band] = forms.IntegerField(
                label=label, required=False, min_value=0, max_value=200
            )
        self.weight_fields = [self[band] for band in Band.values]

    def rate(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {field.name: given[field.name] for field in self.main_fields} | {
            "project": None if given.get("for_all") else self.project,
            "weights": {band: given[band] for band in Band.values if given[band] is not None},
        }


class RepriceForm(ServiceForm):
    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request)
        self.fields["since"] = due_field("From")
        self.fields["since"].required = True


class StatementForm(forms.Form):
    """The filters in a statement's address, for one project or for all of the reader's."""

    def __init__(self, query: QueryDict, reader: User, project: Project | None = None) -> None:
        super().__init__(query)
        managed = managed_projects(reader)
        if project:
            managed = managed.filter(pk=project.pk)
            self.fields["document"] = forms.ModelChoiceField(
                project.documents.all(), required=False, empty_label="All documents"
            )
        self._own = {} if managed.exists() else {"person": reader}
        if not self._own:
            people = User.objects.filter(Q(memberships__project__in=managed) | Q(is_superuser=True))
            self.fields["person"] = PersonField(
                people.distinct().order_by("username"), required=False, empty_label="Everyone"
            )
        self.fields["since"], self.fields["until"] = due_field("From"), due_field("to")

    def filters(self) -> dict[str, Any]:
        return self.cleaned_data | self._own

    def periods(self) -> list[tuple[str, date | None, date | None, bool]]:
        """The usual ones, each with its first and last day and whether it is chosen."""
        first = timezone.localdate().replace(day=1)
        before = first - timedelta(days=1)
        chosen = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        usual = {
            "All time": (None, None),
            f"{before:%B}": (before.replace(day=1), before),
            f"{first:%B}": (first, None),
        }
        return [(label, *days, days == chosen) for label, days in usual.items()]
