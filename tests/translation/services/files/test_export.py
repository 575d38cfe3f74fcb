import pytest

from tests.station import target_of
from tests.translation.services.files.test_versions import write
from translation.models import State
from translation.services.files import documents, export
from translation.services.managing import projects
from translation.services.managing.progress import progress_by
from translation.services.revising import editing

LITHUANIAN = """msgid ""
msgstr ""
"Language: lt\\n"
"Content-Type: text/plain; charset=ISO-8859-1\\n"
"Plural-Forms: nplurals=4; plural=(n==1 ? 0 : n==2 ? 1 : n<10 ? 2 : 3);\\n"

msgid "day"
msgid_plural "days"
msgstr[0] "a"
msgstr[1] "b"
msgstr[2] "c"
msgstr[3] "d"
"""
XLIFF = """<xliff version="1.2"><file original="a" source-language="EN_us" target-language="FR-ca">
<body><trans-unit id="1"><source>Press <x id="1"/> now</source>
<target state="final">Ancien <x id="1"/> texte</target></trans-unit></body></file></xliff>"""


def test_all_declared_plural_forms_stay_and_the_charset_grows(admin):
    project = projects.create_project("App", "en", ["lt"])
    document = documents.add_document(project, "a.po", LITHUANIAN.encode(), admin)
    editing.save_text(target_of(document, "lt", 4), admin, "dienų", 0, confirm=True)
    exported = export.export_document(document, "lt").data.decode()
    assert exported == LITHUANIAN.replace("ISO-8859-1", "UTF-8").replace('"d"', '"dienų"')


def test_an_existing_target_is_kept_until_it_is_retranslated(bare_project, admin):
    document = documents.add_document(bare_project, "a.xlf", XLIFF.encode(), admin)
    assert target_of(document, "fr").state == State.APPROVED
    assert export.export_document(document, "fr").data == XLIFF.encode()
    write(document, 1, "Appuyez sur <x1/> maintenant", admin)
    exported = export.export_document(document, "fr").data.decode()
    assert 'Appuyez sur <x id="1"/> maintenant</target>' in exported
    assert "Ancien" not in exported


@pytest.mark.parametrize(
    ("name", "text"), [("a.srt", "1\n00:00:01,000 --> 00:00:02,000\nHello.\n"), ("a.xlf", XLIFF)]
)
def test_a_language_added_later_starts_at_nothing(bare_project, admin, name, text):
    document = documents.add_document(bare_project, name, text.encode(), admin)
    projects.add_language(bare_project, "it")
    progress = progress_by(document.targets.all(), "language")["it"]
    assert (progress.total, progress.percent) == (1, 0)


def test_unlabelled_translations_go_to_the_language_that_the_user_names(bare_project, admin):
    table = b"source,target\nYes,Ja\n"
    document = documents.add_document(bare_project, "a.csv", table, admin, existing_language="de")
    assert dict(document.targets.values_list("language", "text")) == {"fr": "", "de": "Ja"}


def test_a_warning_names_the_segment_by_its_number(bare_project, admin):
    page, warnings = b"<p>One.</p><p>Two <a href=x>links</a> here.</p>", []
    document = documents.add_document(bare_project, "a.html", page, admin)
    write(document, 2, "Deux.", admin, confirm=False)
    export.export_document(document, "fr", warnings.append)
    assert warnings == [
        "French: The target of segment 2 lacks <g1>, which stands for <a href=x>…</a>."
    ]
