from django.urls import include, path

from editors.routes import decisions, files, management, proposers, sign_on, workbench

AREAS = (management, files, workbench, decisions, proposers)

handler500 = "editors.failures.server_error"
urlpatterns = [
    *(route for area in AREAS for route in area.site),
    *sign_on.site,
    path("api/v1/", include("translation.api.urls")),
    path("projects/<int:pk>/", include([route for area in AREAS for route in area.project])),
    path("documents/<int:pk>/", include([route for area in AREAS for route in area.document])),
    path("targets/<int:pk>/", include([route for area in AREAS for route in area.target])),
]
