"""Facts put into words for a person who knows only the source language."""

from typing import Any

from engine.facts.names import GENDER
from engine.languages import language_data

_FALLBACK = "en"


def question(name: str, language: str) -> str:
    """The question that the fact variable of this name stands for."""
    return _with_role(_wording(name, language)["question"], name)


def answer(name: str, value: str, language: str) -> str:
    """The value as an answer to that question."""
    return _with_role(_wording(name, language)["answers"][value], name)


def meaning(name: str, value: str, language: str) -> str:
    """The value as a short phrase that is clear without the question."""
    return _with_role(_wording(name, language)["meanings"][value], name)


def _wording(name: str, language: str) -> dict[str, Any]:
    topics = language_data(language, "facts-questions") or language_data(
        _FALLBACK, "facts-questions"
    )
    topic = name.rpartition(":")[2]
    return topics.get(topic) or topics["name" if topic[:1].isupper() else "role"]


def _with_role(text: str, name: str) -> str:
    return text.replace("{role}", name.removeprefix(GENDER))
