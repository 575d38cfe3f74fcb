"""Documents, memories, termbases and dictionaries."""

from django.urls import URLPattern, path

from editors.views import (
    dictionaries,
    documents,
    memory,
    operations,
    repositories,
    termbase,
    uploads,
    versions,
)

site: list[URLPattern] = [
    path("hooks/git/<int:project>/", repositories.hook, name="repository-hook"),
    path("operations/<int:pk>/", operations.progress, name="operation"),
    path("operations/<int:pk>/file/", operations.download, name="operation-file"),
    path("operations/<int:pk>/dismiss/", operations.dismiss, name="dismiss-operation"),
]
project: list[URLPattern] = [
    path("documents/add/", documents.add, name="add-document"),
    path("uploads/<int:upload>/", uploads.progress, name="upload"),
    path("uploads/<int:upload>/answer/", uploads.answer, name="answer-upload"),
    path("uploads/<int:upload>/dismiss/", uploads.dismiss, name="dismiss-upload"),
    path("uploads/dismiss/", uploads.dismiss_all, name="dismiss-uploads"),
    path("repository/", repositories.page, name="repository"),
    path("repository/sync/", repositories.act, name="sync-repository"),
    path("repository/remove/", repositories.remove, name="remove-from-repository-page"),
    path("termbase/", termbase.page, name="termbase"),
    path("termbase/export/", termbase.download, name="export-termbase"),
    path("termbase/proposed/", termbase.answer_proposal, name="answer-term-proposal"),
    path("termbase/new/", termbase.edit, name="new-concept"),
    path("termbase/<int:concept>/", termbase.edit, name="concept"),
    path("termbase/<int:concept>/delete/", termbase.delete, name="delete-concept"),
    path("memory/", memory.page, name="memory"),
    path("memory/export/", memory.download, name="export-memory"),
    path("memory/sharing/", memory.share, name="share-memory"),
    path("memory/imports/delete/", memory.delete_import, name="delete-memory-import"),
    path("memory/<int:unit>/", memory.edit, name="memory-unit"),
    path("memory/<int:unit>/delete/", memory.delete, name="delete-memory-unit"),
    path("dictionaries/", dictionaries.page, name="dictionaries"),
    path("dictionaries/freedict/", dictionaries.install, name="install-dictionaries"),
    path("dictionaries/<int:dictionary>/delete/", dictionaries.delete, name="delete-dictionary"),
]
document: list[URLPattern] = [
    path("", documents.overview, name="document"),
    path("changes/", versions.changes, name="document-changes"),
    path("changes/undo/", versions.undo, name="undo-version"),
    path("translations/", documents.add_translations, name="add-translations"),
    path("delete/", documents.delete, name="delete-document"),
    path("export/", documents.download, name="export-all"),
    path("export/<str:language>/", documents.download, name="export"),
    path("handoff/<str:language>/", documents.hand_off, name="hand-off"),
]
target: list[URLPattern] = []
