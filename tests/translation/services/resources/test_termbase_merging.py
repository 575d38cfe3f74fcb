"""No import and no form takes a term away unasked."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from engine.lexicon.termbase import Term
from tests.station import client_of
from translation.formats.termbases import KINDS, write_termbase
from translation.services.managing import restoring
from translation.services.resources import termbase
from translation.services.system.consent import ConsentNeeded


def tbx(*pairs):
    entries = "".join(
        f'<termEntry id="c{number}"><langSet xml:lang="en"><tig><term>{english}</term>'
        '<termNote type="partOfSpeech">noun</termNote></tig></langSet>'
        f'<langSet xml:lang="fr"><tig><term>{french}</term></tig></langSet></termEntry>'
        for number, (english, french) in enumerate(pairs, 1)
    )
    return f"<martif><text><body>{entries}</body></text></martif>"


def stored(project):
    concepts = termbase.load_termbase(project).concepts
    return sorted(sorted(term.text for term in concept.terms) for concept in concepts)


@pytest.fixture
def take(bare_project, tmp_path, admin):
    def take(content, name="terms.csv", **options):
        (path := tmp_path / name).write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        termbase.import_termbase(bare_project, path, user=admin, **{"agreed_to": ""} | options)
        return stored(bare_project)

    return take


def test_files_that_both_number_from_c1_are_both_kept(take):
    take(tbx(("train", "rame"), ("bank", "rive")), "a.tbx")
    second = tbx(("bank", "rive"), ("coach", "car"), ("door", "porte"))
    expected = [["bank", "rive"], ["car", "coach"], ["door", "porte"], ["rame", "train"]]
    assert take(second, "b.tbx") == take(second, "b.tbx") == expected


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("id,en,fr\n1,door,porte", "id,en,de\n1,door,Tür"),
        ("id,en,fr\n1,door,porte", "id,en,de\n7,door,Tür"),
        ("en,fr\ndoor,porte", "en,de\ndoor,Tür"),
        ("id,en,fr,de forbidden\n1,door,porte,Tür", "id,en,fr\n1,door,porte"),
    ],
)
def test_a_file_leaves_alone_what_it_does_not_speak_of(take, first, second):
    take(first)
    assert take(second) == [["Tür", "door", "porte"]]


def test_senses_of_one_term_stay_apart(take):
    take("id,definition,en,fr\n1,of a river,bank,rive\n2,for money,bank,banque")
    merged = take("id,definition,en,de\n1,for money,bank,Bank\n2,of a river,bank,Ufer")
    assert merged == [["Bank", "bank", "banque"], ["Ufer", "bank", "rive"]]


def test_a_replacement_is_shown_first_and_can_be_undone(take, bare_project):
    take("id,en,fr\n1,door,porte")
    edited = "id,en,fr\n1,door,portière\n2,key,clé"
    with pytest.raises(ConsentNeeded, match="“door” in French: porte by portière") as asked:
        take(edited)
    assert stored(bare_project) == [["door", "porte"]]
    assert take(edited, agreed_to=str(asked.value)) == [["clé", "key"], ["door", "portière"]]
    restoring.restore(bare_project.deletions.get())
    assert stored(bare_project)[1] == ["door", "porte", "portière"]


def test_the_page_offers_to_keep_both(take, bare_project, manager):
    take("id,en,fr\n1,door,porte")
    client, root = client_of(manager), f"/projects/{bare_project.pk}"
    file = SimpleUploadedFile("new.csv", "id,en,fr\n1,door,portière".encode())
    assert "porte by portière" in client.post(f"{root}/termbase/", {"file": file}, follow=True).text
    upload = bare_project.uploads.get()
    client.post(f"{root}/uploads/{upload.pk}/answer/", {"agreed_to": upload.error, "keep_both": ""})
    (concept,) = termbase.load_termbase(bare_project).concepts
    assert concept.terms_in("fr") == [Term("porte", "fr"), Term("portière", "fr", "allowed")]


@pytest.mark.parametrize("kind", KINDS)
def test_further_fields_are_kept_and_survive_a_download(take, bare_project, kind):
    take("en,fr,Part of speech,Note\ndoor,porte,noun,Not a gate: see there")
    take(tbx(("key", "clé")), "a.tbx")
    concepts = termbase.load_termbase(bare_project).concepts
    assert [concept.notes for concept in concepts] == [
        (("Part of speech", "noun"), ("Note", "Not a gate: see there")),
        (("partOfSpeech en", "noun"),),
    ]
    bare_project.concepts.all().delete()
    take(write_termbase(concepts, kind, "en"), f"again{KINDS[kind]}")
    assert termbase.load_termbase(bare_project).concepts == concepts


@pytest.fixture
def form(bare_project, manager):
    """Opens a concept's form, and gives a function that saves it with changes."""
    row = termbase.add_term(bare_project, "door", "fr", "porte", "a way in")
    client, url = client_of(manager), f"/projects/{bare_project.pk}/termbase/{row.pk}/"
    shown = client.get(url).context["form"]
    sent = {field.name: field.value() or "" for field in shown} | {"seen": shown.packed_seen}
    return lambda **changes: client.post(url, sent | changes)


def test_a_form_keeps_what_others_changed_meanwhile(form, bare_project):
    termbase.add_term(bare_project, "door", "de", "Tür")
    termbase.add_term(bare_project, "door", "fr", "portière")
    form(**{"en-allowed": "gate"})
    (concept,) = termbase.load_termbase(bare_project).concepts
    assert stored(bare_project) == [["Tür", "door", "gate", "porte", "portière"]]
    assert concept.usable_in("fr")[0].text == "portière"


def test_two_new_definitions_are_a_conflict(form, bare_project):
    row = bare_project.concepts.get()
    termbase.save_concept(bare_project, "theirs", termbase.as_concept(row).terms, row)
    refused = form(definition="mine")
    assert "changed the definition to “theirs”" in refused.text
    form(definition="mine", seen=refused.context["form"].packed_seen)
    assert bare_project.concepts.get().definition == "mine"


def test_a_concept_in_other_languages_is_no_blank_row(take, bare_project, manager):
    take("en,fr,it,cs\ndoor,porte,,\n,,chiave,klíč")
    page = client_of(manager).get(f"/projects/{bare_project.pk}/termbase/").text
    assert "No English term, so it is not used. Italian: " in page
