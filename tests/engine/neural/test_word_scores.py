from engine.neural.search import Step
from engine.neural.word_scores import scored_words
from engine.text.tokens import tokenise


def test_the_start_of_a_word_is_not_offered_as_one():
    others = [(f"▁{piece}", -3.0) for piece in ("Zeil", "Prüf", "Xqz", "Reihe", "Block")]
    steps = [Step((0, 6), "▁Spalte", -0.1, 0, others)]
    (word,) = scored_words(tokenise("Spalte", "de"), steps, "Column", "de")
    assert [text for text, _ in word.alternatives] == ["Reihe", "Block"]
