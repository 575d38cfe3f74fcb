import pytest

from engine.neural.catalogue import routes
from engine.neural.language_names import language_token, may_name


def names(source, target):
    return [[name.rpartition("/")[2] for name in route.names] for route in routes(source, target)]


def test_opus_mt_comes_before_t5():
    assert names("en-US", "de-CH") == [["opus-mt-en-de"], ["t5-small"]]


def test_a_direct_model_comes_before_two_through_english():
    assert names("de", "fr")[:2] == [["opus-mt-de-fr"], ["opus-mt-de-en", "opus-mt-en-fr"]]
    pivot = routes("ja", "ro")[-1]
    assert (pivot.through_english, pivot.megabytes) == (True, 543)
    assert pivot.licence == "CC-BY-4.0 and Apache-2.0"


@pytest.mark.parametrize("pair", [("en", "en-GB"), ("en", "tlh"), ("tlh", "de")])
def test_some_pairs_have_no_model(pair):
    assert routes(*pair) == []


@pytest.mark.parametrize(
    ("tokens", "language", "wanted"),
    [
        ("por pob spa", "pt-BR", "pob"),
        ("por pob spa", "pt", "por"),
        ("pt pt_BR pt_PT", "pt-PT", "pt_PT"),
        ("cmn cmn_Hans cmn_Hant yue_Hant", "zh", "cmn_Hans"),
        ("cmn cmn_Hans cmn_Hant yue_Hant", "zh-TW", "cmn_Hant"),
        ("srp_Cyrl srp_Latn", "sr-Latn", "srp_Latn"),
        ("nob nno", "no", "nob"),
    ],
)
def test_the_closest_language_token_is_chosen(tokens, language, wanted):
    assert language_token([f">>{each}<<" for each in tokens.split()], language) == f">>{wanted}<<"


def test_a_group_may_be_any_language_and_a_language_only_itself():
    assert [may_name(name, "de") for name in ("deu", "gmw", "fra", "fr")] == [1, 1, 0, 0]
