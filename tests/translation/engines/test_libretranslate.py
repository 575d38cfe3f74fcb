import pytest

from tests.translation.engines.loopback import Answer, ask, texts
from translation.engines.registry import build_engine


def respond(asked):
    if asked.path == "/languages":
        return [{"code": code} for code in ("en", "de", "pt", "zt")]
    sent = asked.json["q"]
    if len(sent) > 3:
        return Answer(
            {"error": f"Invalid request: request ({len(sent)}) exceeds text limit (3)"}, 400
        )
    return {"translatedText": [f"1 {q}" for q in sent], "alternatives": [[f"2 {q}"] for q in sent]}


@pytest.fixture
def engine(server):
    server.respond = respond
    return build_engine("libretranslate", {"address": server.url + "/", "key": "k", "variants": 2})


def test_plain_text_goes_out_and_alternatives_come_back(server, engine):
    assert texts(ask(engine, "A &amp; <x4/> b")) == [["1 A &amp; <x4/> b", "2 A &amp; <x4/> b"]]
    languages = {"source": "en", "target": "de"}
    rest = {"q": ["A & [1] b"], "format": "text", "alternatives": 1, "api_key": "k"}
    assert server.asked[-1].json == languages | rest


def test_batches_shrink_to_the_servers_limit(engine):
    outcome = ask(engine, *"abcdefghij")
    assert [each[0] for each in texts(outcome)] == [f"1 {letter}" for letter in "abcdefghij"]
    assert not outcome.error


@pytest.mark.parametrize(("ours", "theirs"), [("pt-BR", "pt"), ("zh-TW", "zt")])
def test_languages_get_the_servers_own_codes(server, engine, ours, theirs):
    ask(engine, "One", target=ours)
    assert server.asked[-1].json["target"] == theirs


def test_no_text_is_sent_for_a_language_that_the_server_lacks(server, engine):
    assert "does not have Czech" in ask(engine, "One", target="cs").error
    assert [each.path for each in server.asked] == ["/languages"]


def test_a_language_that_the_server_gets_later_is_found(server, engine):
    server.script = [[{"code": "en"}]]
    assert ask(engine, "One").error == "This LibreTranslate server does not have German."
    assert texts(ask(engine, "One")) == [["1 One", "2 One"]]


@pytest.mark.parametrize("limit", [0, 1])
def test_it_asks_for_no_more_alternatives_than_the_server_allows(server, limit):
    refusal = Answer({"error": f"Invalid request: alternatives parameter must be <= {limit}"}, 400)
    server.respond = lambda a: refusal if a.json and a.json["alternatives"] > limit else respond(a)
    engine = build_engine("libretranslate", {"address": server.url, "variants": 3})
    assert texts(ask(engine, "One"))[0][0] == "1 One"
    server.asked.clear()
    ask(engine, "Two")
    assert [each.json["alternatives"] for each in server.asked] == [limit]
