import pytest

from engine.text.word_counts import count_words


@pytest.mark.parametrize(
    ("language", "text", "words"),
    [
        ("en", "", 0),
        ("en", "Monday - Friday / weekends", 3),
        ("en", "and/or one—two", 4),
        ("en", "It's a well-known e-mail &amp; more…", 5),
        ("en", "Pay $1,500.50 to the U.S.A. at example.org", 7),
        ("en", "One<x1/>two<x2/>three <g3>f</g3>our", 4),
        ("fr", "L'accès aujourd'hui : non !", 4),
        ("hi", "यह हिन्दी है।", 3),
        ("ja", "雨が降ります。私たちは家にいます。お茶を飲みます。", 7),
        ("zh", "我们使用Python编程。", 3),
        ("zh", "好", 1),
        ("ko", "비가 옵니다. 집에 있습니다.", 3),
        ("th", "วันนี้ฝนตกหนักมาก", 3),
    ],
)
def test_counts(language, text, words):
    assert count_words(text, language) == words


def test_markup_inside_a_word_does_not_part_it():
    codes = {"<x1/>": "<wbr>", "<x2/>": "<w:tab/>"}
    assert count_words("Data<x1/>base<x2/>name", "en", codes) == 2
