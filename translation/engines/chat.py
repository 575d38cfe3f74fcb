"""Any server with OpenAI's chat completions: Ollama, vLLM, or a hosted one."""

import re
from collections.abc import Sequence
from typing import Any

from translation.engines.chat_prompt import messages
from translation.engines.errors import BatchRefused, EngineError
from translation.engines.interface import LanguagePair, Query
from translation.engines.settings import PACE, VARIANTS, Setting, timeout
from translation.engines.web_service import Reply, WebService, error_message, parse_json

_START_OF_THOUGHTS = re.compile(r"\s*(?:<think(?:ing)?>|\[THINK\])")
_END_OF_THOUGHTS = re.compile(r"</think(?:ing)?>|\[/THINK\]")
_NOT_A_LIST = "The model did not answer with a list of translations."


class _NoJsonMode(EngineError):
    pass


class Chat(WebService):
    """One segment a request, so that no segment's text can sway another's translation."""

    kind, label = "chat", "An OpenAI-compatible chat server"
    summary = "Ollama, vLLM or a hosted model. It is told the terms, matches and decisions."
    settings = (
        Setting(
            "address", "Address", "address", required=True, help="Such as http://localhost:11434/v1"
        ),
        Setting("model", "Model", required=True),
        Setting("key", "Key", "secret", help="If the server asks for one."),
        VARIANTS,
        timeout(120),
        PACE,
    )
    reads_tags = takes_guidance = True
    _has_json_mode = True

    def translate_batch(self, queries: Sequence[Query], pair: LanguagePair) -> list[list[str]]:
        variants = int(self.values["variants"])
        answers = (self._complete(messages(query, pair, variants)) for query in queries)
        return [_translations(self._content(answer))[:variants] for answer in answers]

    def conditions(self, query: Query) -> object:
        """Matches and other languages change all day, and are not worth paying again for."""
        return [sorted(query.terms), sorted(query.decisions), query.formality]

    def refusal(self, reply: Reply) -> EngineError:
        said = error_message(reply.content).lower()
        if reply.status == 402 or (
            reply.status == 429 and "insufficient_quota" in str(reply.content)
        ):
            return EngineError("The account with this service has used up its credit.")
        if reply.status == 400 and "json_validate_failed" in str(reply.content):
            return BatchRefused(_NOT_A_LIST)
        if reply.status in (400, 422) and "response_format" in said and self._has_json_mode:
            return _NoJsonMode()
        if reply.status == 400 and ("context" in said or "content_filter" in str(reply.content)):
            return BatchRefused("A segment is too long for the model, or the service filtered it.")
        return super().refusal(reply)

    def malformed(self) -> EngineError:
        return EngineError("The answer is empty, or not in the form that chat servers use.")

    def _complete(self, prompt: list[dict[str, str]]) -> Any:
        # Neither `n` nor `temperature` is sent: Ollama lacks one, and some models refuse the other.
        payload: dict[str, object] = {"model": self.values["model"], "messages": prompt}
        if self._has_json_mode:
            payload["response_format"] = {"type": "json_object"}
        url = self.values["address"].removesuffix("/chat/completions") + "/chat/completions"
        key = self.values["key"]
        try:
            return self.call(url, payload, {"Authorization": f"Bearer {key}"} if key else {})
        except _NoJsonMode:
            self._has_json_mode = False
            return self._complete(prompt)

    def _content(self, answer: Any) -> str:
        try:
            content = answer["choices"][0]["message"]["content"] or ""
            if isinstance(content, list):  # of parts, among which may be the model's thoughts
                return "".join(map(_text_of, content))
            return str(content)
        except (AttributeError, LookupError, TypeError):
            raise self.malformed() from None


def _text_of(part: Any) -> str:
    if isinstance(part, str):
        return part
    return part["text"] if part.get("type", "text") in ("text", "output_text") else ""


def _translations(content: str) -> list[str]:
    """Thoughts and fences round the JSON are passed over; prose is never a translation."""
    # A chat template may open the thoughts itself, so that only their end is sent.
    thoughts, *rest = _END_OF_THOUGHTS.split(content, maxsplit=1)
    is_unfinished = not rest and _START_OF_THOUGHTS.match(thoughts)
    for answer in [] if is_unfinished else [content, *rest]:
        found = parse_json(answer[answer.find("{") : answer.rfind("}") + 1])
        texts = found.get("translations") if isinstance(found, dict) else None
        is_thought = bool(rest) and answer is content and "}" not in rest[0]
        if isinstance(texts, list) and all(isinstance(t, str) for t in texts) and not is_thought:
            return texts
    raise BatchRefused(_NOT_A_LIST)
