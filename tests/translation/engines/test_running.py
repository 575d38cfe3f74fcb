import pytest

from tests.translation.engines.loopback import Answer, MemoryCache, as_deepl, ask, texts
from translation.engines.interface import LanguagePair, Query
from translation.engines.registry import build_engine
from translation.engines.running import cache_key

MANY = [f"Text {number}" for number in range(120)]


def test_no_text_is_sent_twice(server, deepl):
    cache = MemoryCache()
    first = ask(deepl(), "One", "One", "Hi {a}", cache=cache)
    second = ask(deepl(key="another", timeout=5), " One ", "Hi {b}", "Two", cache=cache)
    assert texts(first) == [["DE One"], ["DE One"], ["DE Hi {a}"]]
    assert texts(second) == [[" DE One "], ["DE Hi {b}"], ["DE Two"]]
    assert [each.json["text"] for each in server.asked] == [["One", "Hi <x1/>"], ["Two"]]
    assert second.sent == 3


def test_another_language_or_formality_is_another_question(server, deepl):
    cache = MemoryCache()
    ask(deepl(), "One", cache=cache)
    ask(deepl(), "One", target="fr", cache=cache)
    ask(deepl(), Query("One", formality="formal"), cache=cache)
    assert len(server.asked) == len(cache) == 3


def test_stored_cache_keys_stay_valid():
    key = cache_key(build_engine("deepl", {"key": "k"}), Query("One"), LanguagePair("en", "de"))
    assert key == "58364c45f2e00356bf6836928b1305ad1c771a8b613ee8fd54bb76a8ca238029"


def test_what_was_answered_before_a_fault_is_kept(server, deepl):
    cache = MemoryCache()
    server.respond = lambda asked: as_deepl(asked) if len(server.asked) == 1 else Answer(status=456)
    outcome = ask(deepl(), *MANY, cache=cache)
    assert "quota" in outcome.error
    assert sum(map(len, outcome.translations)) == len(cache) == 50


def test_one_refused_text_does_not_stop_the_others(server, deepl):
    server.respond = lambda a: Answer(status=413) if "Text 3" in a.json["text"] else as_deepl(a)
    outcome = ask(deepl(), *MANY[:8])
    assert [len(each) for each in outcome.translations] == [1, 1, 1, 0, 1, 1, 1, 1]
    assert "too long" in outcome.error


def test_an_engine_that_refuses_everything_is_left_alone(server, deepl):
    server.respond = lambda asked: Answer(status=413)
    assert ask(deepl(), *MANY).error
    assert len(server.asked) < 20


def test_an_empty_translation_is_reported_and_not_cached(server, deepl):
    server.script, cache = [{"translations": [{"text": " \0"}]}], MemoryCache()
    outcome = ask(deepl(), "One", cache=cache)
    assert (texts(outcome), cache) == ([[]], {})
    assert "empty" in outcome.error


def test_a_segment_without_words_is_not_sent(server, deepl):
    assert texts(ask(deepl(), "<x1/> 42", "{name}")) == [["<x1/> 42"], ["{name}"]]
    assert not server.asked


def test_progress_can_cancel(server, deepl):
    def cancel(share):
        raise KeyboardInterrupt(share)

    with pytest.raises(KeyboardInterrupt, match=r"0\.33"):
        ask(deepl(), *MANY, progress=cancel)
    assert len(server.asked) == 1
