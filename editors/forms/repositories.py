"""A project's repository, and its webhooks."""

from django import forms

from editors.forms.base import ServiceForm
from translation.git.hosts import HOSTS
from translation.services.repositories.connection import USUAL_MINUTES


class RepositoryForm(ServiceForm):
    prefix = "repository"
    address = forms.CharField(
        max_length=500, help_text="https://host/team/app.git, or git@host:team/app.git for SSH"
    )
    branch = forms.CharField(
        required=False, help_text="Where the sources are. Left empty: the default branch."
    )
    own_branch = forms.CharField(
        label="Branch for translations",
        initial="manyways",
        help_text="Manyways pushes to no other.",
    )
    token = forms.CharField(
        required=False,
        max_length=500,
        widget=forms.PasswordInput({"autocomplete": "off"}),
        help_text="For HTTPS, and for pull requests. Left empty, the stored one stays.",
    )
    host = forms.ChoiceField(
        label="Open pull requests on", required=False, choices=[("", "None"), *HOSTS.items()]
    )
    minutes = forms.IntegerField(
        label="Minutes between syncs",
        initial=USUAL_MINUTES,
        min_value=0,
        max_value=100_000,
        help_text="0: only by the button, or the host's webhook",
    )


class WebhookForm(ServiceForm):
    prefix = "webhook"
    address = forms.CharField(label="Address to call", max_length=500)
