import pytest

from engine.facts.outcomes import Outcome, outcomes

OPEN, BOTH = "You can open your file.", "Roth was a teacher and a judge."
FAMILIAR, TEACHER = {"fact:address": "familiar"}, {"fact:gender:teacher": "female"}


@pytest.mark.parametrize(
    ("source", "language", "text", "values", "outcome"),
    [
        (OPEN, "de", "Du kannst deine Datei öffnen.", FAMILIAR, Outcome("followed")),
        (OPEN, "de", "Du kannst Ihre Datei öffnen.", FAMILIAR, Outcome("unfinished", ("Ihre",))),
        (OPEN, "de", "Du können deine Datei öffnen.", FAMILIAR, Outcome("unfinished", ("können",))),
        (OPEN, "es", "Puede abrir tu archivo.", FAMILIAR, Outcome("unfinished", ("Puede",))),
        (OPEN, "fr", "Le fichier peut être ouvert.", FAMILIAR, Outcome("not shown")),
        (OPEN, "qaa", "Xyz.", FAMILIAR, Outcome("not shown")),
        (OPEN, "es", "", FAMILIAR, Outcome("not shown")),
        (OPEN, "pl", "Można otworzyć Państwa plik.", FAMILIAR, Outcome("unfinished", ("Państwa",))),
        (BOTH, "de", "Roth war Lehrerin und Richterin.", TEACHER, Outcome("followed")),
        (
            BOTH,
            "de",
            "Roth war Lehrerin und Richter.",
            TEACHER,
            Outcome("unfinished", ("Richter",)),
        ),
        (BOTH, "de", "Roth war Lehrerin und Kadi.", TEACHER, Outcome("unfinished")),
    ],
)
def test_a_text_is_read_anew_for_what_it_shows(source, language, text, values, outcome):
    assert list(outcomes(source, "en", text, language, values).values()) == [outcome]
