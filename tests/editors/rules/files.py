from django.core.files.uploadedfile import SimpleUploadedFile

from translation.formats.units import Unit
from translation.services.files import uploads
from translation.services.managing import operations
from translation.services.resources import memory, memory_upkeep

RULES = {
    "add-document": ("project", "manager", "manager"),
    "upload": ("project", "manager", None),
    "answer-upload": ("project", None, "manager"),
    "dismiss-upload": ("project", None, "manager"),
    "dismiss-uploads": ("project", None, "manager"),
    "operation": ("operation", "owner", None),
    "operation-file": ("operation", "owner", None),
    "dismiss-operation": ("operation", None, "owner"),
    "termbase": ("project", "reader", "manager"),
    "answer-term-proposal": ("project", None, "manager"),
    "export-termbase": ("project", "reader", None),
    "new-concept": ("project", "manager", "manager"),
    "concept": ("project", "manager", "manager"),
    "delete-concept": ("project", None, "manager"),
    "memory": ("project", "reader", "manager"),
    "export-memory": ("project", "manager", None),
    "share-memory": ("project", None, "manager"),
    "delete-memory-import": ("project", None, "manager"),
    "memory-unit": ("project", "reviewer", "reviewer"),
    "delete-memory-unit": ("project", None, "reviewer"),
    "dictionaries": ("project", "reader", "manager"),
    "install-dictionaries": ("project", "manager", "manager"),
    "delete-dictionary": ("project", None, "manager"),
    "document": ("document", "reader", "translator"),
    "document-changes": ("document", "reader", "manager"),
    "undo-version": ("document", None, "manager"),
    "repository": ("project", "manager", "admin"),
    "sync-repository": ("project", None, "manager"),
    "remove-from-repository-page": ("project", None, "admin"),
    "repository-hook": (None, None, None),  # its signature decides
    "add-translations": ("document", None, "manager"),
    "delete-document": ("document", None, "manager"),
    "export-all": ("document", "reader", None),
    "export": ("document", "reader", None),
    "hand-off": ("document", "reader", None),
}


def ids(document, admin):
    project, own = document.project, memory.own_memory(document.project)
    memory_upkeep.add_units(own, "fr", [Unit("Yes", "Oui")], "old.tmx")
    (refused,) = uploads.submit(project, admin, "document", [SimpleUploadedFile("empty.txt", b"")])
    words = SimpleUploadedFile("words.csv", b"en,fr\ntrain,train\n")
    pair = {"source_language": "en", "target_language": "fr"}
    uploads.run_upload(uploads.submit(project, admin, "dictionary", [words], **pair)[0].job)
    export = operations.start_export(admin, document, "fr")
    operations.run_operation(export.job)
    return {
        "operation": export.pk,
        "upload": refused.pk,
        "concept": project.concepts.first().pk,
        "unit": own.units.get().pk,
        "dictionary": project.dictionaries.get().pk,
    }
