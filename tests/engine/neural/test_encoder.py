import json

import pytest

from engine.analysis.source import analyse
from engine.lexicon.termbase import Concept, Term, Termbase
from engine.neural.encoder import load_encoder
from engine.neural.encoder_store import EncoderStore
from engine.neural.errors import UnsupportedModel
from engine.pipeline.building import build_pipeline
from engine.pipeline.resources import Resources, SegmentInput
from engine.selection.selection import Selection
from engine.text.tokens import words_of
from tests.engine.neural.real_model import installed_encoder
from tests.engine.packing.packed import ranked

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def encoder():
    return load_encoder(installed_encoder().path)


def rows(text):
    return [row.split(" | ") for row in text.strip().splitlines()]


def drafted(encoder, language, source, draft, termbase=None, **approved):
    resources = Resources("en", language, termbase=termbase, aligner=encoder)
    chart = build_pipeline(resources).chart(SegmentInput(source, ranked(draft), approved))
    return Selection(chart).text()


PAIRS = """
de | I have <g1>lost</g1> my key. | Ich habe meinen Schlüssel <g1>verloren</g1>.
fr | <g1>Boys</g1> like <g2>red</g2> cars | Les <g1>garçons</g1> aiment les autos <g2>rouges</g2>
fr | <g1>Risks</g1> | <g1>Les risques</g1>
de | We cut CO<g1>2</g1> by half. | Wir haben CO<g1>2</g1> halbiert.
es | Press <g1>the green button</g1> twice. | Pulse dos veces <g1>el botón verde</g1>.
"""


@pytest.mark.parametrize(("language", "source", "wanted"), rows(PAIRS))
def test_pairs_of_codes_land_on_the_words_that_translate_theirs(encoder, language, source, wanted):
    bare = "".join(part.split(">")[-1] for part in wanted.split("<"))
    assert drafted(encoder, language, source, bare) == wanted


TERMS = """
de | customer=Mandant | Ask the customers. | Fragen Sie die Kunden. | Fragen Sie die Mandanten.
de | list=Übersicht | Open the price list. | Öffne die Preisliste. | Öffne die Preisübersicht.
de | invoice=Abrechnung | The invoice date | Das Rechnungsdatum | Das Abrechnungsdatum
de | plan=Planung | He has a new plan. | Er hat einen neuen Entwurf. | Er hat eine neue Planung.
fr | tool=application | Close the tool. | Fermez l'outil. | Fermez l'application.
fr | worker=salarié | The workers left. | Les ouvriers sont partis. | Les salariés sont partis.
es | delete=suprimir | They deleted it. | Lo borraron. | Lo suprimieron.
"""


@pytest.mark.parametrize(("language", "term", "source", "draft", "wanted"), rows(TERMS))
def test_a_term_takes_the_place_and_form_of_the_engines_word(
    encoder, language, term, source, draft, wanted
):
    terms = tuple(map(Term, term.split("="), ("en", language)))
    assert drafted(encoder, language, source, draft, Termbase([Concept("1", "", terms)])) == wanted


def test_a_text_longer_than_the_encoders_window_is_linked_to_its_end(encoder):
    source, target = "The dog barks. " * 150 + "Good night", "Der Hund bellt. " * 150 + "Gute Nacht"
    links = encoder.links(analyse(source, "en"), words_of(target, "de"))
    assert links[-1].argmax() == links.shape[1] - 1


def test_codes_alone_have_no_links(encoder):
    assert not encoder.links(analyse("<x1/>", "en"), words_of("Hallo", "de")).any()


def test_a_translation_model_is_refused_as_an_encoder(tmp_path):
    (folder := tmp_path / "model").mkdir()
    (folder / "config.json").write_text(json.dumps({"model_type": "t5"}))
    (folder / "model.safetensors").write_bytes(b"")
    with pytest.raises(UnsupportedModel, match="type t5; an encoder must be BERT"):
        EncoderStore(tmp_path / "store").encoder(str(folder))
