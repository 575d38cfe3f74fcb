import io
import zipfile

import pytest

from engine.errors import InputError
from tests.station import GUIDE, run_jobs, stored_files, target_of
from translation.models import Document, Job, Project, State, Target
from translation.services.files import documents, export
from translation.services.managing import projects
from translation.services.managing.progress import progress_by, words_by_language
from translation.services.revising import editing

CATALOGUE = b"""msgid ""
msgstr ""
"Language: fr\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=2; plural=(n > 1);\\n"

msgid "%d train"
msgid_plural "%d trains"
msgstr[0] ""
msgstr[1] ""

#. On a button
msgid "Leave"
msgstr "Sortir d'ici"
"""


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.txt", b"", "empty"),
        ("a.txt", bytes(range(256)) * 8, "binary|not a text"),
        ("a.html", b"<p> </p>", "no text"),
    ],
)
def test_a_bad_file_is_refused_and_leaves_nothing(bare_project, admin, name, data, cause):
    before = stored_files()
    with pytest.raises(InputError, match=cause):
        documents.add_document(bare_project, name, data, admin)
    assert not Document.objects.exists()
    assert not Job.objects.exists()
    assert stored_files() == before


def test_every_language_is_drafted(document):
    assert set(document.targets.values_list("state", flat=True)) == {State.DRAFT}
    assert "train" in target_of(document, "fr", 2).text
    assert "Zug" in target_of(document, "de", 2).text


def test_without_a_model_nothing_poses_as_a_draft(bare_project, admin):
    documents.add_document(bare_project, "guide.txt", GUIDE.encode(), admin)
    run_jobs()
    assert set(Target.objects.values_list("text", "state", "draft_wanted_at")) == {
        ("", State.EMPTY, None)
    }


def test_a_files_own_translations_and_notes_are_kept(project, admin):
    document = documents.add_document(project, "app.po", CATALOGUE, admin)
    run_jobs()
    french = target_of(document, "fr", 3)
    assert (french.text, french.state) == ("Sortir d'ici", State.CONFIRMED)
    assert french.segment.notes == ["On a button"]
    assert target_of(document, "de", 3).state == State.DRAFT


def test_a_language_added_later_starts_at_nothing_with_its_own_plurals(project, admin):
    document = documents.add_document(project, "app.po", CATALOGUE, admin)
    projects.add_language(project, "Czech")
    czech = document.targets.filter(language="cs").order_by("position")
    assert progress_by(czech, "language")["cs"].percent == 0
    assert czech.count() > document.targets.filter(language="fr").count()
    assert czech.last().segment.source == "Leave"
    assert all(target.position == target.segment.position for target in document.targets.all())


def test_the_export_is_the_file_with_its_text_replaced(project, admin):
    page = b"<p class=x>The <b>train</b> leaves.</p><!-- kept -->"
    document = documents.add_document(project, "a.html", page, admin)
    editing.save_text(target_of(document, "fr"), admin, "Le <g1>train</g1> part.", 0)
    exported = export.export_document(document, "fr")
    assert exported.data == b"<p class=x>Le <b>train</b> part.</p><!-- kept -->"
    with zipfile.ZipFile(io.BytesIO(export.export_all_languages(document).data)) as archive:
        assert archive.read(exported.name) == exported.data
        assert len(archive.namelist()) == 2


def test_an_export_names_a_translation_that_has_no_place(bare_project, admin):
    document = documents.add_document(bare_project, "a.txt", b"One.\nTwo.\n", admin)
    document.targets.update(text="Texte.", state=State.EDITED)
    document.segments.filter(position=2).update(source="Never there.")
    warnings = []
    assert export.export_document(document, "fr", warnings.append).data == b"Texte.\nTwo.\n"
    assert warnings == [
        "French: The file has no place for segment 2, so its translation is left out."
    ]


def test_a_language_added_while_a_file_is_read_reaches_it(
    bare_project, admin, django_capture_on_commit_callbacks
):
    projects.add_language(Project.objects.get(), "it")  # `bare_project` does not know yet
    with django_capture_on_commit_callbacks(execute=True):
        document = documents.add_document(bare_project, "a.txt", b"One. Two.", admin)
    assert document.targets.filter(language="it").count() == 2


def test_a_language_removed_while_a_file_is_read_gets_nothing_of_it(admin):
    project = projects.create_project("Cups", "en", ["fr", "pl"])
    projects.remove_language(Project.objects.get(), "pl", admin)  # `project` does not know yet
    data = b'msgid "One cup"\nmsgid_plural "Many cups"\nmsgstr[0] ""\nmsgstr[1] ""\n'
    document = documents.add_document(project, "cups.pot", data, admin)
    assert list(document.targets.values_list("language", flat=True)) == ["fr", "fr"]
    assert document.segment_count == 2


def test_each_language_has_its_own_count_where_plurals_differ(admin):
    project = projects.create_project("Cups", "en", ["fr", "pl"])
    data = b'msgid "One cup"\nmsgid_plural "Many cups"\nmsgstr[0] ""\nmsgstr[1] ""\n'
    document = documents.add_document(project, "cups.pot", data, admin)
    assert words_by_language(document) == {"fr": 4, "pl": 6}
    assert document.words == 6
