import pytest

from engine.errors import InputError
from tests.station import client_of, run_jobs
from tests.translation.services.drafts.steps import drafted, drafts
from translation.services.managing import projects
from translation.services.resources import grammars

OWL = """words N[human=no mass=no]/en-noun: owl
translate N[?n] => N[?n]/f: owl = chouette
"""


@pytest.fixture
def grammar(bare_project):
    stored = grammars.add_grammar(bare_project, "fr")
    grammars.switch_grammar(stored, on=True)
    return stored


def test_an_edit_reaches_the_drafts(grammar, admin):
    document = drafted(grammar.project, admin, "I see the owl.")
    assert drafts(document, "fr") == [""]
    text = (grammar.text + OWL).replace("\n", "\r\n")
    client_of(admin).post(grammar.get_absolute_url(), {"name": "Birds", "text": text, "base": 0})
    run_jobs()
    assert drafts(document, "fr") == ["Je vois la chouette."]


def test_a_faulty_text_is_not_stored_and_its_problems_come_by_line(grammar, admin):
    client, url = client_of(admin), grammar.get_absolute_url()
    given = {"name": "Mine", "text": f"{grammar.text}rule S -> \nfrobnicate\n", "base": 0}
    assert "frobnicate" in client.post(url, given).text
    grammar.refresh_from_db()
    assert "frobnicate" not in grammar.text
    assert [each["line"] for each in client.post(f"{url}try/", given).json()["problems"]] == [5, 6]


def test_a_sentence_is_tried_on_the_unsaved_text(grammar, admin):
    given = {"text": grammar.text + OWL, "sentence": "the owl"}
    trace = client_of(admin).post(f"{grammar.get_absolute_url()}try/", given).json()["trace"]
    assert trace["steps"][-1]["best"] == "la chouette"


def test_a_late_edit_does_not_write_over_another(grammar):
    original = grammar.text
    grammars.save_grammar(grammar, "First", original + OWL, base=0)
    with pytest.raises(InputError, match="Someone else"):
        grammars.save_grammar(grammar, "Second", f"{original}# late\n", base=0)


def test_one_grammar_is_on_for_a_language(grammar):
    other = grammars.add_grammar(grammar.project, "fr")
    grammars.switch_grammar(other, on=True)
    assert list(grammar.project.grammars.filter(is_on=True)) == [other]


def test_a_pair_with_no_built_in_grammar_gets_a_beginning_that_works(db):
    stored = grammars.add_grammar(projects.create_project("Urdu", "en-GB", ["ur"]), "ur")
    assert grammars.try_sentence(stored, stored.text, "the noun verbs")["sentences"]
