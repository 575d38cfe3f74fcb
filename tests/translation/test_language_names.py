import pytest

from engine.errors import InputError
from translation.language_names import doubt_about, find_language, language_name, split_languages


@pytest.mark.parametrize(
    "code", ["fr", "pt-BR", "zh-TW", "zh-Hant", "zh-Hant-HK", "sr-Latn", "es-419", "fr-JP", "fr-CI"]
)
def test_every_name_that_is_printed_is_understood(code):
    assert language_name(code) != code
    assert find_language(language_name(code)) == code
    assert split_languages(f"German, {language_name(code)};") == ["German", language_name(code)]


@pytest.mark.parametrize(
    ("label", "cause"),
    [
        ("sv-XX", "Swedish, but XX is no region"),
        ("sr-Abcd", "ABCD is no region or script"),
        ("Portuguese (Atlantis)", "ATLANTIS is no region"),
        ("jp", "For Japan, you may mean Japanese"),
    ],
)
def test_a_mistaken_code_is_refused_with_its_cause(label, cause):
    with pytest.raises(InputError, match=cause):
        find_language(label)


def test_a_code_that_is_likelier_a_country_is_questioned():
    assert doubt_about("se") == (
        "“se” is the code of Northern Sami. For Sweden, you may mean Swedish (sv)."
    )
    labels = ("sv", "de", "ar", "ca", "uk", "Northern Sami", "br", "ee")
    assert [label for label in labels if doubt_about(label)] == ["br", "ee"]
