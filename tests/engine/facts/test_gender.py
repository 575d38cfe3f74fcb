import pytest

from engine.chart.detours import detours, word_identities
from engine.pipeline.propagation import Propagator
from engine.selection.deciding import settled_by
from tests.engine.facts.decided import under
from tests.engine.packing.packed import packed

TIRED = "The new doctor is tired."
POET = "After studying, Roth became a well-known geologist and poet who travelled."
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
        (
            POET,
            "geologist",
            "de",
            "Nach seinem Studium wurde Roth ein sehr bekannter Geologe und Dichter, der reiste.",
            "Nach ihrem Studium wurde Roth eine sehr bekannte Geologin und Dichterin, die reiste.",
        ),
        (
            POET,
            "geologist",
            "fr",
            "Après ses études, Roth est devenu un géologue connu et un poète qui voyage.",
            "Après ses études, Roth est devenue une géologue connue et une poétesse qui voyage.",
        ),
        (
            POET,
            "geologist",
            "es",
            "Tras estudiar, Roth fue un geólogo muy conocido y escritor que viajaba mucho.",
            "Tras estudiar, Roth fue una geóloga muy conocida y escritora que viajaba mucho.",
        ),
        (
            "This is the work of the stage designer.",
            "designer",
            "de",
            "Das ist das Werk des Bühnenbildners.",
            "Das ist das Werk der Bühnenbildnerin.",
        ),
        (
            "Roth was elected in May.",
            "Roth",
            "fr",
            "Roth a été élu en mai.",
            "Roth a été élue en mai.",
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


def test_two_roles_that_are_not_said_of_one_subject_are_two_people():
    source, text = "Ask your doctor or pharmacist.", "Frag deinen Arzt oder Apotheker."
    assert under(source, "de", text, doctor="female") == "Frag deine Ärztin oder Apotheker."


def test_a_name_and_a_pronoun_for_a_thing_stay():
    source = "Schneider was the author of the plan, and it failed."
    text = "Schneider war der Autor des Plans, und er scheiterte."
    assert under(source, "de", text, author="female") == text.replace("der Autor", "die Autorin")


@pytest.mark.parametrize(
    ("text", "genders"),
    [
        ("Votre médecin est là.", []),
        ("Votre médecin est venue.", ["female"]),
        ("Le médecin est là.", ["male"]),
    ],
)
def test_gender_is_inferred_only_from_forms_that_show_it(text, genders):
    implied = Propagator("en").implied("Your doctor is here.", "fr", text)
    assert [each.value for each in implied if "gender" in each.variable] == genders


def test_a_draft_that_shows_no_gender_settles_none_though_another_reading_would():
    texts = "Votre médecin est là.", "Votre docteur est là."
    chart = packed("Your doctor is here.", *texts, language="fr")
    assert "fact:gender:doctor" in {each.name for each in chart.variables}
    best = detours(chart.graph, word_identities(chart), 1)
    assert "fact:gender:doctor" not in settled_by(chart, best.edges)
