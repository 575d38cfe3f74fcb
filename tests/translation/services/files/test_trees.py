import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.station import client_of, run_jobs
from tests.translation.services.drafts.steps import confirm
from translation.models import Cause, State, Target
from translation.models.memory import MemoryUnit
from translation.services.files import former_targets, trees

ENGLISH = {"open": "Open the door", "hi": "Hello, {name}", "new": "Not yet translated"}
FRENCH = {"hi": "Bonjour, {name}", "open": "Ouvrir la porte"}


def file(name, content):
    return SimpleUploadedFile(
        name, content if isinstance(content, bytes) else json.dumps(content).encode()
    )


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as out:
        for name, content in files.items():
            out.writestr(name, file("content", content).read())
    return file("product.zip", archive.getvalue())


def upload(project, user, **fields):
    """Returns the page that follows."""
    return (
        client_of(user).post(reverse("add-document", args=[project.pk]), fields, follow=True).text
    )


def target(key, language="fr"):
    return Target.objects.get(segment__key=key, language=language)


def test_a_translation_that_comes_with_its_source_is_paired_and_remembered(bare_project, manager):
    page = upload(bare_project, manager, file=[file("fr.json", FRENCH), file("en.json", ENGLISH)])
    assert "1 document added, 2 translations into French." in page
    assert (target("hi").text, target("hi").state) == ("Bonjour, <x1/>", State.CONFIRMED)
    assert {target("new").state, target("hi", "de").state} == {State.EMPTY}
    assert set(MemoryUnit.objects.values_list("target", flat=True)) == {
        "Bonjour, <x1/>",
        "Ouvrir la porte",
    }


def test_one_that_comes_later_replaces_nothing_that_a_person_wrote(bare_project, manager, french):
    upload(bare_project, manager, file=[file("en.json", ENGLISH)])
    confirm(target("open"), french, "Ouvrez la porte")
    page = upload(bare_project, manager, file=[file("fr.json", FRENCH | {"gone": "Parti"})])
    assert "1 translation into French" in page
    assert "keeps “Ouvrez la porte”" in page
    assert "1 string that en.json lacks" in page
    assert target("open").text == "Ouvrez la porte"
    assert target("open").revisions.get(cause=Cause.SET_ASIDE).text == "Ouvrir la porte"

    address = reverse("add-translations", args=[bare_project.documents.get().pk])
    client_of(manager).post(
        address, {"language": "de", "file": file("x.json", {"open": "Tür auf"})}
    )
    assert target("open", "de").text == "Tür auf"


def test_a_changed_source_marks_its_translations_and_a_renamed_key_keeps_them(
    bare_project, manager
):
    upload(bare_project, manager, file=[zipped({"l/en.json": ENGLISH, "l/fr.json": FRENCH})])
    changed = {"open": "Open the gate", "greeting": "Hello, {name}"}
    assert "1 document updated" in upload(
        bare_project, manager, file=[zipped({"l/en.json": changed})]
    )
    assert (target("greeting").text, target("greeting").state) == (
        "Bonjour, <x1/>",
        State.CONFIRMED,
    )
    assert (target("open").text, target("open").state) == ("Ouvrir la porte", State.EDITED)
    assert former_targets.before_change(target("open")).source == "Open the door"


def test_a_zip_becomes_a_tree_and_goes_out_in_the_platforms_layout(bare_project, manager):
    files = {
        "web/locales/en.json": ENGLISH,
        "web/locales/fr.json": FRENCH,
        "web/locales/it.json": {"open": "Apri"},
        "docs/guide.md": b"Read this first.",
        "docs/broken.json": b"{",
        "../outside.txt": b"Hello.",
        "logo.png": b"\x89PNG",
    }
    page = upload(bare_project, manager, file=[zipped(files)])
    assert "2 documents added, 2 translations into French." in page
    for warning in (
        "docs/broken.json was left out",
        "target languages: web/locales/it.json",
        "logo.png",
    ):
        assert warning in page
    assert page.index(">docs/<") < page.index(">guide.md<") < page.index(">web/locales/<")

    ticked = {"action": "export", "documents": [each.pk for each in bare_project.documents.all()]}
    response = client_of(manager).post(reverse("act-on-documents", args=[bare_project.pk]), ticked)
    archive = zipfile.ZipFile(io.BytesIO(response.getvalue()))
    assert set(archive.namelist()) == {
        "docs/guide.de.md",
        "docs/guide.fr.md",
        "web/locales/de.json",
        "web/locales/fr.json",
    }
    assert json.loads(archive.read("web/locales/fr.json")).items() >= FRENCH.items()


def test_a_folder_keeps_the_paths_that_the_page_lists(bare_project, manager):
    folder = [file("app.json", ENGLISH), file("app.json", FRENCH)]
    upload(bare_project, manager, folder=folder, paths=json.dumps(["en/app.json", "fr/app.json"]))
    run_jobs()
    assert bare_project.documents.get().path == "en/app.json"
    assert target("open").text == "Ouvrir la porte"


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        ("en.json en-GB.json app.json", {"en-GB.json": ("en.json", "en-GB")}),
        ("fr.json de.json", {}),
        ("po/app.pot po/pt_BR.po", {"po/pt_BR.po": ("po/app.pot", "pt-BR")}),
    ],
)
def test_which_files_are_translations(paths, expected):
    assert trees.translations_among(paths.split(), paths.split(), "en") == expected
