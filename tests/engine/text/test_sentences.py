import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.text.codes import is_well_nested
from engine.text.sentences import split_sentences


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("en", " ", []),
        ("en", " One.  Two? ", ["One.", "Two?"]),
        ("en", "Dr. Who is here. He waits.", ["Dr. Who is here.", "He waits."]),
        ("de", "Am 3. Mai kam Dr. Roth an.", ["Am 3. Mai kam Dr. Roth an."]),
        ("en", "Hello <x1/>. Next one.", ["Hello <x1/>.", "Next one."]),
        ("en", "It is <g1>here.</g1> Go.", ["It is <g1>here.</g1>", "Go."]),
        ("en", "<g1>It is here. Go.</g1> Now.", ["<g1>It is here. Go.</g1>", "Now."]),
        ("fr", "A\u00a0. Oui\u00a0! Non.", ["A\u00a0. Oui\u00a0!", "Non."]),
        ("zh", "你好。再见。", ["你好。", "再见。"]),
    ],
)
def test_sentences(language, text, expected):
    assert [text[start:end] for start, end in split_sentences(text, language)] == expected


@pytest.mark.parametrize(
    ("language", "sentences"),
    [
        ("pt", "A conta, aprox. 300 euros, foi paga.|A Sra. Silva veio."),
        ("ru", "См. рис. 3 на стр. 5.|Это написал А. С. Пушкин в 1830 г. в деревне."),
        ("uk", "Див. мал. 2 на стор. 7.|Він живе на вул. Шевченка."),
        ("pl", "Kosztuje ok. 30 zł.|Zob. rys. 4 i tab. 2."),
        ("cs", "Viz obr. 3 na str. 5.|Přišel 3. března, např. Petr."),
        ("hu", "Ez kb. 300 forint.|2027. március 1. napján jött."),
        ("sv", "Det kostar ca. 30 kr.|Vi ses kl. 12."),
        ("nl", "Zie blz. 4, bijv. Amsterdam.|Dat is alles."),
        ("tr", "Bkz. Şekil 3.|Prof. Dr. Kaya geldi."),
        ("el", "Βλ. σελ. 5.|Τι κάνεις;|Καλά."),
        ("de", "Nach dem 2. Weltkrieg kam er.|Siehe Seite 5.|Dann ging er."),
        ("it", "Vedi cfr. pag. 3 e allegg. 4.|Poi basta."),
        ("en", "It rained.|300 people left.|Trains, buses etc.|They all stopped."),
        ("en", '"Yes!" Tom said.|"Is it late?" she asked.|"No."|Tom left.'),
        ("ru", "«Идём!» — сказал он.|— Куда? — спросила она."),
        ("ja", "「行くよ。」と彼は言った。|はい。"),
        ("es", "«¿Vienes?», preguntó.|Sí."),
    ],
)
def test_abbreviations_and_quotations_end_no_sentence(language, sentences):
    text = sentences.replace("|", "" if language == "ja" else " ")
    found = [text[start:end] for start, end in split_sentences(text, language)]
    assert found == sentences.split("|")


pieces = st.sampled_from(["Stop. ", "go", " ", "\n", "Dr. ", "é!", "<x1/>", "😀", "&amp;"])
runs = st.lists(pieces).map("".join)
coded = st.builds("{}<g1>{}<g2>{}</g2></g1>{}".format, runs, runs, runs, runs)


@given(coded)
def test_nothing_is_lost_and_no_pair_of_codes_is_cut(text):
    sentences = [text[start:end] for start, end in split_sentences(text, "en")]
    assert "".join("".join(sentences).split()) == "".join(text.split())
    assert all(map(is_well_nested, sentences))


def test_a_long_paragraph_is_split_as_its_parts_would_be():
    sentences = ["Dr. Roth came on May 3.", "It " + "went on and " * 400 + "ended.", "Why?"] * 4
    text = " ".join(sentences + sentences[::3] * 100)
    found = [text[start:end] for start, end in split_sentences(text, "en")]
    assert found == sentences + sentences[::3] * 100
