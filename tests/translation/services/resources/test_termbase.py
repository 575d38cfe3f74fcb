import pytest

from engine.errors import InputError
from engine.lexicon import termbase as lexicon
from engine.lexicon.termbase import Term
from tests.station import run_jobs, target_of
from translation.services.managing import restoring
from translation.services.resources import termbase
from translation.services.revising import editing


def terms_of(row):
    return {(term.text, term.status) for term in termbase.as_concept(row).terms_in("fr")}


def test_a_change_reaches_untouched_drafts_and_no_others(document, admin):
    project, typed = document.project, target_of(document, "de", 3)
    editing.save_text(typed, admin, "Das Museum.", typed.version)
    other = target_of(document, "fr", 2)
    row = termbase.add_term(project, "museum", "fr", "pinacothèque")
    termbase.add_term(project, "museum", "de", "Pinakothek")
    run_jobs()
    assert "pinacothèque" in target_of(document, "fr", 3).text
    assert target_of(document, "de", 3).text == "Das Museum."
    assert target_of(document, "fr", 2).version == other.version
    termbase.delete_concept(project.concepts.get(pk=row.pk))
    run_jobs()
    assert "pinacothèque" not in target_of(document, "fr", 3).text


def test_a_new_preferred_term_leaves_the_old_one_allowed(bare_project):
    termbase.add_term(bare_project, "coach", "fr", "wagon")
    row = termbase.add_term(bare_project, "Coach", "fr", " voiture ")
    assert terms_of(row) == {("wagon", "allowed"), ("voiture", "preferred")}
    assert bare_project.concepts.count() == 1
    assert termbase.term_places(bare_project, "Two coaches.")[0][:2] == (4, 11)


def test_a_term_with_two_senses_needs_its_definition(bare_project):
    termbase.add_term(bare_project, "coach", "fr", "voiture", "of a train")
    termbase.add_term(bare_project, "coach", "fr", "entraîneur", "of a team")
    with pytest.raises(InputError, match="2 senses"):
        termbase.add_term(bare_project, "coach", "fr", "wagon")
    row = termbase.add_term(bare_project, "coach", "fr", "wagon", "of a train", "forbidden")
    assert terms_of(row) == {("voiture", "preferred"), ("wagon", "forbidden")}


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ([Term("voiture", "fr")], "a term in English"),
        ([Term("car", "en"), Term("car", "en", "forbidden")], "both preferred and forbidden"),
        ([Term("a" * 301, "en")], "at most"),
    ],
)
def test_a_faulty_concept_is_refused(bare_project, terms, cause):
    with pytest.raises(InputError, match=cause):
        termbase.save_concept(bare_project, "", terms)


def test_after_a_change_only_that_is_read_and_indexed_again(bare_project, admin, monkeypatch):
    def found(text):
        bare_project.refresh_from_db()
        places = termbase.term_places(bare_project, text)
        return [c.usable_in("fr")[0].text for place in places for c in place.concepts]

    for english, french in (
        ("coach", "wagon"),
        ("track", "voie"),
        ("night train", "train de nuit"),
    ):
        row = termbase.add_term(bare_project, english, "fr", french)
    termbase.add_term(bare_project, "gate", "fr", "porte")
    text = "A coach of the night train is on the track."
    assert found(text) == ["wagon", "train de nuit", "voie"]
    before, indexed, keys = termbase.termbase_of(bare_project), [], lexicon.term_keys
    monkeypatch.setattr(lexicon, "term_keys", lambda w, code: indexed.append(w) or keys(w, code))
    termbase.add_term(bare_project, "coach", "fr", "voiture")
    assert found(text) == ["voiture", "train de nuit", "voie"]
    assert {word.text for words in indexed for word in words} == {"coach"}
    assert termbase.termbase_of(bare_project).concepts[1] is before.concepts[1]
    assert before.places(text, "en")[0].concepts[0].usable_in("fr")[0].text == "wagon"
    deletion = termbase.delete_concept(row, admin)
    assert found(text) == ["voiture", "voie"]
    restoring.restore(deletion)
    assert found(text) == ["voiture", "train de nuit", "voie"]
