from django.urls import include, path

from editors.routes import decisions, files, management, proposers, workbench

AREAS = (management, files, workbench, decisions, proposers)

urlpatterns = [
    *(route for area in AREAS for route in area.site),
    path("projects/<int:pk>/", include([route for area in AREAS for route in area.project])),
    path("documents/<int:pk>/", include([route for area in AREAS for route in area.document])),
    path("targets/<int:pk>/", include([route for area in AREAS for route in area.target])),
]
