import pytest

from engine.interfaces import Candidate
from engine.pipeline.rewording import (
    agreement_after,
    articles_before,
    from_continuations,
    in_place_of,
)


def unbracketed(shown):
    return shown.replace("[", "").replace("]", ""), (shown.index("["), shown.index("]") - 1)


def applied(text, splices):
    for start, end, written, *_ in reversed(splices):
        text = text[:start] + written + text[end:]
    return text


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        ("Ouvrez la [accès].", "Ouvrez l'accès."),
        ("La [bâtiment] est là.", "Le bâtiment est là."),
        ("Près de la [bâtiment].", "Près du bâtiment."),
        ("Voici la <g1>[bâtiment]</g1>.", "Voici la <g1>bâtiment</g1>."),
        ("Voici le [bâtiment].", "Voici le bâtiment."),
    ],
)
def test_articles_agree_with_a_dictionarys_noun(shown, expected):
    text, span = unbracketed(shown)
    assert applied(text, articles_before(text, span, "fr")) == expected


def test_only_endings_are_taken_from_a_models_continuation():
    text = "Le guichet est fermée depuis hier soir."
    changes = agreement_after(text, 10, "Le guichet est fermé dès hier soirs.", "fr")
    assert applied(text, changes) == "Le guichet est fermé depuis hier soir."


def test_a_continuation_gives_what_it_has_in_place_of_the_span():
    text, span = unbracketed("Il [ferme] la porte à clé.")
    endings = ["clôt la porte à clef.", "ferme la porte.", "verrouille une porte à clé.", "dort."]
    found = from_continuations(text, span, [Candidate(f"Il {e}", "neural") for e in endings], "fr")
    assert [applied(text, [each]) for each in found] == [
        "Il clôt la porte à clé.",
        text,
        "Il verrouille une porte à clé.",
    ]


@pytest.mark.parametrize(
    ("shown", "entry", "language", "is_plural", "expected"),
    [
        ("Ouvrez les [fenêtres].", "guichet", "fr", True, "guichets"),
        ("[Fenêtre] ouverte", "guichet", "fr", False, "Guichet"),
        ("Vous [fermez] la porte.", "finir", "fr", False, "finissez"),
        ("Mit den [Fotos].", "Bild", "de", True, "Bilder"),
        ("Er [öffnet] die Tür.", "starten", "de", False, "startet"),
        ("Er [öffnet] die Tür.", "Öffnung", "de", False, ""),
        ("Die [Forschung] ruht.", "F&E", "de", False, "F&amp;E"),
    ],
)
def test_an_entry_takes_the_form_of_the_word_it_replaces(
    shown, entry, language, is_plural, expected
):
    assert in_place_of(*unbracketed(shown), entry, language, is_plural) == expected
