from engine.chart.readings import ranked
from engine.lexicon.termbase import Concept, Term, Termbase
from engine.model.adaptation import Adaptation
from engine.model.corrections import Correction
from engine.proposers.corrections import bonus_for
from engine.translator import Translator
from tests.engine.toy_language import select, toy_model


def adapted(text, *confirmed):
    adaptation = Adaptation(toy_model())
    for pair in confirmed:
        adaptation.add([pair])
        adaptation.learnt()
    return select(text, adaptation=adaptation).text()


def test_a_new_word_is_learnt_from_one_confirmed_segment():
    text = "The dog hears the fox."
    assert "fox" in adapted(text)
    assert (
        adapted(text, ("The cat sees the fox.", "Lo miro lo vulpo vidit."))
        == "Lo baku lo vulpo audit."
    )
    assert "vulpo" not in toy_model().words.target


def test_a_word_that_revisors_keep_correcting_replaces_the_models():
    confirmed = [
        ("The cat sees the dog.", "Lo gato lo baku vidit."),
        ("The fish hears the cat.", "La nuva lo gato audit."),
        ("The old cat bites the king.", "Lo gato veso lo rezo mordit."),
        ("The goat follows the cat.", "La zeka lo gato sekit."),
    ]
    assert adapted("The cat sees the bird.", *confirmed) == "Lo gato la pila vidit."


def test_a_correction_that_the_model_half_expects_gets_only_a_nudge():
    unheard_of, rare, usual = (bonus_for(Correction(7, 9, share)) for share in (0, 0.01, 0.25))
    assert unheard_of > rare > usual > 0
    assert bonus_for(Correction(7, 2, 0)) < unheard_of


def test_an_exact_match_wins_as_it_was_typed():
    source, typed = "The <g1>cat</g1> sees the dog.", "quite  <g1>another</g1> thing !"
    assert adapted(source, (source, typed)) == typed


def test_a_term_in_an_exact_match_is_tied_to_its_source_term():
    source, model = "The cat sees the fox.", toy_model()
    termbase = Termbase([Concept("fox", "", (Term("fox", "qaa"), Term("vulpo", "qab")))])
    adaptation = Adaptation(model, [(source, "Vulpo, lo miro vidit.")])
    chart = Translator("qaa", "qab", model=model, termbase=termbase, adaptation=adaptation).chart(
        source
    )
    word, anchor = next(ranked(chart)).words[0]
    assert (word.key, anchor) == ("vulpo", source.index("fox"))


def test_a_later_confirmation_replaces_the_earlier_one():
    source = "The cat sees the fox."
    first, second = (source, "Lo miro lo vulpo vidit."), (source, "Lo miro lo renardo vidit.")
    assert adapted("The dog hears the fox.", first, second) == "Lo baku lo renardo audit."


def test_pairs_that_cannot_be_aligned_do_no_harm():
    assert adapted("The cat.", ("a " * 200, "b " * 200), ("<g1></g1>", "x")) == "Lo miro."


def test_related_texts_share_uncommon_words():
    texts = [*(f"Open the file number {n}." for n in range(40)), "Mind the gap!", "Close it."]
    assert Adaptation.related([("A gap in the file. Mind it.", "")], texts) == [40]
