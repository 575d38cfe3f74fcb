"""Django settings."""

INSTALLED_APPS = ["translation"]
