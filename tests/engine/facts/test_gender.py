import pytest

from tests.engine.facts.decided import under
from tests.engine.packing.packed import packed

TIRED = "The new doctor is tired."
WENT = "I went to the doctor."


@pytest.mark.parametrize(
    ("source", "person", "language", "male", "female"),
    [
        (
            TIRED,
            "doctor",
            "fr",
            "Le nouveau médecin est fatigué.",
            "La nouvelle médecin est fatiguée.",
        ),
        (TIRED, "doctor", "de", "Der neue Arzt ist müde.", "Die neue Ärztin ist müde."),
        (TIRED, "doctor", "es", "El nuevo médico está cansado.", "La nueva médica está cansada."),
        (TIRED, "doctor", "cs", "Nový lékař je unavený.", "Nová lékařka je unavená."),
        (WENT, "doctor", "de", "Ich ging zum Arzt.", "Ich ging zur Ärztin."),
        (WENT, "doctor", "es", "Fui al médico.", "Fui a la médica."),
        (WENT, "doctor", "cs", "Šel jsem k lékaři.", "Šel jsem k lékařce."),
        (WENT, "speaker", "cs", "Šel jsem k lékaři.", "Šla jsem k lékaři."),
        (WENT, "speaker", "fr", "Je suis allé chez le médecin.", "Je suis allée chez le médecin."),
        (
            "I am a good student.",
            "speaker",
            "de",
            "Ich bin ein guter Student.",
            "Ich bin eine gute Studentin.",
        ),
        ("Are you ready?", "reader", "es", "¿Estás listo?", "¿Estás lista?"),
        (
            "The teacher called my friend.",
            "friend",
            "de",
            "Der Lehrer rief meinen Freund an.",
            "Der Lehrer rief meine Freundin an.",
        ),
    ],
)
def test_words_that_agree_with_a_person_change_together(source, person, language, male, female):
    assert under(source, language, male) == male
    assert under(source, language, male, **{person: "female"}) == female
    assert under(source, language, female, **{person: "male"}) == male


def test_another_person_in_the_sentence_stays():
    source, text = "The bus driver sees the workman.", "Der Bus-Fahrer sieht den Arbeiter."
    assert under(source, "de", text, driver="female") == "Die Bus-Fahrerin sieht den Arbeiter."


def test_gender_and_address_combine():
    text = under("Are you ready?", "fr", "Êtes-vous prêt ?", "familiar", reader="female")
    assert text == "Es-tu prête ?"


def test_nothing_is_asked_where_the_source_tells():
    assert not packed("The doctor said she was here.", "Die Ärztin sagte, sie sei hier.").variables
