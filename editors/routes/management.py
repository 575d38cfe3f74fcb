"""Accounts, projects and training."""

from django.contrib.auth.views import LoginView, LogoutView
from django.urls import URLPattern, path

from editors.views import people, projects, training

site: list[URLPattern] = [
    path("", projects.index, name="projects"),
    path("login/", LoginView.as_view(template_name="people/login.html"), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", people.change_password, name="password"),
    path("people/", people.users, name="users"),
    path("people/<int:pk>/active/", people.set_active, name="set-active"),
    path("projects/new/", projects.create, name="new-project"),
]
project: list[URLPattern] = [
    path("", projects.overview, name="project"),
    path("languages/", projects.add_language, name="add-language"),
    path("jobs/<int:job>/retry/", projects.retry_job, name="retry-job"),
    path("people/", people.members, name="members"),
    path("people/<int:membership>/remove/", people.remove_member, name="remove-member"),
    path("training/", training.page, name="training"),
    path("training/start/", training.start, name="start-training"),
    path("training/progress/", training.progress, name="training-progress"),
    path("training/<int:job>/cancel/", training.cancel, name="cancel-training"),
    path("models/<int:model>/use/", training.activate, name="use-model"),
    path("corpora/<int:corpus>/delete/", training.delete_corpus, name="delete-corpus"),
]
document: list[URLPattern] = []
target: list[URLPattern] = []
