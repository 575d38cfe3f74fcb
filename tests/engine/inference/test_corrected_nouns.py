import pytest

from engine.analysis.source import analyse
from engine.inference.bridges import Bridges
from engine.inference.corrected_nouns import corrected_nouns
from engine.text.tokens import tokenise


def corrections(english, draft, text, language):
    """The draft translates word for word."""
    source = analyse(english, "en")
    anchored = list(zip(tokenise(draft, language), (t.start for t in source.tokens), strict=True))
    found = corrected_nouns(source, anchored, text, language, Bridges([]))
    return [(each.source, each.drafted, each.term) for each in found]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Prenez la lime.", [("file", "fichier", "lime")]),
        ("Prenez la <g1>lime</g1>.", [("file", "fichier", "lime")]),
        ("Prenez la lime à ongles.", [("file", "fichier", "lime à ongles")]),
        ("Prenez les fichiers.", []),
        ("Saisissez le fichier.", []),
        ("Il faut ouvrir le dossier.", []),
        ("Prenez.", []),
    ],
)
def test_only_a_replaced_noun_is_found(text, expected):
    assert corrections("Take the file.", "Prenez le fichier.", text, "fr") == expected


def test_plurals_are_given_in_the_singular():
    found = corrections("Take the files.", "Nimm die Dateien.", "Nimm die Feilen.", "de")
    assert found == [("file", "Datei", "Feile")]


def test_an_adjective_is_no_noun():
    assert not corrections("The big file.", "Le grand fichier.", "Le gros fichier.", "fr")
