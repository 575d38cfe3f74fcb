import threading

import pytest
from django.db import connection

from engine.errors import InputError
from tests.station import GUIDE, WINDOWS, pick, run_jobs, target_of
from translation.models import Decision, State
from translation.services.files import documents, export, former_targets, versions
from translation.services.managing import projects
from translation.services.revising import editing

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
