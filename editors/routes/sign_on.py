"""Logging in and out. Of django-allauth's views only these are served, under its own names."""

from allauth.mfa.base import views as codes
from allauth.mfa.recovery_codes import views as recovery
from allauth.mfa.totp import views as totp
from allauth.socialaccount.providers.openid_connect import views as openid
from django.contrib.auth.views import LogoutView
from django.urls import URLPattern, path

from editors.views import account, people
from editors.views.logins import PasswordLogin, at_provider, with_second_factor

site: list[URLPattern] = [
    path("login/", PasswordLogin.as_view(), name="login"),
    path("login/", PasswordLogin.as_view(), name="account_login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("oidc/<slug:provider_id>/login/", at_provider(openid.login), name="openid_connect_login"),
    path(
        "oidc/<slug:provider_id>/callback/",
        at_provider(openid.callback),
        name="openid_connect_callback",
    ),
    path("login/code/", codes.authenticate, name="mfa_authenticate"),
    path("account/", account.page, name="mfa_index"),
    path("account/code/", with_second_factor(codes.reauthenticate), name="mfa_reauthenticate"),
    path("account/factor/", totp.activate_totp, name="mfa_activate_totp"),
    path(
        "account/factor/remove/",
        with_second_factor(totp.deactivate_totp),
        name="mfa_deactivate_totp",
    ),
    path(
        "account/recovery/",
        with_second_factor(recovery.view_recovery_codes),
        name="mfa_view_recovery_codes",
    ),
    path(
        "account/recovery/new/",
        with_second_factor(recovery.generate_recovery_codes),
        name="mfa_generate_recovery_codes",
    ),
    path("people/factor/", people.require_second_factor, name="require-second-factor"),
    path("people/<int:pk>/factor/", people.remove_second_factor, name="remove-second-factor"),
]
