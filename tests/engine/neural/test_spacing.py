import pytest

from engine.neural.anchored_text import AnchoredText
from engine.neural.spacing import detokenised


@pytest.mark.parametrize(
    ("text", "closed"),
    [
        (
            'Er sagte " ja " ( leise ) , zu Tom \' s Hund .',
            'Er sagte "ja" (leise), zu Tom\'s Hund.',
        ),
        ("Ann 's share , 5 % , fell", "Ann's share, 5%, fell"),
        ("Attention : 5 % ! Vraiment ?", None),
        ("Open a .txt file ... or wait . . .", None),
        ("", None),
    ],
)
def test_only_a_tokenised_text_is_closed_up(text, closed):
    found = detokenised(AnchoredText(text, list(range(len(text)))))
    assert found.text == (closed or text)
    assert "".join(text[at] for at in found.offsets) == found.text
