import threading

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from engine.errors import InputError
from tests.station import GUIDE, WINDOWS, client_of, pick, run_jobs, stored_files, target_of
from translation.models import Decision, Revision, State
from translation.services.files import documents, export, former_targets, segmentation, versions
from translation.services.managing import projects
from translation.services.revising import comments, editing
from translation.services.system.stored_files import named_files
from translation.services.targets import Effort

FIRST = "The train leaves at noon today.\nGood morning.\nThe museum is closed.\n"
SECOND = "Welcome.\nGood morning.\nThe train leaves at night today.\n"


def write(document, position, text, user, confirm=True):
    target = target_of(document, "fr", position)
    return editing.save_text(target, user, text, target.version, confirm=confirm)


def french_of(document):
    targets = document.targets.filter(language="fr").order_by("position")
    return list(targets.values_list("text", "state"))


def catalogue(*entries):
    header = 'msgid ""\nmsgstr "Language: fr\\nContent-Type: text/plain; charset=UTF-8\\n"\n'
    return "\n".join([header, *(f'msgid "{s}"\nmsgstr "{t}"\n' for s, t in entries)]).encode()


@pytest.fixture
def notice(bare_project, admin):
    document = documents.add_document(bare_project, "a.txt", FIRST.encode(), admin)
    for position, text in enumerate(["Le train part à midi.", "Bonjour.", "Musée fermé."], 1):
        write(document, position, text, admin)
    return document


def test_work_stays_and_changes_are_listed_with_their_old_translation(notice, admin):
    kept = target_of(notice, "fr", 2)
    kept.segment.comments.create(language="fr", text="Formal?", author=admin)
    version = versions.add_version(notice, "b.txt", SECOND.encode(), admin)
    assert french_of(notice) == [
        ("", State.EMPTY),
        ("Bonjour.", State.CONFIRMED),
        ("Le train part à midi.", State.EDITED),
    ]
    assert target_of(notice, "fr", 2).pk == kept.pk
    assert kept.segment.comments.count() == kept.revisions.count() == version.unchanged == 1
    listed = version.changes.filter(targets__language="fr").values_list("kind", "targets__text")
    assert dict(listed) == {"changed": "Le train part à midi.", "removed": "Musée fermé."}
    assert "noon" in former_targets.before_change(target_of(notice, "fr", 3)).source
    assert export.export_document(notice, "fr") == (
        "b.fr.txt",
        "Welcome.\nBonjour.\nLe train part à midi.\n".encode(),
    )


def test_going_back_to_the_old_file_brings_all_the_work_back(notice, admin):
    before = french_of(notice)
    versions.add_version(notice, "a.txt", SECOND.encode(), admin)
    assert versions.add_version(notice, "a.txt", FIRST.encode(), admin).number == 3
    assert french_of(notice) == before


def test_a_file_that_cannot_be_read_changes_nothing(notice, admin):
    with pytest.raises(InputError, match="empty"):
        versions.add_version(notice, "b.txt", b"", admin)
    assert export.export_document(notice, "fr").name == "a.fr.txt"
    assert not notice.versions.exists()


def test_a_save_begun_before_the_version_is_kept_but_not_confirmed(notice, admin, french):
    open_target = target_of(notice, "fr", 1)
    versions.add_version(notice, "a.txt", SECOND.encode(), admin)
    with pytest.raises(editing.SourceChanged):
        editing.save_text(open_target, french, "Départ à midi.", open_target.version, confirm=True)
    assert french_of(notice)[2] == ("Départ à midi.", State.EDITED)


def test_a_save_to_a_removed_segment_is_kept_for_those_who_may_revise(
    notice, admin, french, german
):
    gone = target_of(notice, "fr", 3).pk
    version = versions.add_version(notice, "a.txt", SECOND.encode(), admin)
    assert not former_targets.keep_late_edit(german, gone, "Nein.")
    assert former_targets.keep_late_edit(french, gone, "Le musée est fermé.")
    former = version.changes.get(kind="removed").targets.get(language="fr")
    assert (former.text, former.history) == ("Le musée est fermé.", [["Musée fermé.", "admin"]])


@pytest.mark.django_db(transaction=True)
def test_a_revisor_can_save_while_the_new_file_is_being_read(notice, admin, monkeypatch):
    def save():
        write(notice, 2, "Salut.", admin)
        connection.close()

    def read_while_saving(*arguments, **options):
        revisor = threading.Thread(target=save)
        revisor.start()
        revisor.join(20)
        assert not revisor.is_alive()
        return documents.read_rows(*arguments, **options)

    monkeypatch.setattr(versions, "read_rows", read_while_saving)
    versions.add_version(notice, "a.txt", SECOND.encode(), admin)
    assert french_of(notice)[1] == ("Salut.", State.CONFIRMED)


def test_the_files_translation_replaces_only_what_nobody_wrote_here(bare_project, admin):
    old = catalogue(("Open", "Ouvre"), ("Close", "Ferme"), ("Quit", ""))
    document = documents.add_document(bare_project, "a.po", old, admin)
    write(document, 2, "Fermer", admin)
    new = catalogue(("Open", "Ouvrir"), ("Close", "Clore"), ("Quit", "Quitter"))
    versions.add_version(document, "a.po", new, admin)
    assert [text for text, _ in french_of(document)] == ["Ouvrir", "Fermer", "Quitter"]


def test_codes_follow_their_markup_into_the_changed_source(bare_project, admin):
    page = "<p>Take the {}train to <b>Paris</b> on Monday morning.</p>"
    document = documents.add_document(bare_project, "a.html", page.format("").encode(), admin)
    write(document, 1, "Vers <g1>Paris</g1>.", admin)
    versions.add_version(document, "a.html", page.format("<i>fast</i> ").encode(), admin)
    assert french_of(document) == [("Vers <g2>Paris</g2>.", State.EDITED)]


def test_plural_forms_keep_their_own_work(bare_project, admin):
    projects.add_language(bare_project, "cs")
    entry = b'\nmsgid "%d day"\nmsgid_plural "%d days"\nmsgstr[0] ""\nmsgstr[1] ""\n'
    document = documents.add_document(bare_project, "a.po", catalogue() + entry, admin)
    before = list(document.targets.order_by("position", "pk").values_list("pk", "plural"))
    versions.add_version(document, "a.po", catalogue(("New", "")) + entry, admin)
    after = document.targets.exclude(plural="").order_by("position", "pk")
    assert list(after.values_list("pk", "plural")) == before


def test_a_decision_holds_in_the_new_version(document, french, admin):
    pick(target_of(document, "fr"), french, "guichet")
    new = "Hello.\n" + GUIDE.replace(WINDOWS, "Now there are three windows in the room.")
    versions.add_version(document, "guide.txt", new.encode(), admin)
    run_jobs()
    assert Decision.objects.filter(stated=True, shared=True, withdrawn_at=None).exists()
    assert "Schalter" in target_of(document, "de", 2).text


WRONG = b"Preheat your oven.\nWhisk two eggs.\n"


def upload(user, address, name, data):
    return client_of(user).post(address, {"file": SimpleUploadedFile(name, data)}, follow=True)


def test_a_file_that_shares_almost_nothing_asks_first(notice, admin):
    before, address = french_of(notice), f"/documents/{notice.pk}/changes/"
    page = upload(admin, address, "cake.txt", WRONG).text
    assert "cake.txt has 0 of the document&#x27;s 3 segments" in page
    assert french_of(notice) == before
    waiting = notice.project.uploads.get()
    answer = f"/projects/{notice.project_id}/uploads/{waiting.pk}/answer/"
    client_of(admin).post(answer, {"agreed_to": "something else"})
    assert french_of(notice) == before
    page = client_of(admin).post(answer, {"agreed_to": waiting.error}, follow=True).text
    assert "Version 2 is in" in page
    assert "is back" in client_of(admin).post(f"{address}undo/", {"version": 2}, follow=True).text
    assert french_of(notice) == before


def test_the_same_keys_in_another_language_are_doubted_too(bare_project, admin):
    document = documents.add_document(bare_project, "a.json", b'{"k": "Good morning"}', admin)
    warnings = []
    versions.add_version(document, "a.json", b'{"k": "Selamat pagi"}', admin, warn=warnings.append)
    assert "has 0" in warnings[0]


def test_undoing_brings_back_history_effort_comments_and_splits(notice, admin, french):
    def work():
        revisions = Revision.objects.exclude(author=None).order_by("pk")
        return (
            list(notice.targets.order_by("position", "language").values_list(*shown)),
            list(revisions.values_list("target__position", "text", "seconds", "created_at")),
            list(
                comments.comments_on(target_of(notice, "fr", 3)).values_list("text", "created_at")
            ),
            export.export_document(notice, "fr"),
        )

    shown = ("segment__source", "text", "state", "author", "comment_count")
    segmentation.split(notice.segments.get(position=1), 17, admin)
    target = target_of(notice, "fr", 3)
    editing.save_text(target, french, "Salut.", target.version, confirm=True, effort=Effort(9))
    comments.add_comment(target, french, "Too familiar?")
    before = work()
    version = versions.add_version(notice, "cake.txt", WRONG, admin)
    assert version.changes.filter(targets__revisions__seconds=9).count() == 1
    versions.undo_version(version, admin)
    assert work() == before
    assert write(notice, 3, "Bonjour !", admin).revisions.first().version > target.version
    with pytest.raises(InputError, match="latest version"):
        versions.undo_version(version, admin)


def test_repeats_get_their_own_translations_back(bare_project, admin):
    document = documents.add_document(bare_project, "a.json", b'{"a": "Open", "b": "Open"}', admin)
    write(document, 1, "Ouvrir", admin)
    write(document, 2, "Ouvert", admin)
    versions.undo_version(versions.add_version(document, "a.json", b'{"z": "Eggs"}', admin), admin)
    assert french_of(document) == [("Ouvrir", State.CONFIRMED), ("Ouvert", State.CONFIRMED)]


def test_only_the_last_replaced_file_is_kept(
    bare_project, admin, django_capture_on_commit_callbacks
):
    def new_files():
        return {str(path.relative_to(settings.MEDIA_ROOT)) for path in stored_files() - before}

    before = stored_files()
    with django_capture_on_commit_callbacks(execute=True):
        document = documents.add_document(bare_project, "a.txt", FIRST.encode(), admin)
        versions.add_version(document, "a.txt", SECOND.encode(), admin)
        versions.undo_version(versions.add_version(document, "a.txt", WRONG, admin), admin)
    assert (new_files(), len(named_files())) == (named_files(), 2)
    with django_capture_on_commit_callbacks(execute=True):
        documents.delete_document(document)
    assert not new_files()


@pytest.mark.parametrize(
    ("name", "page", "old", "new", "state"),
    [
        ("a.json", '{"k": "Hello %s there"}', "%(name)s", "%(count)d", State.EDITED),
        ("a.json", '{"k": "Hello %s there"}', "{name}", "{count}", State.EDITED),
        ("a.md", "Hello %s there", "`ls`", "`rm`", State.EDITED),
        ("a.md", "Hello %s there", "![](a.png)", "![](b.png)", State.CONFIRMED),
        ("a.html", "Hello %s there", "<img src=a>", "<img src=b>", State.CONFIRMED),
    ],
)
def test_another_placeholder_is_a_change(bare_project, admin, name, page, old, new, state):
    document = documents.add_document(bare_project, name, (page % old).encode(), admin)
    write(document, 1, "Salut <x1/> ici", admin)
    version = versions.add_version(document, name, (page % new).encode(), admin)
    assert french_of(document) == [("Salut <x1/> ici", state)]
    assert version.unchanged == (state == State.CONFIRMED) == (not version.changes.exists())
    versions.undo_version(version, admin)
    assert french_of(document) == [("Salut <x1/> ici", State.CONFIRMED)]


def test_swapped_placeholders_keep_their_words(bare_project, admin):
    document = documents.add_document(bare_project, "a.json", b'{"k": "{a} sees {b}"}', admin)
    write(document, 1, "<x1/> voit <x2/>", admin)
    versions.add_version(document, "a.json", b'{"k": "{b} sees {a}"}', admin)
    assert french_of(document) == [("<x2/> voit <x1/>", State.EDITED)]


def test_an_upload_that_is_sent_again_arrives_once(bare_project, admin, manager):
    add = f"/projects/{bare_project.pk}/documents/add/"
    upload(admin, add, "a.txt", FIRST.encode())
    assert "had already arrived" in upload(admin, add, "a.txt", FIRST.encode()).text
    document = bare_project.documents.get()
    for _ in range(2):
        upload(admin, f"/documents/{document.pk}/changes/", "a.txt", SECOND.encode())
    assert document.versions.count() == 1
    upload(admin, add, "b.txt", SECOND.encode())
    upload(admin, add, "b.txt", WRONG)
    upload(manager, add, "b.txt", WRONG)
    assert bare_project.documents.count() == 4
