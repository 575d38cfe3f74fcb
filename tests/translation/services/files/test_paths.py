import pytest

from engine.errors import InputError
from translation.services.files import documents, versions


def test_a_document_keeps_its_folders_and_follows_its_format(bare_project, admin):
    document = documents.add_document(bare_project, "/docs\\en/./guide.txt", b"Hello.", admin)
    assert (document.path, document.name) == ("docs/en/guide.txt", "guide.txt")
    assert document.format == "text"
    versions.add_version(document, "guide.html", b"<p>Hello.</p>", admin)
    document.refresh_from_db()
    assert (document.path, document.format) == ("docs/en/guide.html", "html")


def test_a_path_cannot_lead_out_of_its_folder(bare_project, admin):
    with pytest.raises(InputError, match="cannot be a document's path"):
        documents.add_document(bare_project, "../guide.txt", b"Hello.", admin)
