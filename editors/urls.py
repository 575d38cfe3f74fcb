from django.contrib.auth.views import LoginView, LogoutView
from django.urls import include, path

from editors.views import documents, people, projects, segments, termbase, training, workbench

project = [
    path("", projects.overview, name="project"),
    path("languages/", projects.add_language, name="add-language"),
    path("jobs/<int:job>/retry/", projects.retry_job, name="retry-job"),
    path("documents/add/", documents.add, name="add-document"),
    path("termbase/", termbase.page, name="termbase"),
    path("people/", people.members, name="members"),
    path("people/<int:membership>/remove/", people.remove_member, name="remove-member"),
    path("training/", training.page, name="training"),
    path("training/start/", training.start, name="start-training"),
    path("training/progress/", training.progress, name="training-progress"),
    path("training/<int:job>/cancel/", training.cancel, name="cancel-training"),
    path("models/<int:model>/use/", training.activate, name="use-model"),
    path("corpora/<int:corpus>/delete/", training.delete_corpus, name="delete-corpus"),
]
document = [
    path("", documents.overview, name="document"),
    path("delete/", documents.delete, name="delete-document"),
    path("export/", documents.download, name="export-all"),
    path("export/<str:language>/", documents.download, name="export"),
    path("revise/<str:language>/", workbench.page, name="workbench"),
    path("revise/<str:language>/rows/", workbench.rows, name="workbench-rows"),
    path("revise/<str:language>/updates/", workbench.updates, name="workbench-updates"),
]
target = [
    path("", segments.details, name="target"),
    path("save/", segments.save, name="save"),
    path("options/", segments.options, name="options"),
    path("pick/", segments.pick, name="pick"),
    path("complete/", segments.complete, name="complete"),
]
urlpatterns = [
    path("", projects.index, name="projects"),
    path("login/", LoginView.as_view(template_name="people/login.html"), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("password/", people.change_password, name="password"),
    path("people/", people.users, name="users"),
    path("people/<int:pk>/active/", people.set_active, name="set-active"),
    path("projects/new/", projects.create, name="new-project"),
    path("projects/<int:pk>/", include(project)),
    path("documents/<int:pk>/", include(document)),
    path("targets/<int:pk>/", include(target)),
]
