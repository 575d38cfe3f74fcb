import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile as File
from django.urls import reverse
from openpyxl import load_workbook

from tests.station import client_of, run_jobs, stored_files, target_of
from translation.formats.units import Unit
from translation.models import Document
from translation.services.files import documents, uploads
from translation.services.managing import projects
from translation.services.resources import memory, memory_upkeep, termbase
from translation.services.revising import editing

SCRIPT = "<script>alert(1)</script>"


@pytest.fixture
def go(admin, bare_project):
    """GETs a project's page, or POSTs `data` to it."""
    client = client_of(admin)

    def go(name, *ids, data=None, **query):
        url = reverse(name, args=[bare_project.pk, *ids], query=query)
        return client.get(url) if data is None else client.post(url, data, follow=True)

    return go


def test_one_bad_file_does_not_stop_the_others(go):
    files = [File("a.txt", b"One."), File("b.docx", b"no zip"), File("c.md", b"# Three")]
    page = go("add-document", data={"file": files}).text
    assert sorted(Document.objects.values_list("name", flat=True)) == ["a.txt", "c.md"]
    assert "b.docx" in page


def test_an_ambiguous_file_waits_for_the_answer(
    go, bare_project, django_capture_on_commit_callbacks
):
    table, before = File("a.csv", b"key,text,fr\nhi,Hello,Bonjour\n"), stored_files()
    assert "which column holds the source" in go("add-document", data={"file": table}).text
    upload = bare_project.uploads.get().pk
    assert "“Elvish” is not" in go("answer-upload", upload, data={"columns": "Elvish=B"}).text
    with django_capture_on_commit_callbacks(execute=True):
        go("answer-upload", upload, data={"columns": "en=B"})
    assert target_of(Document.objects.get(), "fr").text == "Bonjour"
    assert not bare_project.uploads.exists()
    assert len(stored_files() - before) == 1


def test_a_readers_warning_is_shown(go):
    catalogue = b'msgid ""\nmsgstr "Language: it\\n"\n\nmsgid "Yes"\nmsgstr "Si"\n'
    files = [File("it.po", catalogue), File("fr.po", catalogue.replace(b": it", b": FR_ca"))]
    page = go("add-document", data={"file": files}).text
    assert page.count("are in Italian") == page.count("left out") == 1


def test_a_large_file_is_read_by_a_job_that_can_be_cancelled(go, bare_project, monkeypatch):
    monkeypatch.setattr(uploads, "READ_AT_ONCE", 5)
    files = [File("a.txt", b"One."), File("b.txt", b"Two.")]
    assert "Waiting for the worker" in go("add-document", data={"file": files}).text
    assert not Document.objects.exists()
    go("dismiss-upload", bare_project.uploads.last().pk, data={})
    run_jobs()
    assert Document.objects.get().name == "a.txt"
    assert "a.txt was added" in go("project").text


def test_an_unfinished_export_says_so_first(bare_project, admin):
    document = documents.add_document(bare_project, "a.html", b"<p>A <b>b</b> c</p>", admin)
    editing.save_text(target_of(document, "fr"), admin, "Un <g1>b", 0)
    client, url = client_of(admin), reverse("export", args=[document.pk, "fr"])
    assert "1 unconfirmed segment" in client.get(url, follow=True).text
    page = client.get(f"{url}?unfinished").text
    assert "segment 1 lacks &lt;g1&gt;, which stands for &lt;b&gt;…&lt;/b&gt;" in page
    assert f'{url}?anyway">Download anyway' in page
    assert client.get(f"{url}?anyway").getvalue().startswith(b"<p>Un b")


def test_a_concept_is_added_found_changed_and_deleted(go, bare_project):
    form = {"definition": SCRIPT, "en-preferred": "window", "fr-allowed": "fenêtre\r\nbaie"}
    assert SCRIPT not in go("new-concept", data=form).text
    assert "baie" in go("termbase", q="FENETRE").text
    assert "baie" not in go("termbase", status="forbidden").text
    row = bare_project.concepts.get()
    go("concept", row.pk, data={"en-preferred": "window", "fr-forbidden": "baie"})
    assert "baie" in go("termbase", status="forbidden").text
    assert bare_project.concepts.get().key == row.key
    assert "No terms yet" in go("delete-concept", row.pk, data={}).text


@pytest.mark.parametrize("kind", ["tbx", "tbx-martif", "csv", "xlsx"])
def test_the_termbase_goes_out_and_comes_back(go, bare_project, kind):
    termbase.add_term(bare_project, "=sum", "fr", "somme", "a total", "forbidden")
    before, data = (
        termbase.termbase_of(bare_project).concepts,
        go("export-termbase", kind=kind).getvalue(),
    )
    if kind == "xlsx":
        assert all(
            c.data_type != "f" for row in load_workbook(io.BytesIO(data)).active for c in row
        )
    bare_project.concepts.all().delete()
    go("termbase", data={"file": File(f"terms.{kind.removesuffix('-martif')}", data)})
    assert termbase.load_termbase(bare_project).concepts == before


def test_a_termbase_is_labelled_with_its_own_source(admin):
    project = projects.create_project("Fahrplan", "de", ["fr"])
    termbase.add_term(project, "Zug", "fr", "train")
    data = client_of(admin).get(reverse("export-termbase", args=[project.pk])).getvalue()
    assert b'xml:lang="de"' in data.partition(b"<text")[0]


def test_a_dictionary_is_imported_by_a_job_and_looked_up(go, bare_project, admin):
    words = File("words.csv", "en,fr\ngive up,abandonner\ngive,donner\nzebra,zèbre\n".encode())
    pair = {"source_language": "en", "target_language": "fr"}
    assert "Reading" in go("dictionaries", data={"uploads": words, **pair}).text
    run_jobs()
    page = go("dictionaries", q="gave").text
    assert page.index("donner") < page.index("abandonner")
    assert (
        "No dictionaries"
        in go("delete-dictionary", bare_project.dictionaries.get().pk, data={}).text
    )


def test_memory_text_stays_text_and_an_import_can_be_deleted(go, bare_project):
    table = f"en,fr\nSay {SCRIPT} now,Déjà vu\n".encode()
    go("memory", data={"uploads": File("old.csv", table)})
    page = go("memory", q="deja").text
    assert "<mark>Déjà</mark>" in page
    assert "<script>alert" not in page
    go("delete-memory-import", data={"file": memory.units_of(bare_project, "fr").get().file_id})
    assert "No entry" in go("memory", q="deja").text


def test_other_memories_cannot_be_reached_through_this_project(bare_project, manager):
    other = projects.create_project("Other", "en", ["fr"])
    own, shared = memory.own_memory(other), memory_upkeep.shared_memory("en")
    memory_upkeep.add_units(own, "fr", [Unit("Private", "Privé")], "a.tmx")
    memory_upkeep.add_units(shared, "fr", [Unit("Common", "Commun")], "b.tmx")
    client, pk = client_of(manager), bare_project.pk
    page = client.get(reverse("memory", args=[pk])).text
    assert "Commun" in page
    assert "Privé" not in page + client.get(reverse("export-memory", args=[pk])).getvalue().decode()
    for unit in (own.units.get(), shared.units.get()):
        assert client.post(reverse("delete-memory-unit", args=[pk, unit.pk])).status_code == 404
        client.post(reverse("delete-memory-import", args=[pk]), {"file": unit.file_id})
    mine = {"uploads": File("c.csv", b"en,fr\nMine,Mien\n"), "shared": "on"}
    client.post(reverse("memory", args=[pk]), mine)
    client.post(reverse("share-memory", args=[pk]), {"is_shared": "on"})
    assert [unit.target for unit in memory.units_of(other, "fr").order_by("pk")] == [
        "Privé",
        "Commun",
    ]
