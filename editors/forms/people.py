from django import forms
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.http import HttpRequest

from editors.forms.base import ServiceForm
from translation.language_names import language_name
from translation.models import Project, Role, User


class UserForm(ServiceForm):
    username = forms.CharField(max_length=150, validators=[UnicodeUsernameValidator()])
    name = forms.CharField(max_length=150, required=False, help_text="As others will see it")
    password = forms.CharField(
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="At least 8 characters. They can change it after logging in.",
    )
    is_admin = forms.BooleanField(
        label="Admin", required=False, help_text="Sees every project, trains, and adds people."
    )


class MemberForm(ServiceForm):
    user = forms.ModelChoiceField(
        User.objects.filter(is_active=True, is_superuser=False).order_by("username"),
        label="Person",
        empty_label="Choose …",
        to_field_name="username",
    )
    role = forms.ChoiceField(choices=Role.choices)

    def __init__(self, request: HttpRequest, project: Project) -> None:
        super().__init__(request)
        self.fields["languages"] = forms.MultipleChoiceField(
            choices=[(code, language_name(code)) for code in project.target_languages],
            required=False,
            widget=forms.CheckboxSelectMultiple,
            help_text="Those that a revisor may change. With none ticked, all of them.",
        )
