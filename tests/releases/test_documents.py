"""Documents that an earlier release stored export whole, however they would be read today."""

import json
import re
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from tests.translation.formats.documents.small_files import unzipped
from translation import parsing
from translation.backup.restoring import restore_backup
from translation.formats.documents import paragraphs, placeholders
from translation.formats.documents.registry import FORMATS
from translation.models import Document, User
from translation.services.files import documents, export, segmentation, versions

FOLDER = Path(__file__).parent / "documents"
SETS = sorted(path.parent for path in FOLDER.glob("*/outputs.zip"))
# Their exports may gain plural forms and headers, so only their texts are compared.
CATALOGUES = ("po", "json")
each_set = pytest.mark.parametrize("folder", SETS, ids=lambda folder: folder.name)


def change_the_readers(monkeypatch):
    # A parser process would not see these changes.
    monkeypatch.setattr(parsing, "run", lambda _, read, *given, **named: read(*given, **named))
    """Sentences end at commas. There are new placeholders, and in prose the old ones are gone."""
    monkeypatch.setattr(paragraphs, "split_sentences", _split_at_commas)
    new, protect = re.compile(r"%[a-z]+%|:[a-z]+|\btickets\b"), placeholders.protect
    monkeypatch.setattr(paragraphs, "protect", lambda tokens, *_: protect(tokens, new))
    monkeypatch.setattr(
        placeholders, "protect", lambda tokens, *old: protect(protect(tokens, new), *old)
    )


def _split_at_commas(text, language):
    return [match.span() for match in re.finditer(r"(?:<g(\d+)>.*?</g\1>|[^,])+,?", text)]


def content(data):
    if data.startswith(b"PK"):
        parts = sorted(unzipped(data).items())
        pattern = r'descr="[^"]*"|(?<=>)(?<!<f>)[^<\n]+'  # Formulas now follow their cells.
        return [re.findall(pattern, part.decode()) for _, part in parts]
    return data.decode()


def translations(data):
    """Each string that ends in the word that marks a translation."""
    return set(re.findall(r'[^"{}]* Z\d+z', data.decode().replace('"\n"', "")))


@each_set
def test_every_document_exports_as_it_did(folder, place, monkeypatch):
    restore_backup(folder / "backup.zip", place)
    outputs = unzipped((folder / "outputs.zip").read_bytes())
    assert_exports_are_whole(outputs)
    change_the_readers(monkeypatch)
    assert_exports_are_whole(outputs)


def assert_exports_are_whole(outputs):
    for document in Document.objects.all():
        for language in document.project.target_languages:
            warnings, then = [], outputs[f"{language}/{document.path}"]
            now = export.export_document(document, language, warnings.append).data
            assert not [each for each in warnings if "no place" in each], document
            if document.format in CATALOGUES:
                assert translations(now) >= translations(then), document
            else:
                assert content(now) == content(then), document


def test_documents_of_the_first_release_can_be_worked_on(place, monkeypatch):
    restore_backup(FOLDER / "0.1.0/backup.zip", place)
    formats = dict(Document.objects.values_list("path", "format"))
    assert len(set(formats.values())) == 11
    assert set(formats.values()) <= {each.id for each in FORMATS}
    assert (formats["units.xml"], formats["README"]) == ("xliff", "text")
    admin, prose = User.objects.get(), Document.objects.get(name="prose.txt")
    with monkeypatch.context() as later:
        change_the_readers(later)
        for document in Document.objects.exclude(format__in=CATALOGUES):
            count = document.segment_count
            documents.add_targets(document, "de")
            assert document.targets.filter(language="de").count() == count == document.segment_count
        merged = segmentation.merge_with_next(prose.segments.get(source="We stay."), admin)
        assert merged.source == "We stay. It rains."
        text = export.export_document(prose, "fr").data.decode()
        assert re.search(r"\nÍt ráíns. Z\d+z Wé stáy. Z\d+z Ít ráíns. Z\d+z ", text)
    versions.add_version(prose, "prose.txt", documents.read_original(prose), admin)
    assert prose.segments.filter(source="We stay. It rains.").exists()


@each_set
@pytest.mark.parametrize("later", [False, True])
def test_extracted_lines_merge_in_their_places_or_not_at_all(folder, later, tmp_path, monkeypatch):
    if later:
        change_the_readers(monkeypatch)
    outputs, refused = unzipped((folder / "outputs.zip").read_bytes()), {}
    names = [name.removeprefix("original/") for name in outputs if name.startswith("original/")]
    for name in names:
        (file := tmp_path / name).write_bytes(outputs[f"original/{name}"])
        lines = [json.loads(line) for line in outputs[f"extract/{name}"].splitlines()]
        for number, line in enumerate(lines):
            line["target"] = f"{line['source']} Z{number}z"
        (tmp_path / "lines").write_text("\n".join(map(json.dumps, lines)))
        arguments = [file, tmp_path / "lines", "--from=en", "--to=fr", f"--out={tmp_path}/out"]
        try:
            call_command("merge", *arguments, stderr=StringIO())
        except CommandError as error:
            refused[name] = str(error)
            continue
        merged = (tmp_path / "out").read_bytes()
        text = b"".join(unzipped(merged).values()) if merged.startswith(b"PK") else merged
        assert len(set(re.findall(rb"Z\d+z", text))) == len(lines), name
        if name in ("prose.txt", "README"):
            assert re.sub(rb" Z\d+z", b"", merged) == file.read_bytes()
    assert all("run extract again" in message for message in refused.values())
    # Only a line whose placeholders have changed says too little to be placed.
    assert not {"README", "fields.docx", "keyed.po"} & set(refused)
