import json

import pytest

from engine.errors import InputError
from translation.formats.documents import State, extract, merge
from translation.formats.documents.pairing import read_translations


def paired(source, translated, name="en.json", language="fr"):
    """Returns the pairing, and the source file with its targets put in."""
    source, translated = (
        e if isinstance(e, bytes) else json.dumps(e).encode() for e in (source, translated)
    )
    found = read_translations(
        translated, name, extract(source, name, "en", language), "en", language
    )
    return found, merge(source, name, found.targets, "en", language)


def test_strings_pair_by_key_in_any_order_and_placeholders_by_name():
    source = {"menu": {"open": "Open"}, "sent": "{user} sent <b>{file}</b>", "hi": "Hi {name}"}
    french = {
        "hi": "{name}, salut {name}",
        "sent": "<b>{file}</b> vient de {user}",
        "menu": {"open": "Ouvrir"},
    }
    found, written = paired(source, french)
    assert json.loads(written) == french
    assert {target.state for target in found.targets.values()} == {State.TRANSLATED}


def test_copies_blanks_and_unknown_keys_are_no_translations():
    found, _ = paired({"a": "Open", "b": "Close"}, {"a": "Open", "b": " ", "old": "Vieux"})
    assert found == ({}, ["old"], [])


@pytest.mark.parametrize("french", ["Salut", "Salut {nom}", "Salut {name} {age}"])
def test_a_string_with_other_placeholders_is_unfinished(french):
    found, _ = paired({"hi": "Hi {name}"}, {"hi": french})
    assert (found.damaged, found.targets["hi"].state) == (["hi"], State.DRAFT)


def test_plural_forms_that_only_the_target_has_find_their_place():
    source = {"n_one": "{{count}} file", "n_other": "{{count}} files"}
    forms = {
        "one": "jeden soubor",
        "few": "{{count}} soubory",
        "many": "{{count}} souboru",
        "other": "{{count}} souborů",
    }
    czech = {f"n_{form}": text for form, text in forms.items()}
    found, written = paired(source, czech, language="cs")
    assert (json.loads(written), found.damaged) == (czech, [])


def test_a_catalogue_pairs_by_source_and_context_and_keeps_its_states():
    entry = 'msgid "{}"\nmsgstr "{}"\n\n'.format
    template = entry("New", "") + 'msgctxt "door"\n' + entry("Open", "") + entry("Open", "")
    french = entry("Open", "Ouvrir") + '#, fuzzy\nmsgctxt "door"\n' + entry("Open", "Ouverte")
    _, written = paired(template.encode(), french.encode(), "app.po")
    assert [(each.target, each.state) for each in extract(written, "app.po", "en", "fr")] == [
        ("", State.NEW), ("Ouverte", State.DRAFT), ("Ouvrir", State.TRANSLATED),
    ]  # fmt: skip


def test_prose_cannot_be_paired():
    with pytest.raises(InputError, match="has no keys"):
        paired(b"Hello.", b"Salut.", "guide.md")
