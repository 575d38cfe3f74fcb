import numpy as np
import pytest

from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from tests.engine.facts.decided import stated, under
from tests.engine.packing.packed import ranked

AUDIENCES = [("formal", "one"), ("familiar", "one"), ("familiar", "many"), ("formal", "many")]
SAVE = "If you want to save your file, click Save."
CHECK = "Make sure that you have a copy."

# Each row has the forms in the order of AUDIENCES, as far as the language tells them apart.
PARADIGMS = [
    (
        SAVE,
        "fr",
        "Si vous voulez enregistrer votre fichier, cliquez sur Enregistrer.",
        "Si tu veux enregistrer ton fichier, clique sur Enregistrer.",
    ),
    (CHECK, "fr", "Assurez-vous que vous avez une copie.", "Assure-toi que tu as une copie."),
    ("I hear you.", "fr", "Je vous entends.", "Je t'entends."),
    (
        "Can you call your mother?",
        "fr",
        "Pouvez-vous appeler votre mère ?",
        "Peux-tu appeler ta mère ?",
    ),
    ("Choose a name.", "fr", "Choisissez un nom.", "Choisis un nom."),
    (
        SAVE,
        "de",
        "Wenn Sie Ihre Datei speichern möchten, klicken Sie auf Speichern.",
        "Wenn du deine Datei speichern möchtest, klicke auf Speichern.",
        "Wenn ihr eure Datei speichern möchtet, klickt auf Speichern.",
    ),
    (
        CHECK,
        "de",
        "Vergewissern Sie sich, dass Sie eine Kopie haben.",
        "Vergewissere dich, dass du eine Kopie hast.",
        "Vergewissert euch, dass ihr eine Kopie habt.",
    ),
    ("Enter a name.", "de", "Geben Sie einen Namen ein.", "Gib einen Namen ein."),
    ("This helps you.", "de", "Das hilft Ihnen.", "Das hilft dir.", "Das hilft euch."),
    (
        SAVE,
        "es",
        "Si quiere guardar su archivo, haga clic en Guardar.",
        "Si quieres guardar tu archivo, haz clic en Guardar.",
        "Si queréis guardar vuestro archivo, haced clic en Guardar.",
    ),
    (
        CHECK,
        "es",
        "Asegúrese de que tiene una copia.",
        "Asegúrate de que tienes una copia.",
    ),
    (
        "You can come.",
        "es",
        "Usted puede venir.",
        "Tú puedes venir.",
        "Vosotros podéis venir.",
        "Ustedes pueden venir.",
    ),
    (
        "I go with you.",
        "es",
        "Voy con usted.",
        "Voy contigo.",
        "Voy con vosotros.",
        "Voy con ustedes.",
    ),
    ("Close the door.", "cs", "Zavřete dveře.", "Zavři dveře."),
    ("Do not forget the key.", "es", "No olvide la llave.", "No olvides la llave."),
    (
        SAVE,
        "cs",
        "Pokud chcete uložit váš soubor, klepněte na Uložit.",
        "Pokud chceš uložit tvůj soubor, klepni na Uložit.",
    ),
    (
        "We wish you a pleasant stay.",
        "es",
        "Le deseamos una buena estancia.",
        "Te deseamos una buena estancia.",
    ),
    ("Do you like tea?", "es", "¿Le gusta el té?", "¿Te gusta el té?"),
    ("Where did you stay?", "es", "¿Dónde se quedó?", "¿Dónde te quedaste?"),
    ("You have to sit down.", "es", "Tiene que sentarse.", "Tienes que sentarte."),
    ("Have a nice day!", "de", "Haben Sie einen schönen Tag!", "Hab einen schönen Tag!"),
    ("What do you want to do?", "de", "Was wollen Sie machen?", "Was willst du machen?"),
    ("Bring your guitar.", "fr", "Apportez votre guitare.", "Apporte ta guitare."),
    (
        SAVE,
        "it",
        "Se vuole salvare il Suo file, clicchi su Salva.",
        "Se vuoi salvare il tuo file, clicca su Salva.",
        "Se volete salvare il vostro file, cliccate su Salva.",
    ),
    ("Do not close the door.", "it", "Non chiuda la porta.", "Non chiudere la porta."),
    (
        SAVE,
        "pt",
        "Se quiser guardar o seu ficheiro, clique em Guardar.",
        "Se quiseres guardar o teu ficheiro, clica em Guardar.",
        "Se quiserem guardar o vosso ficheiro, cliquem em Guardar.",
    ),
    (CHECK, "pt", "Certifique-se de que tem uma cópia.", "Certifica-te de que tens uma cópia."),
    ("You can come.", "pt-BR", "O senhor pode vir.", "Você pode vir.", "Vocês podem vir."),
    (
        SAVE,
        "nl",
        "Als u uw bestand wilt opslaan, klik dan op Opslaan.",
        "Als je je bestand wilt opslaan, klik dan op Opslaan.",
        "Als jullie jullie bestand willen opslaan, klik dan op Opslaan.",
    ),
    ("Do you make tea?", "nl", "Maakt u thee?", "Maak je thee?", "Maken jullie thee?"),
    ("Can you log in?", "nl", "Kunt u zich aanmelden?", "Kun je je aanmelden?"),
    ("You can come.", "pl", "Mogą Państwo przyjść.", "Możesz przyjść.", "Możecie przyjść."),
    ("This is for you.", "pl", "To jest dla Państwa.", "To jest dla ciebie.", "To jest dla was."),
    ("You should rest.", "cs", "Měl byste si odpočinout.", "Měl by sis odpočinout."),
]


@pytest.mark.parametrize("row", PARADIGMS, ids=lambda row: row[2])
def test_each_form_of_address_becomes_each_other(row):
    source, language, *texts = row
    for text in texts:
        assert under(source, language, text) == text
        assert [under(source, language, text, *each) for each in AUDIENCES[: len(texts)]] == texts


@pytest.mark.parametrize(
    ("source", "language", "formal", "familiar"),
    [
        (
            "They can help if you ask.",
            "de",
            "Sie können helfen, wenn Sie fragen.",
            "Sie können helfen, wenn du fragst.",
        ),
        (
            "Opens a dialog, where you can change its name.",
            "es",
            "Abre un diálogo, donde puede cambiar su nombre.",
            "Abre un diálogo, donde puedes cambiar su nombre.",
        ),
        (
            "If you think it is late, close the door.",
            "es",
            "Si cree que es tarde, cierre la puerta.",
            "Si crees que es tarde, cierra la puerta.",
        ),
        (
            "When the train leaves, you can sleep.",
            "es",
            "Cuando el tren sale, puede dormir.",
            "Cuando el tren sale, puedes dormir.",
        ),
        ("Please wait.", "it", "Si prega di attendere.", "Si prega di attendere."),
        ("Have you got time?", "pl", "Czy ma Pan czas?", "Czy masz czas?"),
        ("You can print it.", "es", "Se puede imprimir.", "Se puede imprimir."),
        (
            "You have an appointment at the nose clinic.",
            "fr",
            "Vous avez un rendez-vous chez le spécialiste du nez.",
            "Tu as un rendez-vous chez le spécialiste du nez.",
        ),
        ("You have arrived.", "cs", "Dorazili jste.", "Dorazil jsi."),
    ],
)
def test_words_that_only_look_like_address_stay(source, language, formal, familiar):
    assert under(source, language, formal, "familiar") == familiar


def test_a_third_person_is_not_taken_for_an_order():
    text = "Ouvre le menu, où vous pouvez choisir."
    assert under("Opens the menu, where you can choose.", "fr", text, "formal") == text


def test_american_spanish_has_no_vosotros():
    assert under("You can come.", "es-MX", "Puedes venir.", "many") == "Pueden venir."
    assert under("You can come.", "es-ES", "Puedes venir.", "many") == "Podéis venir."


def test_the_number_of_readers_leaves_the_address_alone():
    for readers in ("one", "many"):
        assert under("Can you come?", "de", "Können Sie kommen?", readers) == "Können Sie kommen?"


def test_a_draft_that_mixes_forms_stays_until_a_decision_evens_it_out():
    source, mixed = "You can open your file.", "Du kannst Ihre Datei öffnen."
    assert under(source, "de", mixed) == mixed
    assert under(source, "de", mixed, "formal") == "Sie können Ihre Datei öffnen."
    assert under(source, "de", mixed, "familiar") == "Du kannst deine Datei öffnen."


def test_codes_stay_round_their_words():
    source, text = "Click <g1>Save</g1><x2/>.", "Klicken Sie auf <g1>Save</g1><x2/>."
    assert under(source, "de", text, "familiar") == "Klicke auf <g1>Save</g1><x2/>."


@pytest.mark.parametrize(
    ("source", "familiar", "formal"),
    [
        (
            "Open the file and save it.",
            "Otwórz plik i zapisz go.",
            "Proszę otworzyć plik i zapisać go.",
        ),
        ("Do not close the window.", "Nie zamykaj okna.", "Proszę nie zamykać okna."),
        ("Your password is short.", "Twoje hasło jest krótkie.", "Państwa hasło jest krótkie."),
    ],
)
def test_polish_orders_and_possessives_become_formal(source, familiar, formal):
    assert under(source, "pl", familiar, "formal") == formal


class Prefers:
    def __init__(self, words):
        self.words = words

    def word_scores(self, pairs):
        return [np.array([0.0 if self.words in text else -5.0]) for _, text in pairs]


@pytest.mark.parametrize(
    ("scorer", "expected"),
    [(None, "ta"), (Prefers("sa cigare"), "ta"), (Prefers("son cigare"), "ton")],
)
def test_a_model_chooses_between_conversions_that_the_rules_cannot_tell_apart(scorer, expected):
    pipeline = build_pipeline(Resources("en", "fr", scorer=scorer))
    chart = pipeline.chart(SegmentInput("Take your cigar.", ranked("Prenez votre cigare.")))
    assert Selection(chart).text() == "Prenez votre cigare."
    assert Selection(chart, stated("familiar")).text() == f"Prends {expected} cigare."
