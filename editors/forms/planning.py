from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import HttpRequest, QueryDict

from editors.forms.base import ServiceForm
from editors.forms.person_field import PersonField
from translation.language_names import language_name
from translation.models import Document, Project, User
from translation.models.project import Assignment, Step
from translation.services.managing import planning
from translation.services.managing.analysis import Band, weights_of
from translation.services.managing.drill_down import SHOWN, Criteria
from translation.services.people.names import names_of

NOBODY = "nobody"


def language_choices(project: Project) -> list[tuple[str, str]]:
    own = [(code, language_name(code)) for code in project.target_languages]
    return [("", "All languages"), *own]


def steps_of(project: Project) -> list[tuple[str, str]]:
    return [
        (step, str(step.label)) for step in Step if step == Step.REVISION or not project.skip_review
    ]


def due_field(label: str | None = None) -> forms.DateField:
    first, last = date(planning.DUE_YEARS[0], 1, 1), date(planning.DUE_YEARS[-1], 12, 31)
    mistyped = "Give the date's year in four digits."
    return forms.DateField(
        label=label,
        required=False,
        validators=[MinValueValidator(first, mistyped), MaxValueValidator(last, mistyped)],
        widget=forms.DateInput({"type": "date", "min": first, "max": last}, "%Y-%m-%d"),
    )


class BulkForm(ServiceForm):
    """What to do with the documents that are ticked in the matrix."""

    def __init__(self, request: HttpRequest, project: Project, initial: dict | None = None) -> None:
        super().__init__(request, initial=initial)
        self.people = {str(person.pk): person for person in planning.assignable(project)}
        names = names_of(self.people.values())
        people = [("", "Keep the assignee"), (NOBODY, "Nobody")]
        people += [(pk, names[person]) for pk, person in self.people.items()]
        self.fields = {
            "documents": forms.ModelMultipleChoiceField(
                project.documents.all(), error_messages={"required": "Tick some documents first."}
            ),
            "language": forms.ChoiceField(choices=language_choices(project), required=False),
            "step": forms.ChoiceField(choices=steps_of(project), required=False),
            "assignee": forms.ChoiceField(choices=people, required=False),
            "due": due_field(),
        }

    def changes(self) -> dict[str, Any]:
        assignee, due = self.cleaned_data["assignee"], self.cleaned_data["due"]
        changes: dict[str, User | date | None] = {"due": due} if due else {}
        return changes | {"assignee": self.people.get(assignee)} if assignee else changes


class AssignmentForm(ServiceForm):
    """One step in one language of a whole document."""

    def __init__(self, request: HttpRequest, present: Assignment) -> None:
        self.present, is_review = present, present.step == Step.REVIEW
        prefix = present.language + ("_review" if is_review else "")
        initial = {"assignee": present.assignee_id, "due": present.due}
        super().__init__(request, prefix=prefix, initial=initial)
        people = planning.assignable(present.document.project, present.language, present.step)
        self.fields["assignee"] = PersonField(people, required=False, empty_label="Nobody")
        self.fields["due"] = due_field()


class InstructionsForm(ServiceForm):
    prefix = "brief"
    instructions = forms.CharField(
        required=False,
        max_length=planning.LONGEST_INSTRUCTIONS,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
        help_text="Audience, tone, links. Assignees get them by mail, and beside the text.",
    )


class RangeForm(ServiceForm):
    prefix = "range"

    def __init__(self, request: HttpRequest, document: Document) -> None:
        super().__init__(request)
        project, most = document.project, document.segment_count
        self.fields = {
            "language": forms.ChoiceField(choices=language_choices(project)[1:]),
            "step": forms.ChoiceField(choices=steps_of(project)),
            "first": forms.IntegerField(label="From segment", min_value=1, max_value=most),
            "last": forms.IntegerField(
                label="To segment", min_value=1, max_value=most, initial=most
            ),
            "assignee": PersonField(planning.assignable(project), empty_label="Choose …"),
            "due": due_field(),
        }


class WeightsForm(ServiceForm):
    prefix = "weights"

    def __init__(self, request: HttpRequest, project: Project) -> None:
        super().__init__(request, initial=weights_of(project))
        for band, label in Band.choices:
            self.fields[band] = forms.IntegerField(label=label, min_value=0, max_value=200)


class CriteriaForm(forms.Form):
    """The filters in the address of a report or a list of segments."""

    show = forms.ChoiceField(choices=[("", "All segments"), *SHOWN.items()], required=False)
    band = forms.ChoiceField(choices=Band.choices, required=False)
    days = forms.IntegerField(min_value=0, max_value=36_500, required=False)
    origin = forms.CharField(required=False)
    by = forms.ModelChoiceField(User.objects.all(), required=False)

    def __init__(self, query: QueryDict, project: Project) -> None:
        super().__init__(query)
        self.fields["language"] = forms.ChoiceField(
            choices=language_choices(project), required=False
        )
        self.fields["document"] = forms.ModelChoiceField(
            project.documents.all(), required=False, empty_label="All documents"
        )
        for name in ("show", "language", "document"):
            self.fields[name].widget.attrs |= {"data-submits": True, "aria-label": name.title()}

    def criteria(self, **fixed: Any) -> Criteria:
        """What is not valid is passed over."""
        self.is_valid()
        given = {name: value for name, value in self.cleaned_data.items() if name in self.data}
        return Criteria(**given | fixed)
