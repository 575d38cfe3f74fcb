import json

import pytest

from tests.translation.engines.loopback import ask, texts
from translation.engines.deepl import target_code
from translation.engines.interface import Query
from translation.engines.registry import build_engine


def test_a_request_has_the_documented_form(server, deepl):
    assert texts(ask(deepl(), "A <g1>b</g1> &amp; c")) == [["DE A <g1>b</g1> &amp; c"]]
    path, headers, sent = server.asked[0]
    assert (path, headers["Authorization"]) == ("/v2/translate", "DeepL-Auth-Key secret-key-1234")
    assert (sent["source_lang"], sent["target_lang"], sent["tag_handling"]) == ("EN", "DE", "xml")


def test_a_batch_holds_50_texts_and_128_kib_at_most(server, deepl):
    ask(deepl(), *(f"Text {n}" for n in range(51)))
    assert [len(each.json["text"]) for each in server.asked] == [50, 1]
    ask(deepl(), *(f"{n}{'語' * 4000}" for n in range(30)))
    sizes = [len(json.dumps(each.json, ensure_ascii=False).encode()) for each in server.asked]
    assert max(sizes) < 128 << 10


def test_a_revisors_form_of_address_overrides_the_setting(server, deepl):
    ask(deepl(formality="formal"), "One", Query("Two", formality="familiar"), "Three")
    sent = {each.json["formality"]: each.json["text"] for each in server.asked}
    assert sent == {"prefer_more": ["One", "Three"], "prefer_less": ["Two"]}


@pytest.mark.parametrize(
    "codes",
    [
        "de-AT DE",
        "en EN-US",
        "en-AU EN-GB",
        "pt-BR PT-BR",
        "zh-TW ZH-HANT",
        "no NB",
        "fr-CA FR-CA",
        "fr-BE FR",
        "de-CH DE-CH",
        "es-MX ES-419",
    ],
)
def test_language_codes(codes):
    ours, theirs = codes.split()
    assert target_code(ours) == theirs


def test_a_free_key_chooses_the_free_service():
    assert build_engine("deepl", {"key": "k:fx"}).address == "https://api-free.deepl.com"
    assert build_engine("deepl", {"key": "k"}).address == "https://api.deepl.com"


def test_the_lines_of_a_subtitle_are_not_translated_apart(server, deepl):
    ask(deepl(), "The train\nis late.")
    assert server.asked[0].json["split_sentences"] == "nonewlines"


@pytest.mark.parametrize("language", ["he", "sw", "fr-CA"])
def test_a_language_without_tag_handling_gets_markers(server, deepl, language):
    outcome = ask(deepl(), "A <x1/> &amp; c", target=language)
    assert "tag_handling" not in server.asked[0].json
    assert server.asked[0].json["text"] == ["A [1] & c"]
    assert texts(outcome) == [["DE A <x1/> &amp; c"]]
