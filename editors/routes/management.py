"""Accounts, projects, reports and training."""

from django.contrib.auth.views import LoginView, LogoutView
from django.urls import URLPattern, path

from editors.forms.people import LoginForm
from editors.views import (
    account,
    analysis,
    api_docs,
    assignments,
    comments,
    costs,
    dashboard,
    deletions,
    effort,
    entry,
    members,
    people,
    projects,
    review,
    system,
    training,
)

log_in = LoginView.as_view(template_name="people/login.html", authentication_form=LoginForm)

site: list[URLPattern] = [
    path("", projects.index, name="projects"),
    path("work/", assignments.my_work, name="my-work"),
    path("inbox/<int:pk>/", comments.open_notification, name="open-notification"),
    path("login/", log_in, name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("join/", entry.join, name="join"),
    path("password/", account.change_password, name="password"),
    path("password/forgotten/", entry.forgotten, name="forgotten"),
    path("password/reset/", entry.reset, name="reset"),
    path("account/", account.page, name="account"),
    path("account/tokens/revoke/", account.revoke_token, name="revoke-token"),
    path("people/", people.users, name="users"),
    path("people/<int:pk>/active/", people.set_active, name="set-active"),
    path("people/<int:pk>/admin/", people.set_admin, name="set-admin"),
    path("people/<int:pk>/reset/", people.reset_link, name="reset-link"),
    path("api/v1/docs", api_docs.page, name="api-docs"),
    path("system/", system.page, name="system"),
    path("projects/new/", projects.create, name="new-project"),
    path("deleted/<int:pk>/restore/", deletions.restore, name="restore-deleted"),
    path("deleted/<int:pk>/purge/", deletions.purge, name="purge-deleted"),
]
project: list[URLPattern] = [
    path("", dashboard.overview, name="project"),
    path("advice/", dashboard.advice, name="language-advice"),
    path("ticked/", dashboard.act_on_documents, name="act-on-documents"),
    path("segments/", dashboard.segments, name="segments"),
    path("analysis/", analysis.page, name="analysis"),
    path("analysis/start/", analysis.start, name="start-analysis"),
    path("costs/", costs.quote, name="quote"),
    path("costs/statement/", costs.statement, name="statement"),
    path("costs/rates/", costs.rates, name="rates"),
    path("costs/rates/<int:rate>/delete/", costs.delete_rate, name="delete-rate"),
    path("effort/", effort.page, name="effort"),
    path("settings/", projects.settings, name="project-settings"),
    path("archive/", projects.archive, name="archive-project"),
    path("languages/", projects.add_language, name="add-language"),
    path("languages/<str:language>/remove/", deletions.remove_language, name="remove-language"),
    path("delete/", deletions.delete_project, name="delete-project"),
    path("jobs/<int:job>/retry/", system.retry, name="retry-job"),
    path("jobs/<int:job>/dismiss/", system.dismiss, name="dismiss-job"),
    path("people/", members.page, name="members"),
    path("people/<int:membership>/remove/", members.remove, name="remove-member"),
    path("people/invite/", members.invite, name="invite"),
    path(
        "people/invitations/<int:invitation>/withdraw/",
        members.withdraw_invitation,
        name="withdraw-invitation",
    ),
    path("training/", training.page, name="training"),
    path("training/start/", training.start, name="start-training"),
    path("training/progress/", training.progress, name="training-progress"),
    path("training/<int:job>/cancel/", training.cancel, name="cancel-training"),
    path("training/policy/", training.set_policy, name="training-policy"),
    path("models/<int:model>/", training.model, name="model"),
    path("models/<int:model>/compare/", training.compare, name="compare-model"),
    path("models/<int:model>/use/", training.activate, name="use-model"),
    path("corpora/<int:corpus>/delete/", training.delete_corpus, name="delete-corpus"),
]
document: list[URLPattern] = [
    path("plan/", assignments.plan, name="plan"),
    path("plan/remove/", assignments.remove_range, name="remove-range"),
    path("revise/<str:language>/score/", review.page, name="review"),
    path("revise/<str:language>/score/sample/", review.sample, name="review-sample"),
]
target: list[URLPattern] = [
    path("review/", review.panel, name="review-panel"),
    path("review/answer/", review.answer, name="answer-review"),
    path("marks/", review.mark, name="mark-error"),
    path("marks/withdraw/", review.withdraw, name="withdraw-mark"),
]
