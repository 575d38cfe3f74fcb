import json

import pytest

from tests.translation.engines.conftest import server, waits  # noqa: F401
from tests.translation.engines.loopback import as_deepl
from translation.models.engine import OutsideEngine
from translation.services.drafts import engines


@pytest.fixture
def deepl(server, db):  # noqa: F811
    server.respond = as_deepl
    settings = {"address": server.url, "key": "secret-key-1234"}
    return engines.save_engine(OutsideEngine(kind="deepl"), "DeepL", settings)


@pytest.fixture
def chat(server, db):  # noqa: F811
    """Its server says what `server.replies` holds for a text, and keeps each prompt's data."""
    server.replies, server.prompts = {}, []

    def respond(asked):
        if "messages" not in asked.json:
            return as_deepl(asked)
        server.prompts.append(data := json.loads(asked.json["messages"][1]["content"]))
        texts = server.replies.get(data["text"], [f"Chat {data['text']}"])
        return {"choices": [{"message": {"content": json.dumps({"translations": texts})}}]}

    server.respond = respond
    settings = {"address": server.url, "model": "small"}
    return engines.save_engine(OutsideEngine(kind="chat"), "Chat", settings)
