import pytest

from tests.engine.facts.decided import under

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
