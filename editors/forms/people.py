from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.http import HttpRequest

from editors.forms.base import ServiceForm
from editors.forms.person_field import PersonField
from translation.language_names import language_name
from translation.models import Membership, Role, User
from translation.models.user import Mailing
from translation.permissions import Access, known_people
from translation.services.people import attempts


def client_address(request: HttpRequest) -> str:
    """The address that the outermost of our proxies saw. Those before it are the client's word."""
    forwarded = request.headers.get("X-Forwarded-For", "").replace(",", " ").split()
    hops = [*forwarded, request.META.get("REMOTE_ADDR", "")]
    return hops[-settings.PROXIES - 1 :][0][:64]


def new_password(label: str = "Password") -> forms.CharField:
    return forms.CharField(
        label=label,
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="At least 8 characters, and not a common one.",
    )


class LoginForm(AuthenticationForm):
    def clean(self) -> dict[str, Any]:
        name = self.cleaned_data.get("username")
        if not (name and self.cleaned_data.get("password") and self.request):
            return self.cleaned_data
        try:
            attempts.count_attempt("login", name, client_address(self.request))
        except attempts.TooManyAttempts as error:
            raise forms.ValidationError(str(error)) from None
        cleaned = super().clean()
        attempts.forget_attempts("login", name)
        return cleaned


class ForgottenForm(ServiceForm):
    name = forms.CharField(label="Username or email", max_length=254)


class ResetForm(ServiceForm):
    prefix = "reset"
    password = new_password("New password")


class NewcomerForm(ServiceForm):
    username = forms.CharField(max_length=150, validators=[UnicodeUsernameValidator()])
    name = forms.CharField(max_length=150, required=False, help_text="As others will see it")
    password = new_password()


class UserForm(NewcomerForm):
    email = forms.EmailField(required=False, help_text="For news of their work, and for signing on")
    is_admin = forms.BooleanField(
        label="Admin", required=False, help_text="Sees every project, trains, and makes accounts."
    )


class PersonForm(ServiceForm):
    name = forms.CharField(max_length=150, required=False)
    email = forms.EmailField(
        required=False, help_text="Once you save it, whoever signs on with it gets this account."
    )


class ProfileForm(ServiceForm):
    prefix = "profile"
    name = forms.CharField(max_length=150, required=False, help_text="As others see it")
    email = forms.EmailField(
        required=False, help_text="For news of your work, and a link when you forget your password"
    )
    mailing = forms.ChoiceField(
        label="Send me what comes to my inbox", choices=Mailing.choices, required=False
    )


class TokenForm(ServiceForm):
    prefix = "token"
    name = forms.CharField(label="What it is for", max_length=100)


class RoleForm(ServiceForm):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=Role)

    def __init__(self, request: HttpRequest, access: Access, **options: Any) -> None:
        super().__init__(request, **options)
        self.fields["languages"] = forms.MultipleChoiceField(
            choices=[(code, language_name(code)) for code in access.project.target_languages],
            required=False,
            widget=forms.CheckboxSelectMultiple({"class": "ticks"}),
            help_text="Those of a revisor or reviewer. With none ticked, all of them.",
        )


class InvitationForm(RoleForm):
    prefix = "invite"
    field_order = ["email"]
    email = forms.EmailField(required=False, help_text="Optional. You also get the link to copy.")


class MemberForm(RoleForm):
    """Adds a member, or changes the one whose role it shows. It never resets another's."""

    def __init__(self, request: HttpRequest, access: Access, member: Membership | None) -> None:
        shown = member and {"role": member.role, "languages": member.languages}
        super().__init__(request, access, initial=shown)
        people = known_people(access.user).exclude(memberships__project=access.project)
        if member:
            people = User.objects.filter(pk=member.user_id)
        self.fields["user"] = PersonField(
            people,
            label="Person",
            empty_label=None if member else "Choose …",
            to_field_name="username",
        )
        self.fields["user"].error_messages["invalid_choice"] = (
            "Choose someone who is not yet a member. To change a member, use Change in their row."
        )
        self.order_fields(["user"])
