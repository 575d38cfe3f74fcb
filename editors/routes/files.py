"""Documents, memories, termbases and dictionaries."""

from django.urls import URLPattern, path

from editors.views import documents, termbase

site: list[URLPattern] = []
project: list[URLPattern] = [
    path("documents/add/", documents.add, name="add-document"),
    path("termbase/", termbase.page, name="termbase"),
]
document: list[URLPattern] = [
    path("", documents.overview, name="document"),
    path("delete/", documents.delete, name="delete-document"),
    path("export/", documents.download, name="export-all"),
    path("export/<str:language>/", documents.download, name="export"),
]
target: list[URLPattern] = []
