import pytest

from engine.lexicon.inflection import plural_of
from engine.lexicon.termbase import Term

PLURALS = {
    "fr": "guichet guichets|salle d'attente,salles d'attente|entrée principale,entrées principales"
    "|travail travaux|détail détails|prix prix|fichier PDF,fichiers PDF|zorglub zorglubs",
    "de": "Schalter Schalter|Regel Regeln|Wartesaal Wartesäle|Flughafen Flughäfen|Haus Häuser"
    "|Wert Werte|Tür Türen|Auto Autos|Zorgfahrplan Zorgfahrpläne"
    "|elektrischer Schalter,elektrische Schalter",
    "es": "andén andenes|luz luces|imagen imágenes|lunes lunes|sala de espera,salas de espera",
    "cs": "okno okna|stůl stoly|staré město,stará města|panel nástrojů,panely nástrojů",
    "en": "box boxes|point of view,points of view|power supply,power supplies",
    "ur": "کھڑکی کھڑکی",
}


@pytest.mark.parametrize(
    ("language", "singular", "plural"),
    [
        (language, *pair.split("," if "," in pair else " "))
        for language, pairs in PLURALS.items()
        for pair in pairs.split("|")
    ],
)
def test_plural(language, singular, plural):
    assert plural_of(Term(singular, language).words, language) == Term(plural, language).words
