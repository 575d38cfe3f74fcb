"""The faults that every HTTP engine must bear."""

import pytest

from tests.translation.engines.loopback import Answer, ask, texts
from translation.engines.errors import EngineError
from translation.engines.registry import build_engine
from translation.engines.running import try_out

KEY = "sk-abcdef0123456789"
GOOD = {
    "deepl": {"translations": [{"text": "Hallo"}]},
    "libretranslate": {"translatedText": ["Hallo"]},
    "chat": {"choices": [{"message": {"content": '{"translations": ["Hallo"]}'}}]},
}


class Service:
    def __init__(self, kind, server):
        self.kind, self.server, self.answers, self.calls = kind, server, [], 0
        server.respond = self._respond

    def engine(self, **more):
        settings = {"address": self.server.url, "key": KEY, "model": "m"}
        return build_engine(self.kind, settings | more)

    def _respond(self, asked):
        if asked.path == "/languages":
            return [{"code": "en"}, {"code": "de"}]
        self.calls += 1
        return self.answers.pop(0) if self.answers else GOOD[self.kind]


@pytest.fixture(params=GOOD)
def service(request, server):
    return Service(request.param, server)


def test_passing_faults_are_retried_after_longer_and_longer_waits(service, waits):
    service.answers = [Answer(status=429), Answer(status=500), Answer(b"<html>", 502)]
    outcome = ask(service.engine(), "Hello")
    assert (texts(outcome), outcome.error) == ([["Hallo"]], "")
    assert 1 <= waits[0] < 2 <= waits[1] < 4 <= waits[2]


def test_the_services_own_wait_is_kept_unless_it_is_very_long(service, waits):
    service.answers = [Answer(status=429, headers={"Retry-After": wait}) for wait in (17, 3600)]
    assert "too many requests" in ask(service.engine(), "Hello").error
    assert waits == [17]


@pytest.mark.parametrize(("status", "tries"), [(429, 7), (503, 4), (401, 1), (400, 1), (404, 1)])
def test_retries_end(service, status, tries):
    service.answers = [Answer(status=status)] * 20
    outcome = ask(service.engine(), "Hello")
    assert (texts(outcome), service.calls) == ([[]], tries)
    assert outcome.error.startswith("The service")


def test_a_slow_answer_is_given_up_and_tried_again(service):
    service.answers = [Answer(b"{", manner="dripping")]
    assert texts(ask(service.engine(timeout=1), "Hello")) == [["Hallo"]]
    assert service.calls >= 2


@pytest.mark.parametrize(
    "body",
    [
        *(b"", b"<html>", b"\xff\xfe\x00", b'{"a": ', b"[" * 100_000, b"7", [], {}),
        {"translations": [], "translatedText": [], "choices": []},
        {"translations": [{"text": 7}], "translatedText": [None], "choices": [{"message": 7}]},
        {"translations": "Hallo", "translatedText": "Hallo", "choices": "Hallo"},
    ],
    ids=lambda body: str(body)[:20],
)
def test_an_empty_or_malformed_answer_is_an_error_in_plain_words(service, body):
    service.answers = [body]
    outcome = ask(service.engine(), "Hello")
    assert texts(outcome) == [[]]
    assert "answer" in outcome.error


def test_a_redirect_is_not_followed(service, server):
    service.answers = [Answer(status=307, headers={"Location": f"{server.url}/elsewhere"})]
    assert "redirects" in ask(service.engine(), "Hello").error
    assert "/elsewhere" not in [each.path for each in server.asked]


@pytest.mark.parametrize("status", [400, 401, 500])
def test_no_error_or_url_holds_the_key(service, server, status):
    said = f"Bad key {KEY} or {KEY[:7]}***{KEY[-4:]}"
    service.answers = [Answer({"error": {"message": said}}, status)] * 9
    error = ask(service.engine(), "Hello").error
    assert ("Bad key" in error) == (status != 401)
    assert not any(part in error + server.asked[-1].path for part in (KEY[:7], KEY[-4:]))


def test_requests_are_paced(service, waits):
    engine = service.engine(requests_per_minute=1)
    ask(engine, "Hello")
    waits.clear()
    ask(engine, "Goodbye")
    assert len(waits) == 1
    assert 0 < waits[0] <= 60


def test_trying_an_engine_out_does_not_wait_for_retries(service, waits):
    assert try_out(service.engine(), "en", "de", "Hello") == "Hallo"
    service.answers = [Answer(status=500)]
    with pytest.raises(EngineError, match="error 500"):
        try_out(service.engine(), "en", "de", "Hello")
    assert not waits
