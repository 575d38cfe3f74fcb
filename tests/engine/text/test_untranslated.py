import pytest

from engine.text.untranslated import is_mostly_untranslated

SENTENCE = "The committee will publish its report in spring."


@pytest.mark.parametrize(
    ("source", "text", "pair", "expected"),
    [
        (SENTENCE, SENTENCE, "en de", True),
        (SENTENCE, "Die committee will publish seinen report in spring.", "en de", True),
        (SENTENCE, "Der Ausschuss will seinen Report im Frühling vorlegen.", "en de", False),
        (SENTENCE, SENTENCE, "en-US en-GB", False),
        (SENTENCE, "", "en de", False),
        ("", "", "en de", False),
        ("<g1>Save</g1> all open files", "<g1>Save</g1> all open files", "en fr", True),
        ("Start Microsoft Office Word", "Démarrer Microsoft Office Word", "en fr", False),
        (
            "See https://example.org/open/the/file",
            "Voir https://example.org/open/the/file",
            "en fr",
            False,
        ),
        (
            "Set max_open_files to {new value}",
            "Régler max_open_files sur {new value}",
            "en fr",
            False,
        ),
        ("a simple table format", "un format de table simple", "en fr", False),
        ("Online service", "Online service", "en de", False),
        (
            "Mi hermano quiere trabajar mañana.",
            "Mon hermano quiere trabajar mañana.",
            "es fr",
            True,
        ),
        ("Un film de la radio", "Un film de la radio", "es fr", False),
    ],
)
def test_is_mostly_untranslated(source, text, pair, expected):
    assert is_mostly_untranslated(source, text, *pair.split()) is expected
