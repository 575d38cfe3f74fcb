"""All that an earlier release stored opens whole."""

from importlib.metadata import version
from itertools import islice

import pytest
from django.core.files.storage import default_storage
from django.test import override_settings

from engine.chart.storage import load_chart
from engine.lexicon.dictionary import Dictionary
from engine.selection.selection import Selection
from tests.releases import contents
from tests.releases.places import FIRST, RELEASES, expected_of, load_data_folder, load_dump
from tests.releases.uses import SENTENCES, translations
from tests.station import run_jobs
from translation.backup import schema
from translation.backup.restoring import restore_backup
from translation.backup.taking import take_backup
from translation.deployment.preflight import is_migrated
from translation.engines.keys import decrypt_key
from translation.models import Document, Project, StoredChart, User
from translation.models.engine import OutsideEngine
from translation.models.grammar import StoredGrammar
from translation.services.files import documents
from translation.services.files.export import export_document
from translation.services.people import tokens
from translation.services.resources import grammars
from translation.services.system.stored_files import named_files

RENAMED = {"translation_stake": "translation_sharedvariable"}
HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def assert_database_is_whole(release, but_for=()):
    expected, counts = expected_of(release), contents.row_counts()
    secrets = expected["secrets"]
    assert is_migrated()
    for table in expected["rows"].keys() - set(but_for):
        assert counts[RENAMED.get(table, table)] == expected["rows"][table], table
    assert contents.work() == expected["work"]
    assert tokens.user_of(secrets["token"]).username == "admin"
    with override_settings(PASSWORD_HASHERS=HASHERS):
        assert User.objects.get(username="revisor-fr").check_password(secrets["password"])
    engine = OutsideEngine.objects.get()
    assert decrypt_key(engine.encrypted_key, secrets["key"]) == secrets["engine"]
    for chart in StoredChart.objects.all():
        assert load_chart(chart.data).source.text == chart.target.segment.source
    for stored in StoredGrammar.objects.all():
        assert grammars.read(stored, stored.text).target_language == stored.language


def test_this_release_has_a_set():
    assert FIRST in RELEASES
    assert version("manyways") in [release.name for release in RELEASES]


@each_release
def test_every_table_has_rows(release):
    assert not contents.empty_tables(expected_of(release)["rows"])


@each_release
def test_the_database_opens_through_migrations(release, place):
    load_dump(release)
    schema.check_release()
    schema.migrate()
    assert_database_is_whole(release)


@each_release
def test_the_backup_is_restored(release, place):
    restore_backup(release / "backup.zip", place)
    assert_database_is_whole(release, but_for=["translation_worker", "translation_backup"])
    assert place.read_secret("secret-key") == expected_of(release)["secrets"]["key"]
    assert all(map(default_storage.exists, named_files()))
    with Document.objects.get(name="waiting.txt").original.open() as file:
        assert file.read() == b"Please ask at the window.\n"


@each_release
@pytest.mark.parametrize("source", ["data folder", "backup"])
def test_what_was_stored_drafts_and_exports(release, source, place, monkeypatch):
    if source == "backup":
        restore_backup(release / "backup.zip", place)
    else:
        monkeypatch.setenv("MANYWAYS_SECRET_KEY", expected_of(release)["secrets"]["key"])
        load_data_folder(release, place)
        schema.migrate()
    project, admin = Project.objects.get(name="Station guide"), User.objects.get(username="admin")
    project.grammars.all().delete()  # so that the drafts are the stored model's
    new = documents.add_document(project, "new.txt", b"Please ask at the window.\n", admin)
    run_jobs()
    for document in (new, Document.objects.get(name="waiting.txt")):
        assert "guichet" in export_document(document, "fr").data.decode()
    leaflet = export_document(Document.objects.get(name="leaflet.txt"), "fr").data.decode()
    assert "Vous pouvez acheter votre billet au kiosque." in leaflet


@each_release
def test_the_database_can_be_backed_up_before_it_is_migrated(release, place, tmp_path, monkeypatch):
    expected = expected_of(release)
    monkeypatch.setenv("MANYWAYS_SECRET_KEY", expected["secrets"]["key"])
    load_dump(release)
    manifest = take_backup(tmp_path / "backup", place, skip_missing=True)
    assert {name: table.rows for name, table in manifest.tables.items()} == expected["rows"]


@each_release
def test_the_chart_has_its_readings(release):
    chart, expected = (
        load_chart((release / "chart.mwc").read_bytes()),
        expected_of(release)["chart"],
    )
    assert chart.source.text == expected["source"]
    assert {each.name: list(each.values) for each in chart.variables} == expected["variables"]
    assert list(islice(Selection(chart).translations(), 5)) == expected["best"]


@pytest.mark.parametrize("name", SENTENCES)
def test_the_first_model_and_grammars_translate(name):
    expected = expected_of(FIRST)["translations"][name]
    assert translations(FIRST, name, expected) == expected


def test_the_first_dictionary_has_its_entries():
    dictionary = Dictionary.open(FIRST / "dictionary")
    assert (dictionary.source_language, dictionary.target_language) == ("en", "fr")
    assert dictionary.size == 3
    assert dictionary.idioms_with("room") == ["waiting room"]
    (entry,) = dictionary.entries("waiting room")
    assert entry.senses[0].translations == ("salle d'attente",)
